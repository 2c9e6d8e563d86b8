"""A platform on this machine, for the length of a `with` block."""
from __future__ import annotations

import json
import os
import shutil
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from tempfile import TemporaryDirectory, TemporaryFile

from ._client import Client
from ._errors import SinewError
from ._files import AnyPath

STOP_SECONDS = 60


@contextmanager
def local(
    data_dir: AnyPath | None = None,
    *,
    token: str | None = None,
    command: Sequence[str] = ("sinew",),
    progress: bool = True,
) -> Iterator[Client]:
    """Starts `sinew serve` on free ports, gives a client of it, and stops it afterwards.

    Without `data_dir`, nothing is kept. With one, keep `client.token` from the first start, and give it at later ones.
    """
    program, *arguments = [command] if isinstance(command, str) else command
    found = shutil.which(program)
    if not found:
        raise SinewError(f'There is no command "{program}". Install it, or give command=["node", "…/bin/sinew.js"].')
    with ExitStack() as stack:
        folder = os.path.expanduser(data_dir) if data_dir else stack.enter_context(TemporaryDirectory(prefix="sinew-"))
        log = stack.enter_context(TemporaryFile())
        serve = [found, *arguments, "serve", "--port", "0", "--data-dir", folder, "--json"]
        process = stack.enter_context(
            subprocess.Popen(serve, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=log)
        )
        stack.callback(_stop, process)
        line = process.stdout.readline() if process.stdout else b""
        if not line:
            kind = "invalid" if process.wait() == 2 else "unavailable"
            log.seek(0)
            raise SinewError(f"The platform did not start. {log.read().decode(errors='replace').strip()}", kind)
        ready = json.loads(line)
        token = ready.get("token") or token or os.environ.get("SINEW_TOKEN")
        if not token:
            problem = "it was started before, so give the token of its first start, as `token` or in SINEW_TOKEN."
            raise SinewError(f"{folder}: {problem}", "unauthenticated")
        yield Client(ready["url"], token, progress=progress)


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
