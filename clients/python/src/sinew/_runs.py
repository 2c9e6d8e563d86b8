from __future__ import annotations

from collections import defaultdict

import numpy as np
import pandas as pd

from . import _messages as messages
from ._api import Api
from ._errors import SinewError
from ._files import unescape

TEXT_COLUMNS = ("subject", "session", "repetition", "recording", "fold", "label", "predicted")


class Run:
    """A run that has succeeded.

    `metrics` holds its figures as means over subjects, and `spec` the experiment with every default written out.
    """

    def __init__(self, api: Api, message: messages.Run) -> None:
        self._api = api
        self._message = message
        self.id = message["id"]
        self.name = message["name"]
        self.spec = message["spec"]
        self.metrics = message["scores"]["metrics"]

    def __repr__(self) -> str:
        return f"<Run {self.name} {self.id}>"

    @property
    def accuracy(self) -> float:
        """Each subject's share of test windows predicted correctly, averaged over subjects."""
        if self._message["task"] == "regression":
            raise SinewError('A regression has no accuracy. Use run.metrics["r2"].')
        return self._message["scores"]["accuracy"]

    def scores(self) -> pd.DataFrame:
        """A row for each subject, with each metric and the count of test windows."""
        results: list[messages.Result] = list(self._api.pages("listResults", "results", runId=self.id))
        return pd.DataFrame(
            {"subject": each["subject"], **each["scores"]["metrics"], "testWindows": each["scores"]["testWindows"]}
            for each in results
        )

    def predictions(self) -> pd.DataFrame:
        """A row for each test window of each fold, with `predicted` and a `p_LABEL` for each label's probability.

        A regression has `actual_TARGET` and `predicted_TARGET` in their place.
        """
        types = defaultdict(lambda: np.dtype(np.float32), startMs=np.dtype(float), endMs=np.dtype(float))
        with self._api.download("exportRunPredictions", id=self.id) as file:
            names = list(pd.read_csv(file, nrows=0).columns)
            file.seek(0)
            # Text stays text: a subject may be called 01, and a label NA.
            table = pd.read_csv(
                file,
                dtype={name: str if name in TEXT_COLUMNS else types[name] for name in names},
                keep_default_na=False,
                na_values={name: [""] for name in names if name not in TEXT_COLUMNS},
                float_precision="round_trip",
            )
        for name in set(TEXT_COLUMNS).intersection(names):
            table[name] = table[name].map({text: unescape(text) for text in table[name].unique()})
        return table

    def models(self) -> dict[str, str]:
        """Each subject's model as NAME@VERSION. One that serves all subjects is under the key ""."""
        found: list[messages.Model] = list(self._api.pages("listModels", "models", runId=self.id, orderBy="name"))
        return {model["subject"]: f"{model['name']}@{model['version']}" for model in found}
