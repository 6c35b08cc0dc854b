"""Naming a server in identifiers."""

from urllib.parse import urlsplit


def server_name(url: str) -> str:
    """The same over http and https, and with or without `www.`."""
    host = urlsplit(url).netloc.rpartition("@")[2].lower()
    return host.removeprefix("www.").removesuffix(":80").removesuffix(":443")
