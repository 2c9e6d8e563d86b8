from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _messages as messages
from ._api import Api
from ._errors import SinewError

if TYPE_CHECKING:
    import mne

VOLTS = {"V": 1.0, "mV": 1e-3, "uV": 1e-6, "\u00b5V": 1e-6, "\u03bcV": 1e-6, "nV": 1e-9}


class Dataset:
    """One version of a data set on the platform."""

    def __init__(self, api: Api, message: messages.Dataset) -> None:
        self._api = api
        self.id = message["id"]
        self.name = message["name"]
        self.version = message["versionNumber"]
        self.synthetic = message["synthetic"]
        self.subjects = message["subjects"]
        self.sessions = message["sessions"]
        self.labels = message["labels"]

    def __repr__(self) -> str:
        return f"<Dataset {self.name}@{self.version}>"

    def recordings(self, *, subject: str | int | None = None, session: str | int | None = None) -> list[Recording]:
        """In natural order of their paths."""
        found = self._api.pages("listRecordings", "recordings", datasetId=self.id, subject=subject, session=session)
        return [Recording(self._api, message) for message in found]

    def segments(self, segmentation: str | None = None) -> pd.DataFrame:
        """Those of every recording. See `Recording.segments`."""
        return pd.concat([recording.segments(segmentation) for recording in self.recordings()], ignore_index=True)


class Recording:
    """One file of a data set. `sample_rate_hz` is that of its fastest channel."""

    def __init__(self, api: Api, message: messages.Recording) -> None:
        self._api = api
        self._channels = message["acquisition"]["channels"]
        self._labels = message["labels"]
        self.id = message["id"]
        self.path = message["path"]
        self.subject = message["subject"]
        self.session = message["session"]
        self.sample_rate_hz = max(channel["sampleRateHz"] for channel in self._channels)

    def __repr__(self) -> str:
        return f"<Recording {self.path}>"

    def channels(self) -> pd.DataFrame:
        """A row for each channel: name, kind, unit and sampleRateHz."""
        return pd.DataFrame(self._channels, columns=["name", "kind", "unit", "sampleRateHz"])

    def segments(self, segmentation: str | None = None) -> pd.DataFrame:
        """A row for each labelled stretch, or for each segment in the newest version of a stored segmentation.

        `start` and `end` count samples of the fastest channel, and `end` is the first sample after the segment.
        """
        segments = self._labels
        if segmentation is not None:
            stored: messages.RecordingSegments = self._api.call("getSegments", recordingId=self.id, name=segmentation)
            segments = stored["segments"]
        table = pd.DataFrame(segments, columns=["label", "repetition", "start", "end"])
        table = table.astype({"start": "int64", "end": "int64"})
        for position, (name, value) in enumerate(
            [("subject", self.subject), ("session", self.session), ("recording", self.path)]
        ):
            table.insert(position, name, value)
        return table.assign(
            startMs=table["start"] * 1000 / self.sample_rate_hz, endMs=table["end"] * 1000 / self.sample_rate_hz
        )

    def signal(self, channels: Sequence[str] | None = None) -> npt.NDArray[np.float32]:
        """A row for each sample and a column for each channel, unfiltered and in its own unit. A gap is NaN."""
        positions = self._positions_of(channels)
        has_rates_row = any(channel["sampleRateHz"] != self.sample_rate_hz for channel in self._channels)
        is_slower = self._channels[positions[0]]["sampleRateHz"] != self.sample_rate_hz
        # The first column is time. A slower channel fills only the top of its column.
        columns = sorted({position + 1 for position in positions})
        with self._api.download("exportRecording", id=self.id, format="csv") as file:
            table = pd.read_csv(
                file,
                usecols=columns,
                skiprows=[1] if has_rates_row else None,
                dtype=str if is_slower else np.float32,
                na_filter=not is_slower,
            )
        if is_slower:
            table = table[table.iloc[:, 0] != ""].replace("", "NaN")
        samples: npt.NDArray[np.float32] = table.to_numpy(np.float32)
        return samples[:, [columns.index(position + 1) for position in positions]]

    def to_mne(self, channels: Sequence[str] | None = None) -> mne.io.RawArray:
        """The signal with its labels as annotations. EMG is in volts, or of the type `misc` if its unit is unknown."""
        import mne

        chosen = [self._channels[position] for position in self._positions_of(channels)]
        scales = [VOLTS.get(channel["unit"]) if channel["kind"] == "emg" else None for channel in chosen]
        names = [channel["name"] for channel in chosen]
        info = mne.create_info(names, chosen[0]["sampleRateHz"], ["emg" if scale else "misc" for scale in scales])
        samples = self.signal(channels) * np.array([scale or 1.0 for scale in scales])
        raw = mne.io.RawArray(samples.T, info, verbose=False)
        segments = self.segments()
        onsets = segments["startMs"].to_numpy() / 1000
        durations = segments["endMs"].to_numpy() / 1000 - onsets
        raw.set_annotations(mne.Annotations(onsets, durations, list(segments["label"])), emit_warning=False)
        return raw

    def _positions_of(self, channels: Sequence[str] | None) -> list[int]:
        names = [channel["name"] for channel in self._channels]
        wanted = [channels] if isinstance(channels, str) else [] if channels is None else list(channels)
        for name in wanted:
            if name not in names:
                raise SinewError(f'{self.path}: it has no channel "{name}". It has: {", ".join(names)}.')
        positions = [names.index(name) for name in wanted] or list(range(len(names)))
        rates = sorted({self._channels[position]["sampleRateHz"] for position in positions})
        if len(rates) > 1:
            listed = " and ".join(f"{rate:g}" for rate in rates)
            raise SinewError(f"{self.path}: its channels are at {listed} Hz. Name those of one rate in `channels`.")
        return positions
