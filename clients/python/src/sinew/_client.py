from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Any, Union

from . import _messages as messages
from ._api import Api, to_json
from ._datasets import Dataset
from ._errors import SinewError, warn
from ._files import AnyPath, read_experiment, read_text
from ._jobs import cancelling, follow
from ._runs import Run
from ._signals import LAYOUT, Signal, pack_signals
from ._stream import Stream
from ._upload import import_zip, pack_folder

Keys = Union[AnyPath, Mapping[str, Any]]
Datasets = Union[Dataset, str, Sequence[Union[Dataset, str]]]


class Client:
    """A client of a running platform. `url` and `token` default to SINEW_SERVER and SINEW_TOKEN."""

    def __init__(self, url: str | None = None, token: str | None = None, *, progress: bool = True) -> None:
        url = (url or os.environ.get("SINEW_SERVER") or "").strip().rstrip("/")
        token = (token or os.environ.get("SINEW_TOKEN") or "").strip()
        if not url.startswith(("http://", "https://")):
            raise SinewError("url: give an address such as http://127.0.0.1:4700, here or in SINEW_SERVER.")
        if not (token and token.isascii() and token.isprintable()):
            raise SinewError("token: give the one from `sinew serve`, here or in SINEW_TOKEN.", "unauthenticated")
        self._api = Api(url, token)
        self._progress = progress

    def __repr__(self) -> str:
        return f"<Client {self.url}>"

    @property
    def url(self) -> str:
        return self._api.url

    @property
    def token(self) -> str:
        return self._api.token

    def upload(self, path: AnyPath, *, manifest: Keys | None = None) -> Dataset:
        """Imports a folder or a zip. `manifest`, a path or a dict, replaces its own dataset.yaml."""
        source = Path(path).expanduser()
        text = None
        if manifest is not None:
            text = to_json(dict(manifest)) if isinstance(manifest, Mapping) else read_text(manifest)
        with TemporaryFile() if source.is_dir() else source.open("rb") as file:
            if source.is_dir():
                pack_folder(self._api, source, text, file)
            return self._import(file, source.resolve().name, text)

    def upload_signals(
        self, signals: Iterable[Signal], *, name: str, sample_rate_hz: float, manifest: Mapping[str, Any] | None = None
    ) -> Dataset:
        """Imports arrays or DataFrames. `manifest` adds keys of dataset.yaml, such as `restLabel` and `unit`."""
        with TemporaryFile() as file:
            pack_signals(signals, file)
            keys = {**(manifest or {}), **LAYOUT, "name": name, "sampleRateHz": sample_rate_hz}
            return self._import(file, name, to_json(keys))

    def datasets(self) -> list[Dataset]:
        """The site's data sets and those shared with it, the newest first."""
        return [Dataset(self._api, message) for message in self._api.pages("listDatasets", "datasets")]

    def get_dataset(self, reference: str) -> Dataset:
        """By its id, by NAME@VERSION, or the newest of a name."""
        return Dataset(self._api, self._api.call("getDataset", dataset=reference))

    def run(self, experiment: Keys, dataset: Datasets, *, preset: str | None = None, name: str | None = None) -> Run:
        """Runs an experiment, given as a path or a dict, and waits for it. An interrupt cancels it."""
        spec = _spec_of(experiment, preset)
        if spec.get("sweep"):
            raise SinewError("sweep: this experiment makes several runs. Use client.sweep, which gives them all.")
        return self.sweep(spec, dataset, name=name)[0]

    def sweep(
        self, experiment: Keys, dataset: Datasets, *, preset: str | None = None, name: str | None = None
    ) -> list[Run]:
        """As `run`, for an experiment with a `sweep`. The runs are in the order written."""
        given = [dataset] if isinstance(dataset, (Dataset, str)) else dataset
        references = [each.id if isinstance(each, Dataset) else each for each in given]
        if not references:
            raise SinewError("dataset: name at least one.")
        created: messages.Experiment = self._api.call(
            "createExperiment",
            dataset=references[0],
            otherDatasets=references[1:],
            spec=_spec_of(experiment, preset),
            name=name,
        )
        with cancelling(self._api, "cancelRun", created["runIds"]):
            return [self.get_run(run_id) for run_id in created["runIds"]]

    def get_run(self, run_id: str) -> Run:
        """Waits for the run, if it has not ended."""
        run: messages.Run = follow(self._api, "watchRun", run_id, self._progress)
        warn([run["caution"], *run["warnings"]])
        return Run(self._api, run)

    def stream(
        self,
        model: str | None = None,
        *,
        channels: int,
        sample_rate_hz: float,
        device: str | None = None,
        actions: Mapping[str, Any] | None = None,
        signal: str = "raw",
        lossless: bool = False,
        timeout_seconds: float | None = None,
    ) -> Stream:
        """Opens a live stream to a model, or as a registered device. `lossless` is for a recording, sent at any speed.

        A push waits `timeout_seconds` for its answer: by default 1, or 60 where it is lossless.
        """
        start = {
            "model": model,
            "channels": channels,
            "sampleRateHz": sample_rate_hz,
            "device": device,
            "actions": None if actions is None else dict(actions),
            "signal": signal,
            "lossless": lossless,
        }
        given = {key: value for key, value in start.items() if value is not None}
        return Stream(self._api, given, timeout_seconds or (60 if lossless else 1))

    def _import(self, file: IO[bytes], name: str, manifest: str | None) -> Dataset:
        ended = import_zip(self._api, file, name, manifest, self._progress)
        warn(ended["warnings"])
        return self.get_dataset(ended["datasetId"])


def _spec_of(experiment: Keys, preset: str | None) -> dict[str, Any]:
    spec = dict(experiment) if isinstance(experiment, Mapping) else read_experiment(experiment)
    return {**spec, "preset": preset} if preset else spec
