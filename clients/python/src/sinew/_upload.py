"""Sending a folder or a zip."""
from __future__ import annotations

import hashlib
import math
import os
from collections.abc import Iterator
from pathlib import Path
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

from . import _messages as messages
from ._api import Api
from ._errors import SinewError, warn
from ._files import read_text
from ._jobs import cancelling, follow, progress_bar, retry

MANIFEST = "dataset.yaml"
PIECE_BYTES = 8_000_000


def pack_folder(api: Api, folder: Path, manifest: str | None, target: IO[bytes]) -> None:
    """Asks which files will be read, so that no others leave this machine."""
    paths = [path.relative_to(folder).as_posix() for path in _files_in(folder, frozenset())]
    if not paths:
        raise SinewError(f"{folder}: the folder holds no files.")
    tops = {path.partition("/")[0] for path in paths}
    if len(tops) == 1 and (folder / min(tops) / MANIFEST).is_file():
        return pack_folder(api, folder / min(tops), manifest, target)
    if manifest is None and MANIFEST in paths:
        manifest = read_text(folder / MANIFEST)
    plan: messages.PlanImportResponse = api.call("planImport", paths=paths, manifest=manifest)
    left_out = set(plan["unmatched"]) - {MANIFEST}
    if left_out:
        warn([f"{folder}: left out {len(left_out)} of the files, as no pattern matches them, such as {min(left_out)}."])
    with ZipFile(target, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as archive:
        for path in paths:
            if path not in left_out:
                archive.write(folder / path, path)


def _files_in(folder: Path, above: frozenset[Path]) -> Iterator[Path]:
    """Follows links, but not round a loop."""
    if folder.resolve() in above:
        return
    for path in sorted(folder.iterdir()):
        if path.name.startswith("."):
            continue
        if path.is_dir():
            yield from _files_in(path, above | {folder.resolve()})
        elif path.is_file():
            yield path


def import_zip(api: Api, file: IO[bytes], name: str, manifest: str | None, is_shown: bool) -> messages.Import:
    upload_id = _send(api, file, name, is_shown)
    started: messages.Import = api.call("startImport", uploadId=upload_id, manifest=manifest)
    with cancelling(api, "cancelImport", [started["id"]]):
        ended: messages.Import = follow(api, "watchImport", started["id"], is_shown)
    return ended


def _send(api: Api, file: IO[bytes], name: str, is_shown: bool) -> str:
    """Goes on from the stored bytes, where an earlier try sent some."""
    size = file.seek(0, os.SEEK_END)
    if size == 0:
        raise SinewError(f"{name}: the file is empty.")
    file.seek(0)
    digest = hashlib.sha256()
    while piece := file.read(PIECE_BYTES):
        digest.update(piece)

    with progress_bar(is_shown) as show:

        def attempt() -> str:
            upload: messages.Upload = api.call(
                "beginUpload", fileName=name, sizeBytes=size, fingerprint=digest.hexdigest()
            )
            while (offset := upload["receivedBytes"]) < size:
                show({"step": "uploading, MB", "done": offset // 10**6, "total": math.ceil(size / 10**6)})
                file.seek(offset)
                upload = api.call("appendUpload", id=upload["id"], offsetBytes=offset, data=file.read(PIECE_BYTES))
            return upload["id"]

        return retry(attempt)
