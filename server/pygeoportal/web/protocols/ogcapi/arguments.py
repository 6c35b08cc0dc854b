"""The rule for every address under /ogcapi: a parameter is obeyed, or refused by its name."""

from collections.abc import Collection, Sequence

from flask import request

from pygeoportal.errors import RequestError, quoted

PROFILES = "http://www.opengis.net/def/profile/OGC/0/"
EVERYWHERE = ("f", "lang")


def refuse_others(known: Collection[str]) -> None:
    if unknown := next((name for name in request.args if name not in known), None):
        raise RequestError(f"there is no parameter {quoted(unknown)} here; there are {', '.join(known)}", unknown)


def single(name: str, default: str = "") -> str:
    values = {value.strip() for value in request.args.getlist(name)} - {""}
    if len(values) > 1:
        raise RequestError(f"{name} is given more than once, with different values", name)
    return values.pop() if values else default


def choice(name: str, choices: Sequence[str]) -> str:
    """In any letter case. The first is the default."""
    if (value := single(name, choices[0]).lower()) not in choices:
        raise RequestError(f"{name} must be {' or '.join(choices)}, not {quoted(single(name))}", name)
    return value


def listed(name: str) -> list[str]:
    """The values between commas, of every time that the parameter is given."""
    return [value.strip() for value in ",".join(request.args.getlist(name)).split(",") if value.strip()]


def check_profile(served: str | None) -> None:
    """Each resource has one profile at most, which must be among those asked for."""
    spellings = {served, f"{PROFILES}{served}", f"[ogc-profile:{served}]"} if served else set()
    if (wanted := listed("profile")) and spellings.isdisjoint(wanted):
        raise RequestError(f"the profile here is {served or 'none'}, not {quoted(','.join(wanted))}", "profile")
