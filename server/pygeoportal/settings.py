"""The configuration file: its keys, their defaults and their validation."""

import os
import re
from collections.abc import Hashable
from difflib import get_close_matches
from pathlib import Path
from typing import Annotated, Any, Self

import yaml
from dateutil import tz
from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from pygeoportal.errors import ConfigurationError, DocumentError, quoted
from pygeoportal.model.encoding import decode


def _known_zone(name: str) -> str:
    if not re.fullmatch(r"\w[\w+/-]*", name) or tz.gettz(name) is None:
        raise ValueError(f"{quoted(name)} is no time zone; write one such as UTC or Europe/Oslo")
    return name


def _web_address(url: str) -> str:
    if not re.fullmatch(r"https?://[^\s/?#]+(/[^\s?#]*)?", url):
        raise ValueError(f"{quoted(url)} is no http or https address without a query")
    return url.rstrip("/")


class Section(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True, coerce_numbers_to_str=True)

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given:
            if key not in known and cls.model_config["extra"] == "forbid":
                near = get_close_matches(str(key), known, n=1)
                hint = f"did you mean {near[0]}?" if near else f"known keys: {', '.join(known)}"
                raise ValueError(f"unknown key {quoted(key)}; {hint}")
        return {key: value for key, value in given.items() if value is not None}


class ServiceSettings(Section):
    title: str = "pygeoportal"
    abstract: str = "A catalogue of geospatial metadata."
    keywords: tuple[str, ...] = ("catalogue", "metadata")
    provider: str = ""
    email: str = ""


class TimePeriodSettings(Section):
    allow_after_and_before: bool = False
    allow_open_ended_range: bool = True
    max_intervals_per_document: int = Field(default=50, ge=1, le=1000)


class SpatialSettings(Section):
    enabled: bool = True
    regenerate_cache_on_restart: bool = False


class CswSettings(Section):
    longitude_first: bool = False


def _as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | dict) else value


Texts = Annotated[tuple[str, ...], BeforeValidator(_as_list)]


class PeriodPaths(Section):
    each: str = "."
    descriptor: str

    @model_validator(mode="before")
    @classmethod
    def _from_descriptor_alone(cls, given: Any) -> Any:
        return {"descriptor": given} if isinstance(given, str) else given


class SchemaSettings(Section):
    name: str = ""
    root: str = ""
    extends: str = ""
    namespaces: dict[str, str] = {}
    identifier: Texts = ()
    title: Texts = ()
    abstract: Texts = ()
    keywords: Texts = ()
    box: str = "."
    west: str = ""
    south: str = ""
    east: str = ""
    north: str = ""
    periods: Annotated[tuple[PeriodPaths, ...], BeforeValidator(_as_list)] = Field(
        default=(), alias="timeperiod.analyze"
    )

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if bool(self.root) == bool(self.extends):
            raise ValueError("give either root, for a new schema, or extends, to add paths to a format")
        if len({bool(path) for path in (self.west, self.south, self.east, self.north)}) > 1:
            raise ValueError("give all of west, south, east and north, or none")
        prefix = "" if self.root.startswith("{") else self.root.rpartition(":")[0]
        if prefix and prefix not in self.namespaces:
            raise ValueError(f"the prefix {quoted(prefix)} of the root is not among the namespaces")
        return self


class Settings(Section):
    url: Annotated[str, AfterValidator(_web_address)] | None = None
    database: str | None = None
    timezone: Annotated[str, AfterValidator(_known_zone)] = "UTC"
    service: ServiceSettings = ServiceSettings()
    timeperiod: TimePeriodSettings = TimePeriodSettings()
    spatial: SpatialSettings = SpatialSettings()
    csw: CswSettings = CswSettings()
    formats: Texts = ()
    schemas: tuple[SchemaSettings, ...] = ()

    @classmethod
    def read(cls, path: Path) -> Self:
        """The settings in a YAML file, with `${NAME}` taken from the environment."""
        try:
            text, _ = decode(path.read_bytes())
            given = _expand(yaml.load(text, _StrictLoader))
            return cls.model_validate({} if given is None else given, context={"folder": path.parent})
        except OSError as error:
            raise ConfigurationError(f"{path}: {error.strerror}") from error
        except (yaml.YAMLError, DocumentError, ConfigurationError) as error:
            raise ConfigurationError(f"{path}: {error}") from error
        except ValidationError as error:
            raise ConfigurationError(f"{path}: {'; '.join(map(_explain, error.errors()))}") from error


def _explain(problem: Any) -> str:
    where = ".".join(map(str, problem["loc"]))
    message: str = problem["msg"].removeprefix("Value error, ")
    if problem["type"] not in ("value_error", "missing"):
        message += f", not {quoted(problem['input'])}"
    return f"{where}: {message}" if where else message


class _StrictLoader(yaml.SafeLoader):
    """Refuses a repeated key, where YAML would silently keep the last."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Hashable, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                line = key.start_mark.line + 1
                raise ConfigurationError(f"line {line}: the key {quoted(key.value)} is given twice")
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def _expand(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _expand(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_expand(item) for item in value]
    return re.sub(r"\$\{(\w+)\}", _variable, value) if isinstance(value, str) else value


def _variable(match: re.Match[str]) -> str:
    if match[1] not in os.environ:
        raise ConfigurationError(f"the environment variable {match[1]} is not set")
    return os.environ[match[1]]
