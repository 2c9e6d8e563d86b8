"""Waiting for imports and runs."""
from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from tqdm import tqdm

from . import _messages as messages
from ._api import Api
from ._errors import SinewError

PAUSES_SECONDS = (0.2, 0.5, 1, 2, 4)

Answer = TypeVar("Answer")


@contextmanager
def progress_bar(is_shown: bool) -> Iterator[Callable[[messages.Progress], None]]:
    with tqdm(disable=not is_shown, leave=False, bar_format="{l_bar}{bar}| {n_fmt}/{total_fmt} [{elapsed}]") as bar:

        def show(progress: messages.Progress) -> None:
            bar.total = progress["total"] or None
            bar.n = progress["done"]
            bar.set_description(progress["step"])

        yield show


def retry(attempt: Callable[[], Answer]) -> Answer:
    """Tries again while the platform cannot be reached, so as to outlast a broken connection or a restart."""
    for pause in PAUSES_SECONDS:
        try:
            return attempt()
        except SinewError as error:
            if error.kind != "unavailable":
                raise
        time.sleep(pause)
    return attempt()


def follow(api: Api, operation: str, job_id: str, is_shown: bool) -> Any:
    """Gives the last message of a job once it has succeeded."""
    with progress_bar(is_shown) as show:

        def watch() -> Any:
            for job in api.events(operation, id=job_id):
                if "progress" in job:
                    show(job["progress"])
            return job

        last: messages.Import | messages.Run = retry(watch)
    if last["state"] == "cancelled":
        raise SinewError(f"The job {job_id} was cancelled.", "cancelled")
    if last["state"] != "succeeded":
        raise SinewError(last["error"], last["errorKind"] or "internal")
    return last


@contextmanager
def cancelling(api: Api, operation: str, job_ids: list[str]) -> Iterator[None]:
    """Stops jobs when the wait for them is interrupted, or one of them fails."""
    try:
        yield
    except (KeyboardInterrupt, SinewError):
        with suppress(SinewError):
            for job_id in job_ids:
                api.call(operation, id=job_id)
        raise
