"""Reading experiment files, manifests and the platform's CSV."""
from __future__ import annotations

import codecs
import os
import re
from pathlib import Path
from typing import Any, Union

import yaml

from ._errors import SinewError

AnyPath = Union[str, "os.PathLike[str]"]


def read_text(path: AnyPath) -> str:
    content = Path(path).expanduser().read_bytes()
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


class _Loader(yaml.SafeLoader):
    """Reads as the command does: YAML 1.2, in which `no` is text and `1e-3` a number, with keys and `01` as text."""

    yaml_implicit_resolvers: dict[Any, Any] = {}

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode) and key.value != "<<":
                if key.value in seen:
                    raise yaml.MarkedYAMLError(problem=f'"{key.value}" is given twice', problem_mark=key.start_mark)
                seen.add(key.value)
                key.tag = "tag:yaml.org,2002:str"
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE",
    "int": r"[-+]?(0|[1-9]\d*)|0x[0-9a-fA-F]+",
    "float": r"(?!0\d+$)[-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?",
    "merge": r"<<",
}.items():
    _Loader.yaml_implicit_resolvers.setdefault(None, []).append(
        (f"tag:yaml.org,2002:{_tag}", re.compile(f"(?:{_pattern})$"))
    )


def read_experiment(path: AnyPath) -> dict[str, Any]:
    text = re.sub(r"(?m)^```\w* *\r?$", "", read_text(path).replace("\u00a0", " "))
    try:
        keys = yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise SinewError(f"{path}{line}: not valid YAML: {error.problem}.") from None
    except yaml.YAMLError as error:
        raise SinewError(f"{path}: not valid YAML: {error}") from None
    if not isinstance(keys, (dict, type(None))):
        raise SinewError(f"{path}: must hold keys such as window and split.")
    return keys or {}


def unescape(cell: str) -> str:
    """Drops the apostrophe that keeps a spreadsheet from running a cell as a formula."""
    return re.sub(r"^'(?=\s*[=+\-@]|[\t\r])", "", cell)
