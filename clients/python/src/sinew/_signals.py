"""Signals in memory, and the zip that they are uploaded as."""
from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import IO, Any
from zipfile import ZipFile

import numpy as np
import numpy.typing as npt
import pandas as pd

from ._errors import SinewError

# The keys of dataset.yaml that describe the zip.
LAYOUT = {
    "files": "{subject}/{session}/{*}.npz",
    "events": "{file}_events.csv",
    "variable": "emg",
    "axes": ["sample", "channel"],
}


@dataclass(frozen=True, eq=False)
class Signal:
    """One recording to upload.

    `samples` is an array or a DataFrame with a row for each sample and a column for each channel. `label` is one label
    for all of it, or one for each sample, where None, NaN or "" means that the sample has none.
    """

    samples: npt.ArrayLike
    label: npt.ArrayLike | None = None
    subject: str | int = "1"
    session: str | int = "1"
    repetition: str | int | None = None


def pack_signals(signals: Iterable[Signal], target: IO[bytes]) -> None:
    """Writes each signal as an NPZ file beside its events."""
    with ZipFile(target, "w") as archive:
        for number, signal in enumerate(signals, 1):
            place = f"signal {number}"
            if not isinstance(signal, Signal):
                raise SinewError(f"{place}: wrap it as sinew.Signal(samples, label).")
            stem = f"{_folder_of(signal.subject, place)}/{_folder_of(signal.session, place)}/{number}"
            arrays = _arrays_of(signal.samples, place)
            content = io.BytesIO()
            np.savez(content, **arrays)
            archive.writestr(f"{stem}.npz", content.getvalue())
            events = list(_events_of(signal.label, len(arrays["emg"]), place))
            archive.writestr(f"{stem}_events.csv", _events_csv(events, signal.repetition))
        if not archive.namelist():
            raise SinewError("signals: there are none.")


def _folder_of(value: str | int, place: str) -> str:
    if not re.fullmatch(r"[^./\\][^/\\]*", str(value)):
        raise SinewError(f'{place}: "{value}" cannot name a subject or session. Use no slash, and no dot at the start.')
    return str(value)


def _arrays_of(samples: npt.ArrayLike, place: str) -> dict[str, Any]:
    try:
        values = np.asarray(samples, dtype=np.float32)
    except (TypeError, ValueError) as error:
        raise SinewError(f"{place}: the samples must all be numbers, and labels go in `label` ({error}).") from None
    if values.ndim == 1:
        values = values[:, np.newaxis]
    if values.ndim != 2 or not 0 < values.shape[1] <= values.shape[0]:
        raise SinewError(f"{place}: the shape is {values.shape}, but must be (samples, channels).")
    arrays: dict[str, Any] = {"emg": np.ascontiguousarray(values)}
    if isinstance(samples, pd.DataFrame) and not isinstance(samples.columns, pd.RangeIndex):
        arrays["channels"] = np.array([str(name) for name in samples.columns])
    return arrays


def _events_of(label: Any, length: int, place: str) -> Iterator[tuple[int, int, str]]:
    if np.ndim(label) == 0:
        runs = [(_text_of(label), length)]
    elif np.shape(label) == (length,):
        runs = [(text, sum(1 for _ in same)) for text, same in groupby(map(_text_of, label))]
    else:
        raise SinewError(f"{place}: it has {length} samples, but labels of shape {np.shape(label)}. Give one for each.")
    onset = 0
    for text, duration in runs:
        if text:
            yield onset, duration, text
        onset += duration


def _text_of(label: Any) -> str:
    if pd.isna(label):
        return ""
    # A column of whole numbers turns to floats as soon as one is missing.
    is_whole = isinstance(label, (float, np.floating)) and float(label).is_integer()
    return str(int(label) if is_whole else label)


def _events_csv(events: list[tuple[int, int, str]], repetition: str | int | None) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    given = [] if repetition is None else [repetition]
    writer.writerow(["onset [samples]", "duration [samples]", "label", *(["repetition"] if given else [])])
    writer.writerows([*event, *given] for event in events)
    return text.getvalue()
