"""From the bytes of a file, however it was saved, to its text."""

import codecs
import re

from pygeoportal.errors import DocumentError, quoted

_MARKED = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,200}?encoding\s*=\s*[\"']\s*([^\"'\s]+)")
# Windows-1252, with its five unassigned bytes read as Latin-1 does.
_WINDOWS = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_WINDOWS_BYTE = {char: byte for byte, char in enumerate(_WINDOWS)} | {chr(n): n for n in range(256)}
_TRAIL = f"[{re.escape(_WINDOWS[0x80:0xC0])}\x80-\x9f]"
_ENCODED_TWICE = re.compile(f"[ÂÃÅ]{_TRAIL}|â{_TRAIL}{{2}}")


def decode(content: bytes) -> tuple[str, str | None]:
    """The text, and a remark if the encoding was not the one declared."""
    if wide := _wide_encoding(content):
        return _decode_as(content, wide).lstrip("\ufeff"), None
    while content.startswith(codecs.BOM_UTF8):
        content = content[len(codecs.BOM_UTF8) :]
    match = _DECLARED.match(content)
    declared = match[1].decode("ascii", "replace") if match else "UTF-8"
    codec = _codec(declared)
    if content.isascii() and not codec.startswith("iso2022"):
        return content.decode("ascii"), None
    if codec.startswith("iso2022"):
        return _decode_as(content, codec), None
    try:
        # Text in a legacy encoding is practically never valid UTF-8 by chance.
        text = content.decode("utf-8")
    except UnicodeDecodeError as error:
        return _decode_legacy(content, declared, codec, error.start)
    return text, None if codec == "utf-8" else f"declared as {quoted(declared)} but written in UTF-8"


def mend_double_encoding(text: str) -> tuple[str, str | None]:
    """Text in which UTF-8 that was once misread as Windows-1252 is restored, with the first such piece."""
    first = None if text.isascii() else _ENCODED_TWICE.search(text)
    return (_ENCODED_TWICE.sub(_restore, text), first[0]) if first else (text, None)


def _restore(match: re.Match[str]) -> str:
    try:
        return bytes(_WINDOWS_BYTE[char] for char in match[0]).decode("utf-8")
    except UnicodeDecodeError:
        return match[0]


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKED:
        if content.startswith(mark):
            return encoding
    zeros = "".join("x" if byte else "0" for byte in content[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros)


def _codec(name: str) -> str:
    try:
        b"a".decode(name, "ignore")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return ""


def _decode_legacy(content: bytes, declared: str, codec: str, first_bad: int) -> tuple[str, str | None]:
    western = codecs.charmap_decode(content, "strict", _WINDOWS)[0]
    if codec in ("iso8859-1", "cp1252"):
        return western, None
    if codec not in ("", "ascii") and not codec.startswith("utf"):
        return _decode_as(content, codec), None
    line = content.count(b"\n", 0, first_bad) + 1
    # Stray bytes amid real UTF-8 are read one by one, so that the rest stays right.
    mixed = content.decode("utf-8", "surrogateescape")
    text = re.sub("[\udc80-\udcff]", lambda match: _WINDOWS[ord(match[0]) - 0xDC00], mixed)
    sample = quoted(western[max(0, first_bad - 15) : first_bad + 15])
    return text, f"line {line} is not valid {declared}; read as Windows-1252, giving {sample}"


def _decode_as(content: bytes, codec: str) -> str:
    try:
        return content.decode(codec)
    except UnicodeError as error:
        raise DocumentError(f"not valid {codec}: {error}") from error
