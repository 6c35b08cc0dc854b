"""Language codes."""

from babel.core import get_global


def language_code(name: str) -> str:
    """The shortest code of a language: `fre`, `fra` and `fr-CA` are all `fr`."""
    code = name.strip().lower().replace("_", "-").partition("-")[0]
    return str(get_global("language_aliases").get(code, code)).partition("_")[0] if len(code) == 3 else code
