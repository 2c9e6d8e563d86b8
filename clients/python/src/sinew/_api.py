"""The REST calls that the package makes."""
from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager
from http.client import HTTPException, HTTPResponse
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import IO, Any
from urllib.error import HTTPError
from urllib.parse import quote, urlencode, urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import numpy as np

from . import _messages as messages
from ._errors import SinewError

# By operationId. A test holds them to the OpenAPI document.
ROUTES = {
    "beginUpload": "POST /v1/uploads/resumable",
    "appendUpload": "POST /v1/uploads/{id}/bytes",
    "planImport": "POST /v1/imports/plan",
    "startImport": "POST /v1/imports",
    "watchImport": "GET /v1/imports/{id}/events",
    "cancelImport": "POST /v1/imports/{id}/cancel",
    "listDatasets": "GET /v1/datasets",
    "getDataset": "GET /v1/datasets/{dataset}",
    "listRecordings": "GET /v1/datasets/{datasetId}/recordings",
    "exportRecording": "GET /v1/recordings/{id}/export",
    "getSegments": "GET /v1/recordings/{recordingId}/segmentations/{name}",
    "createExperiment": "POST /v1/experiments",
    "watchRun": "GET /v1/runs/{id}/events",
    "cancelRun": "POST /v1/runs/{id}/cancel",
    "listResults": "GET /v1/results",
    "exportRunPredictions": "GET /v1/runs/{id}/predictions/export",
    "listModels": "GET /v1/models",
}
SILENCE_SECONDS = 300
PAGE_SIZE = 500


def to_json(value: object) -> str:
    return json.dumps(value, default=_plain, ensure_ascii=False, allow_nan=False)


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, range):
        return list(value)
    raise TypeError(f"{value!r} cannot be sent. Use numbers, text, lists and dicts.")


class Api:
    def __init__(self, url: str, token: str) -> None:
        self.url = url
        self.token = token
        is_local = urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1")
        self._opener = build_opener(ProxyHandler({} if is_local else None))

    def call(self, operation: str, **fields: Any) -> Any:
        with self._open(operation, fields) as response:
            text = response.read()
        try:
            return json.loads(text)
        except ValueError:
            raise SinewError(f"{self.url} does not answer as Sinew does. Check the address.", "unavailable") from None

    def pages(self, operation: str, key: str, **fields: Any) -> Iterator[Any]:
        token = None
        while True:
            page = self.call(operation, **fields, pageSize=PAGE_SIZE, pageToken=token)
            yield from page[key]
            token = page["nextPageToken"]
            if not token:
                return

    def events(self, operation: str, **fields: Any) -> Iterator[Any]:
        with self._open(operation, fields) as response:
            event = b""
            for line in response:
                name, _, value = line.strip().partition(b": ")
                if name == b"event":
                    event = value
                elif name == b"data" and line.endswith(b"\n"):
                    if event == b"end":
                        return
                    if event == b"problem":
                        raise _error_of(json.loads(value))
                    yield json.loads(value)
        raise SinewError(f"The connection to {self.url} broke.", "unavailable")

    @contextmanager
    def download(self, operation: str, **fields: Any) -> Iterator[IO[bytes]]:
        """Gives a file only once all of it has come."""
        with TemporaryFile() as file:
            with self._open(operation, fields) as response:
                copyfileobj(response, file)
            file.seek(0)
            yield file

    @contextmanager
    def _open(self, operation: str, fields: dict[str, Any]) -> Iterator[HTTPResponse]:
        request = self._request(operation, {key: value for key, value in fields.items() if value is not None})
        try:
            with self._opener.open(request, timeout=SILENCE_SECONDS) as response:
                yield response
        except HTTPError as refusal:
            with refusal:
                raise self._refusal_of(refusal) from None
        except (OSError, HTTPException) as error:
            cause = getattr(error, "reason", error)
            raise SinewError(f"No answer from {self.url}: {cause}. Is Sinew running there?", "unavailable") from error

    def _request(self, operation: str, fields: dict[str, Any]) -> Request:
        verb, template = ROUTES[operation].split()
        path = re.sub(r"\{(\w+)\}", lambda match: quote(fields.pop(match[1]), safe=""), template)
        body = fields.pop("data", None)
        media_type = "application/octet-stream"
        if verb == "POST" and body is None:
            body = to_json(fields).encode()
            media_type = "application/json"
        elif fields:
            path += "?" + urlencode(fields)
        request = Request(self.url + path, body, {"Content-Type": media_type} if body else {}, method=verb)
        request.add_unredirected_header("Authorization", f"Bearer {self.token}")
        return request

    def _refusal_of(self, refusal: HTTPError) -> SinewError:
        try:
            return _error_of(json.load(refusal))
        except (ValueError, KeyError, TypeError, OSError, HTTPException):
            kind = "unavailable" if refusal.code >= 500 else "invalid"
            return SinewError(f"{self.url} answered {refusal.code} {refusal.reason}. Check the address.", kind)


def _error_of(problem: messages.Problem) -> SinewError:
    return SinewError(problem["detail"], problem["kind"])
