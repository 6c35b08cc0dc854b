"""Where the shipped `styles/` and `config/` folders are."""

from pathlib import Path


def _shipped(name: str) -> Path:
    package = Path(__file__).parents[1]
    # A wheel holds them inside the package, a checkout at its root.
    return package / name if (package / name).is_dir() else package.parents[1] / name


STYLES = _shipped("styles")
CONFIG = _shipped("config")
