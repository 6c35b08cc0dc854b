"""Skins: folders of templates and static files that override the default's."""

from dataclasses import dataclass
from pathlib import Path

from jinja2 import ChoiceLoader, Environment, FileSystemLoader, PrefixLoader, StrictUndefined

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ConfigurationError, RequestError, quoted
from pygeoportal.query.parsers.lucene import LuceneParser
from pygeoportal.settings.portal import SkinSettings
from pygeoportal.settings.yaml_file import read_section

_SHIPPED = Path(__file__).parents[2] / "skins"
DEFAULT_FOLDER = _SHIPPED / "default"


@dataclass(frozen=True)
class Skin:
    name: str
    folder: Path
    settings: SkinSettings
    templates: Environment


def read_skins(catalog: Catalog) -> dict[str, Skin]:
    portal = catalog.settings.portal
    shipped = sorted(path.parent for path in _SHIPPED.glob("*/skin.yml"))
    skins = {folder.name: _read(folder, catalog) for folder in (*shipped, *portal.skins)}
    if portal.skin not in skins:
        raise ConfigurationError(f"portal.skin: {quoted(portal.skin)} is none of {', '.join(skins)}")
    return skins


def _read(folder: Path, catalog: Catalog) -> Skin:
    if not folder.is_dir():
        raise ConfigurationError(f"portal.skins: {folder} is no folder")
    settings = read_section(SkinSettings, folder / "skin.yml") if (folder / "skin.yml").exists() else SkinSettings()
    try:
        LuceneParser(catalog.comparisons).parse(settings.query)
    except RequestError as error:
        raise ConfigurationError(f"{folder / 'skin.yml'}: query: {error}") from error
    # A template may extend the one that it overrides, as `default/NAME`.
    usual = FileSystemLoader(DEFAULT_FOLDER / "templates")
    loader = ChoiceLoader([FileSystemLoader(folder / "templates"), usual, PrefixLoader({"default": usual})])
    templates = Environment(
        loader=loader, autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return Skin(folder.name, folder, settings, templates)
