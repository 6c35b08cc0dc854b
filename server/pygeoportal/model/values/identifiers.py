"""DOIs, handles, ORCIDs and ROR identifiers, in any of their spellings."""

import re
from urllib.parse import quote, unquote

_DOI = r"(10\.\d{4,9}(?:\.\d+)*/\S+)"
_BARE_DOI = re.compile(rf"(?:(?:urn:|info:)?doi\s*[:/]?\s*)?{_DOI}", re.I)
_RESOLVER = r"(?:(?:dx\.|www\.)?doi\.org|doi\.pangaea\.de|hdl\.handle\.net)"
# A resolver's address, or a repository's page that is named by `doi:…`. A journal's `/doi/10.…` is neither.
_DOI_ADDRESS = re.compile(
    rf"(?:doi\s*:?\s*)?(?:(?:https?://)?{_RESOLVER}/+(?:doi:)?|https?://\S+?[/=]doi:)\s*{_DOI}", re.I
)
_ORCID = re.compile(r"(?:orcid:?\s*|(?:https?://)?(?:www\.)?orcid\.org/)?((?:\d{4}[- ]?){3}\d{3}[\dX])/?", re.I)
_ROR = re.compile(r"(?:ror:\s*|(?:https?://)?(?:www\.)?ror\.org/)(0[a-z0-9]{6}\d\d)/?", re.I)
_HANDLE = re.compile(r"(?:(?:info:)?hdl[:/]\s*|https?://hdl\.handle\.net/|https?://\S+/handle/)\d[\d.]*/\S+", re.I)
_SERIAL = re.compile(r"(?:.*\b[ep]?-?issn\b.*|(?:urn:)?isbn\b.*|\d{4}-\d{3}[\dX](?: ?\(.*\))?)", re.I)


def is_handle(text: str) -> bool:
    return bool(_HANDLE.fullmatch(text.strip()))


def names_one_thing(text: str) -> bool:
    """False for a citation, and for the number of a journal or a book, which all that is in it may bear."""
    is_address = bool(read_doi(text)) or text.startswith(("http://", "https://"))
    return is_address or (len(text.split()) < 3 and not _SERIAL.fullmatch(text))


def read_doi(text: str) -> str:
    """`10.5555/x`, if the text is a DOI or its address, and nothing more."""
    if "10." not in text or len(text) > 1000:
        return ""
    text = text.strip()
    text = text[1:-1] if text[0] + text[-1] in ("<>", "[]", "()") else text
    match = _BARE_DOI.fullmatch(text) or _DOI_ADDRESS.fullmatch(unquote(re.sub(r"(?<=/)([^#]*)#.*", r"\1", text)))
    if not match:
        return ""
    doi = (match[1] if match.re is _BARE_DOI else re.split(r"[?&]", match[1])[0]).rstrip(".,;")
    # What follows a DOI in a repository's address is one of its files.
    doi = doi if match.re is _BARE_DOI else re.sub(r"/(?:files?|download)/.*", "", doi).rstrip("/")
    return doi if doi.partition("/")[2] else ""


def doi_url(doi: str) -> str:
    return f"https://doi.org/{quote(doi, safe='/:;()')}" if doi else ""


def read_orcid(text: str) -> str:
    """Its address, if the text is an ORCID with the right check digit."""
    if not (match := _ORCID.fullmatch(text.strip())):
        return ""
    digits, total = re.sub("[- ]", "", match[1].upper()), 0
    for digit in digits[:-1]:
        total = (total + int(digit)) * 2
    if "0123456789X"[(12 - total % 11) % 11] != digits[-1]:
        return ""
    return "https://orcid.org/" + "-".join(digits[start : start + 4] for start in range(0, 16, 4))


def read_ror(text: str) -> str:
    return f"https://ror.org/{match[1].lower()}" if (match := _ROR.fullmatch(text.strip())) else ""
