import json
import re
import typing
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from conftest import ROOT

import sinew
from sinew import _messages
from sinew._api import ROUTES

TYPES = {str: ["string"], int: ["integer"], float: ["number"], bool: ["boolean"], list: ["array"], dict: ["object"]}
MESSAGES = [value for value in vars(_messages).values() if getattr(value, "__module__", "") == _messages.__name__]


@pytest.fixture(scope="module")
def document(client):
    request = Request(f"{client.url}/v1/openapi.json", headers={"Authorization": f"Bearer {client.token}"})
    with build_opener(ProxyHandler({})).open(request) as response:
        return json.load(response)


def shape(route):
    return re.sub(r"\{\w+\}", "{}", route)


def test_every_route_is_the_documents(document):
    described = {
        operation["operationId"]: shape(f"{verb.upper()} {path}")
        for path, verbs in document["paths"].items()
        for verb, operation in verbs.items()
        if "operationId" in operation
    }
    assert {name: described.get(name) for name in ROUTES} == {name: shape(route) for name, route in ROUTES.items()}


def assert_fits(annotation, schema, place):
    if annotation in MESSAGES:
        assert f'/{annotation.__name__}"' in json.dumps(schema), place
        return
    kind = typing.get_origin(annotation) or annotation
    assert schema["type"] in TYPES[kind], place
    if kind is list:
        assert_fits(typing.get_args(annotation)[0], schema["items"], place)


@pytest.mark.parametrize("message", MESSAGES, ids=lambda message: message.__name__)
def test_every_field_that_is_read_is_the_documents(document, message):
    properties = document["components"]["schemas"][message.__name__]["properties"]
    for name, annotation in typing.get_type_hints(message).items():
        assert_fits(annotation, properties[name], name)


def test_the_version_is_the_platforms():
    version = json.loads((ROOT / "package.json").read_text())["version"]
    assert f'\nversion = "{version}"\n' in (ROOT / "clients/python/pyproject.toml").read_text()


def test_the_manual_names_every_export():
    manual = (ROOT / "docs/python.md").read_text()
    assert [name for name in sinew.__all__ if name not in manual] == []
