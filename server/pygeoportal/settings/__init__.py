"""The configuration file: its keys, their defaults and their validation."""

import re
from pathlib import Path
from typing import Annotated, Literal, Self

from dateutil import tz
from pydantic import AfterValidator, BeforeValidator, Field, IPvAnyNetwork, model_validator

from pygeoportal.errors import ConfigurationError as ConfigurationError
from pygeoportal.errors import DocumentError as DocumentError
from pygeoportal.errors import quoted
from pygeoportal.model.text.encoding import decode as decode
from pygeoportal.model.text.languages import language_code as language_code
from pygeoportal.settings.facets import FacetSettings, SummaryTypeSettings
from pygeoportal.settings.harvester import HarvesterSettings
from pygeoportal.settings.inspire import InspireSettings
from pygeoportal.settings.oidc import OidcSettings
from pygeoportal.settings.places import PlacesSettings
from pygeoportal.settings.portal import PortalSettings
from pygeoportal.settings.schemas import SchemaSettings
from pygeoportal.settings.section import Place, Places, Section, Texts, as_list, check_distinct
from pygeoportal.settings.spatial import SpatialSettings
from pygeoportal.settings.spreadsheets import SpreadsheetSettings
from pygeoportal.settings.yaml_file import read_section


def _known_zone(name: str) -> str:
    name = "UTC" if name.upper() == "UTC" else name
    if not re.fullmatch(r"\w[\w+/-]*", name) or tz.gettz(name) is None:
        raise ValueError(f"{quoted(name)} is no time zone; write one such as UTC or Europe/Oslo")
    return name


def _web_address(url: str) -> str:
    if not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", url):
        raise ValueError(f"{quoted(url)} is no http or https address without a query")
    return url.rstrip("/")


class ContactSettings(Section):
    name: str = ""
    position: str = ""
    phone: str = ""
    address: str = ""
    city: str = ""
    region: str = ""
    postcode: str = ""
    country: str = ""


class ServiceSettings(Section):
    title: str = "pygeoportal"
    abstract: str = "A catalogue of geospatial metadata."
    keywords: tuple[str, ...] = ("catalogue", "metadata")
    provider: str = ""
    email: str = ""
    website: str = ""
    contact: ContactSettings = ContactSettings()


class TimePeriodSettings(Section):
    allow_after_and_before: bool = False
    allow_open_ended_range: bool = True
    max_intervals_per_document: int = Field(default=50, ge=1, le=1000)


class CswSettings(Section):
    longitude_first: bool = False
    iso: Literal["compatible", "original"] = "compatible"


class Settings(Section):
    url: Annotated[str, AfterValidator(_web_address)] | None = None
    proxies: Annotated[tuple[IPvAnyNetwork, ...], BeforeValidator(as_list)] = ()
    database: str | None = None
    request_log: Place | None = None
    timezone: Annotated[str, AfterValidator(_known_zone)] = "UTC"
    service: ServiceSettings = ServiceSettings()
    timeperiod: TimePeriodSettings = TimePeriodSettings()
    spatial: SpatialSettings = SpatialSettings()
    places: PlacesSettings = PlacesSettings()
    portal: PortalSettings = PortalSettings()
    oidc: OidcSettings = OidcSettings()
    harvester: HarvesterSettings = HarvesterSettings()
    csw: CswSettings = CswSettings()
    inspire: InspireSettings = InspireSettings()
    formats: Texts = ()
    writers: Texts = ()
    schemas: tuple[SchemaSettings, ...] = ()
    spreadsheets: Annotated[tuple[SpreadsheetSettings, ...], BeforeValidator(as_list)] = ()
    language: str = "eng"
    thesauri: Places = ()
    facets: tuple[FacetSettings, ...] = ()
    summary_types: tuple[SummaryTypeSettings, ...] = ()

    @model_validator(mode="after")
    def _names_are_distinct(self) -> Self:
        check_distinct("facets", [facet.name for facet in self.facets])
        check_distinct("summary_types", [summary.name for summary in self.summary_types])
        return self

    @model_validator(mode="after")
    def _inspire_has_its_contact(self) -> Self:
        self.inspire.check_contact(self.service.provider, self.service.email)
        return self

    @classmethod
    def read(cls, path: Path) -> Self:
        """The settings in a YAML file, with `${NAME}` taken from the environment."""
        return read_section(cls, path)
