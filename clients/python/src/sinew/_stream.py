"""Live prediction over the gateway's WebSocket."""
from __future__ import annotations

import asyncio
import json
import struct
import time
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any

import numpy as np
import numpy.typing as npt

from ._api import Api, to_json
from ._errors import SinewError, warn

OPEN_SECONDS = 60
FRAME_VALUES = 1 << 16


@dataclass(frozen=True)
class Command:
    """What the actuator should be doing. At rest, `gesture` is empty and `reason` says why."""

    gesture: str = ""
    text: str = "rest"
    pose: dict[str, float] = field(default_factory=dict)
    speed: float = 0
    reason: str = "waiting"


class Stream:
    """An open stream. The socket lives on a thread of its own, so that it works in a notebook and answers pings."""

    def __init__(self, api: Api, start: dict[str, Any], timeout_seconds: float) -> None:
        self._channels: int = start["channels"]
        self._timeout_seconds = timeout_seconds
        self._sequence = 0
        self._command = Command()
        self._heard_at = time.monotonic()
        self._failure: SinewError | None = None
        self._responses: SimpleQueue[dict[str, Any]] = SimpleQueue()
        self._socket: Any = None
        self._loop = asyncio.new_event_loop()
        self._thread = Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        try:
            self._wait_for(self._open(api, start))
            deadline = time.monotonic() + OPEN_SECONDS
            while not self._next(deadline).get("opened"):
                pass
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> Stream:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def push(self, samples: npt.ArrayLike) -> Command:
        """Sends the next samples, a row for each, and gives the command that holds after them.

        It raises when the link drops or falls silent. The caller must then put the actuator to rest.
        """
        values = np.asarray(samples, dtype="<f4")
        if values.size > 0 and (values.ndim != 2 or values.shape[1] != self._channels):
            raise SinewError(f"samples: the shape is {values.shape}, but must be (samples, {self._channels}).")
        while self._failure or not self._responses.empty():
            self._next(time.monotonic())
        rows = max(1, FRAME_VALUES // self._channels)
        for first in range(0, values.size // self._channels, rows):
            self._exchange(values[first:first + rows].tobytes())
        if self._command.gesture and time.monotonic() - self._heard_at > self._timeout_seconds:
            raise SinewError("The gateway has fallen silent.", "unavailable")
        return self._command

    def close(self) -> None:
        if self._loop.is_closed():
            return
        self._failure = SinewError("The stream is closed.")
        try:
            self._wait_for(self._end())
        finally:
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()
            self._loop.close()

    def _exchange(self, samples: bytes) -> None:
        self._sequence += 1
        deadline = time.monotonic() + self._timeout_seconds
        asyncio.run_coroutine_threadsafe(self._send(struct.pack("<Q", self._sequence) + samples), self._loop)
        while self._next(deadline).get("sequence", 0) < self._sequence:
            pass

    def _next(self, deadline: float) -> dict[str, Any]:
        if self._failure:
            raise self._failure
        try:
            response = self._responses.get(timeout=max(0, deadline - time.monotonic()))
        except Empty:
            raise SinewError("The gateway did not answer in time.", "unavailable") from None
        if response.get("ended"):
            error = response.get("error", {"message": "The stream has ended.", "kind": "unavailable"})
            self._failure = SinewError(error["message"], error["kind"])
            raise self._failure
        warn(notice["text"] for notice in response.get("notices", []))
        if "command" in response:
            self._command = Command(**{name: response["command"][name] for name in Command.__dataclass_fields__})
        return response

    def _wait_for(self, work: Coroutine[Any, Any, None]) -> None:
        asyncio.run_coroutine_threadsafe(work, self._loop).result()

    async def _open(self, api: Api, start: dict[str, Any]) -> None:
        try:
            import websockets
        except ImportError:
            raise ImportError("A stream needs the package websockets: pip install websockets") from None
        library: Any = websockets
        url = api.url.replace("http", "ws", 1) + "/v1/stream"
        try:
            self._socket = await library.connect(url, compression=None, open_timeout=OPEN_SECONDS, close_timeout=1)
        except (OSError, asyncio.TimeoutError, library.WebSocketException) as error:
            raise SinewError(f"No answer from {url}: {error}. Is Sinew running there?", "unavailable") from error
        self._closed_error: type[Exception] = library.ConnectionClosed
        self._reader = asyncio.create_task(self._read())
        await self._send(to_json({"token": api.token, "start": start}))

    async def _send(self, message: str | bytes) -> None:
        # The reader reports why a socket closed.
        with suppress(self._closed_error):
            await self._socket.send(message)

    async def _read(self) -> None:
        with suppress(self._closed_error):
            async for text in self._socket:
                self._heard_at = time.monotonic()
                self._responses.put(json.loads(text))
        self._responses.put({"ended": True})

    async def _end(self) -> None:
        if self._socket is None:
            return
        with suppress(asyncio.TimeoutError):
            await asyncio.wait_for(self._send(to_json({"end": True})), 1)
        await asyncio.wait([self._reader], timeout=1)
        await self._socket.close()
        await self._reader
