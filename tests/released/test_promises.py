"""What a released version stored still opens, and what it offered is still there."""

import gzip
import json
import re
import sqlite3
from contextlib import closing
from importlib import import_module
from pathlib import Path

import pytest
import yaml
from django.core.management import get_commands

from config.backups import LEFT_OUT
from tests.furnished import MARK
from tests.processes import ROOT

FOLDER = Path(__file__).parent
PUBLIC = (ROOT / "docs" / "compatibility.md").read_text()
PACKAGES = ("config", "core", "inventory", "reliability", "imports", "forecasting")


def released(pattern):
    return pytest.mark.parametrize("path", sorted(FOLDER.glob(pattern)), ids=lambda path: path.name)


def cells(database):
    """Every stored value, by table, row and column."""
    with closing(sqlite3.connect(database)) as file:
        file.row_factory = sqlite3.Row
        tables = file.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        return {
            (table, row[0], column): row[column]
            for (table,) in tables
            if table.split("_")[0] not in {*LEFT_OUT, "django", "sqlite"}
            for row in file.execute(f"SELECT rowid, * FROM {table}")
            for column in row.keys()[1:]
        }


def same_json(value):
    """PostgreSQL orders the keys of an object in its own way."""
    is_json = isinstance(value, str) and value[:1] in ("{", "[")
    return json.loads(value) if is_json else value


@released("database-*.sqlite3.gz")
def test_a_released_database_opens_whole(deployment, tmp_path, path):
    original, again = tmp_path / "original", tmp_path / "again"
    original.write_bytes(gzip.decompress(path.read_bytes()))
    if "DATABASE_URL" in deployment.env:
        deployment.run("restore", original)
    else:
        (tmp_path / "home").mkdir()
        (tmp_path / "home" / "sparecast.sqlite3").write_bytes(original.read_bytes())
    deployment.run("backup", again)
    before, after = cells(original), cells(again)
    assert len(before) > 500
    assert [key for key in before if same_json(before[key]) != same_json(after[key])] == []
    (pump,) = [part for part in deployment.run("forecast", "--json") if part["part"] == "PUMP"]
    assert [(site["site"], site["failures"]) for site in pump["sites"]] == [(MARK, 8)]


def offers(schema):
    """Each route, parameter, status, field and choice, and whether a client must send it."""

    def fields(node, where, seen=()):
        if reference := node.get("$ref"):
            if reference not in seen:
                target = schema["components"]["schemas"][reference.split("/")[-1]]
                yield from fields(target, where, (*seen, reference))
            return
        for name, inner in node.get("properties", {}).items():
            yield (*where, name), "request" in where and name in node.get("required", ())
            yield from fields(inner, (*where, name), seen)
        yield from (((*where, f"={choice}"), False) for choice in node.get("enum", ()))
        if "type" in node:
            yield (*where, f":{node['type']}"), False
        nested = (node.get(key) for key in ("items", "additionalProperties"))
        for inner in (*nested, *node.get("allOf", ()), *node.get("oneOf", ())):
            if isinstance(inner, dict):
                yield from fields(inner, where, seen)

    found = {}
    for route, methods in schema["paths"].items():
        for method, operation in methods.items():
            for each in operation.get("parameters", ()):
                found[route, method, each["name"]] = each.get("required", False)
            bodies = {"request": operation.get("requestBody", {}), **operation["responses"]}
            for role, body in bodies.items():
                found[route, method, role] = False
                for media, content in body.get("content", {}).items():
                    found.update(fields(content["schema"], (route, method, role, media)))
    return found


@released("schema-*.yaml")
def test_nothing_in_a_released_schema_disappears_or_becomes_required(command, path):
    load = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    then, now = (
        offers(yaml.load(text, load)) for text in (path.read_text(), command("spectacular"))
    )
    assert len(then) > 1000
    assert [key for key in then if key not in now] == []
    assert [k for k, needed in now.items() if needed and k[:-1] in then and not then.get(k)] == []


def test_the_public_names_exist_and_every_command_is_listed():
    rows = re.findall(r"^\| `([\w.]+)` \| (`.*`) \|$", PUBLIC, re.MULTILINE)
    assert len(rows) == 3
    for module, names in rows:
        assert set(re.findall(r"\w+", names)) <= set(import_module(module).__all__)
    ours = [name for name, app in get_commands().items() if app.split(".")[0] in PACKAGES]
    assert [name for name in ours if f"`{name}`" not in PUBLIC] == []
