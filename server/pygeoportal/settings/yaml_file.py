"""Reading the YAML file."""

import logging
import os
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import quote, unquote

import yaml
from pydantic import ValidationError

from pygeoportal.errors import ConfigurationError, DocumentError, quoted
from pygeoportal.model.text.encoding import decode
from pygeoportal.settings.section import Section

log = logging.getLogger(__name__)

_Kind = TypeVar("_Kind", bound=Section)
_VARIABLE = re.compile(r"\$\{(\w+)\}")
_URL_WITH_PASSWORD = re.compile(r"([\w+]+://[^:/]*:)([^@/]*)(@.*)")


def read_section(kind: type[_Kind], path: Path) -> _Kind:
    """The content of a file, with `${NAME}` taken from the environment."""
    try:
        text, remark = decode(path.read_bytes())
        if remark:
            log.warning("%s: %s", path, remark)
        given = _expand(yaml.load(text, _StrictLoader))
        return kind.model_validate({} if given is None else given, context={"folder": path.parent})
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
    if not isinstance(value, str):
        return value
    if url := _URL_WITH_PASSWORD.fullmatch(value):
        password = _VARIABLE.sub(lambda match: _percent_encoded(_variable(match)), url[2])
        return _VARIABLE.sub(_variable, url[1]) + password + _VARIABLE.sub(_variable, url[3])
    return _VARIABLE.sub(_variable, value)


def _percent_encoded(password: str) -> str:
    """One that can be read as encoded already is taken to be so."""
    is_encoded = re.fullmatch(r"([^%@]|%[0-9A-Fa-f]{2})*", password) and "\ufffd" not in unquote(password)
    return quote(unquote(password) if is_encoded else password, safe="")


def _variable(match: re.Match[str]) -> str:
    if match[1] not in os.environ:
        raise ConfigurationError(f"the environment variable {match[1]} is not set")
    return os.environ[match[1]]
