"""A client of Sinew, which recognises movements from surface EMG."""
from ._client import Client
from ._datasets import Dataset, Recording
from ._errors import SinewError
from ._local import local
from ._runs import Run
from ._signals import Signal
from ._stream import Command, Stream

__all__ = ["Client", "Command", "Dataset", "Recording", "Run", "Signal", "SinewError", "Stream", "local"]
