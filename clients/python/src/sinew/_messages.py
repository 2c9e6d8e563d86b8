"""The fields of the API's answers that the package reads. A test holds each class to the schema of its name."""
from typing import Any, TypedDict


class Progress(TypedDict):
    step: str
    done: int
    total: int


class Upload(TypedDict):
    id: str
    receivedBytes: int


class PlanImportResponse(TypedDict):
    unmatched: list[str]


class Import(TypedDict):
    id: str
    state: str
    progress: Progress
    error: str
    errorKind: str
    datasetId: str
    warnings: list[str]


class Dataset(TypedDict):
    id: str
    name: str
    versionNumber: int
    synthetic: bool
    subjects: list[str]
    sessions: list[str]
    labels: list[str]


class Channel(TypedDict):
    name: str
    kind: str
    unit: str
    sampleRateHz: float


class Acquisition(TypedDict):
    channels: list[Channel]


class Segment(TypedDict):
    start: int
    end: int
    label: str
    repetition: str


class Recording(TypedDict):
    id: str
    path: str
    subject: str
    session: str
    acquisition: Acquisition
    labels: list[Segment]


class RecordingSegments(TypedDict):
    segments: list[Segment]


class Experiment(TypedDict):
    runIds: list[str]


class Scores(TypedDict):
    accuracy: float
    testWindows: int
    metrics: dict[str, float]


class Run(TypedDict):
    id: str
    name: str
    state: str
    progress: Progress
    error: str
    errorKind: str
    task: str
    spec: dict[str, Any]
    scores: Scores
    caution: str
    warnings: list[str]


class Result(TypedDict):
    subject: str
    scores: Scores


class Model(TypedDict):
    name: str
    version: int
    subject: str


class Problem(TypedDict):
    detail: str
    kind: str
