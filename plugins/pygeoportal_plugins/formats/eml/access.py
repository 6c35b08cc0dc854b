"""EML's record-level access rules."""

from pygeoportal.plugin import AUTHENTICATED, PUBLIC, Rules, xml

_LEVELS = ("read", "write", "changepermission")
_SPECIAL = {"public": PUBLIC, "authenticated": AUTHENTICATED, "authenticateduser": AUTHENTICATED}


def read_rules(access: list[xml.Element]) -> Rules | None:
    """The rules in some `access` elements, where deny beats allow; None if there are no such elements."""
    if not access:
        return None
    allowed, denied = _grants(access, "allow"), _grants(access, "deny")
    granted: list[list[str]] = [[], [], []]
    for subject, level in allowed:
        # A higher permission implies the lower ones, so it falls with them.
        if not any((subject, lower) in denied for lower in range(level + 1)):
            granted[level].append(subject)
        elif level and (subject, 0) not in denied:
            granted[0].append(subject)
    read, write, change = (tuple(dict.fromkeys(subjects)) for subjects in granted)
    return Rules(read, write, change)


def _grants(access: list[xml.Element], kind: str) -> dict[tuple[str, int], None]:
    grants: dict[tuple[str, int], None] = {}
    for rule in (rule for element in access for rule in xml.find_all(element, kind)):
        permissions = {permission.lower() for permission in xml.texts(rule, "permission")}
        for principal in xml.texts(rule, "principal"):
            for level, name in enumerate(_LEVELS):
                if name in permissions or "all" in permissions:
                    grants[_SPECIAL.get(principal.lower(), principal), level] = None
    return grants
