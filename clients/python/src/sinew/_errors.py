from __future__ import annotations

import warnings
from collections.abc import Iterable


class SinewError(Exception):
    """A refusal or a failure. `kind` is the API's word for it: `invalid`, `not-found`, `unavailable` and so on."""

    def __init__(self, message: str, kind: str = "invalid") -> None:
        super().__init__(message)
        self.kind = kind


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        if message:
            warnings.warn(message, stacklevel=3)
