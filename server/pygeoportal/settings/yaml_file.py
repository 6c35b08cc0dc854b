"""Reading the YAML file."""

import os
import re
from collections.abc import Hashable
from pathlib import Path
from typing import Any

import yaml

from pygeoportal.errors import ConfigurationError, quoted
from pygeoportal.model.encoding import decode


def read_yaml(path: Path) -> Any:
    """The content of a file, with `${NAME}` taken from the environment."""
    text, _ = decode(path.read_bytes())
    return _expand(yaml.load(text, _StrictLoader))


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
