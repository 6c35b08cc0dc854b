import os
import re
import textwrap
from importlib import import_module
from pkgutil import iter_modules

import pytest
import yaml

from pygeoportal import limits, plugin
from pygeoportal.query.fields import FIELDS
from pygeoportal.query.fields.dataone import DATAONE, OTHER_NAMES, UNFILLED
from pygeoportal.settings import Settings
from support import ROOT

DOCS = ROOT / "docs"


def test_every_limit_is_listed_with_its_value():
    listed = dict(re.findall(r"^\| `([A-Z_]+)` \| ([\d,]+) ", (DOCS / "limits.md").read_text(), re.MULTILINE))
    assert listed == {name: f"{value:,}" for name, value in vars(limits).items() if name.isupper()}


def field_rows(fields):
    return "".join(
        f"| `{f.name}` | {f.kind}{', several' * f.multiple} | {f.about} | {' '.join(f'`{a}`' for a in f.aliases)} |\n"
        for f in fields
    )


def dataone_rows():
    copies = "".join(
        f"| `{own}` | {' '.join(f'`{n}`' for n in names.split())} |\n" for own, names in OTHER_NAMES.items()
    )
    empty = textwrap.fill(", ".join(f"`{field.name}`" for field in UNFILLED), 120)
    return (
        f"{field_rows(DATAONE)}\n| Our field | DataONE's further names for it |\n| --- | --- |\n{copies}\n"
        f"These are known but hold nothing, so they match no record:\n{empty}.\n"
    )


@pytest.mark.parametrize(("name", "rows"), [("fields.md", field_rows(FIELDS)), ("solr-fields.md", dataone_rows())],
                         ids=["common", "solr"])  # fmt: skip
def test_the_field_reference_is_the_field_table(name, rows):
    page = DOCS / name
    head, rule, _ = page.read_text().partition("| --- | --- | --- | --- |\n")
    if os.environ.get("REWRITE_DOCS"):
        page.write_text(head + rule + rows)
    assert page.read_text() == head + rule + rows, "run this test with REWRITE_DOCS=1"


def test_the_default_configuration_lists_every_key_with_its_default():
    path = ROOT / "config" / "default.yml"
    given, defaults = yaml.safe_load(path.read_text()), Settings().model_dump(by_alias=True)
    assert Settings.read(path) == Settings()
    assert set(given) == set(defaults)
    for name, section in defaults.items():
        assert not isinstance(section, dict) or set(given[name]) == set(section), name


@pytest.mark.parametrize("name", ["", *(f".{found.name}" for found in iter_modules(plugin.__path__))])
def test_every_public_name_is_documented(name):
    page = (DOCS / "plugin-api.md").read_text()
    assert [
        one for one in import_module(f"pygeoportal.plugin{name}").__all__ if not re.search(rf"`{one}[`(]", page)
    ] == []


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
