"""Running text: its paragraphs and lists, the HTML that people paste into it, and what stands in for it."""

import html
import re
from html.entities import html5
from itertools import pairwise

from pygeoportal.model.text.strings import clean, xml_safe

_BLOCKS = "p|div|h[1-6]|ul|ol|dl|table|blockquote|figure|figcaption|pre|section|hr"
_INLINE = "a|b|i|u|em|strong|span|font|sub|sup|code|tt|small|big|cite|img|html|body|center|tbody|thead|o:p"
# Known names only, so that `a < b` and `<name of station>` stay.
_TAG = re.compile(
    rf"<(?P<end>/?)(?:(?P<block>{_BLOCKS})|(?P<item>li)|(?P<line>br|tr|dt|dd)|(?P<cell>td|th)|{_INLINE})"
    r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s<>"']+)|\s+(?:nowrap|border|noshade))*\s*/?>""",
    re.IGNORECASE,
)
_HIDDEN = re.compile(r"<(style|script)\b[^<>]*>[^<]*</\1>|<!--(?:(?!<!--).)*?-->", re.IGNORECASE | re.DOTALL)
_ANCHOR = re.compile(r"<a(\s[^<>]{1,3000})>((?:[^<]|<(?!/?a\b)){0,1000})</a>", re.IGNORECASE)
_HREF = re.compile(r"""href\s*=\s*["']?((?:https?://|ftp://|mailto:)[^\s"']+)""", re.IGNORECASE)
_SUPERSCRIPT = re.compile(r"<sup>([^<>]{1,40})</sup>", re.IGNORECASE)
_PARAGRAPH_IN_ITEM = re.compile(r"(?<=<li>)\s*<p>|</p>\s*(?=</li>)", re.IGNORECASE)
_RAISED = str.maketrans("0123456789+-−–", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻")
_ENTITY = re.compile(r"&#?\w{2,8};")
_UNFINISHED = re.compile(r"(?:,| (?:the|an?|of|in|to|and|or|for|by|with|from|at|on))$")
_ITEM = re.compile(r"(?:[-*•·–▪●]|\(?\d{1,2}[.)]|\(?[a-z]\))\s")
# A line break that markup asked for, which is never taken for the wrapping of a line.
LINE_BREAK = "\u2028"
# In characters: the widths to which editors wrap.
_NARROWEST, _WIDEST = 45, 200
_TEMPLATE = re.compile(
    r"(?:REQUIRED|OPTIONAL):\s|(?i:tbd|t\.b\.d\.?|tbc|todo|to be (?:determined|completed)|x{3,}|\?+|-+)\.?$"
)
_NO_VALUE = re.compile(
    r"[\[(<]?(?:unknown|n/a|none|null|undefined|not (?:applicable|available|provided|specified))[.\])>]?", re.I
)


def is_template(text: str) -> bool:
    """Whether it is what a form shows before anything is typed: `REQUIRED: …`, `TBD`."""
    return _TEMPLATE.match(text) is not None


def is_placeholder(text: str) -> bool:
    """Template text, or a word for having no value, such as `Unknown`."""
    return is_template(text) or _NO_VALUE.fullmatch(text) is not None


def plain_line(text: str) -> str:
    """On one line, without HTML."""
    return clean(_without_html(text, addresses=False))


def paragraphs(text: str) -> str:
    """Plain text in which a blank line parts paragraphs, and lines break only where the author meant them to."""
    text = _without_html(text, addresses=True)
    if "\n" not in text and "\r" not in text and LINE_BREAK not in text:
        return clean(text)
    blocks = re.split(r"\n[^\S\n]*\n", re.sub(r"\r\n?", "\n", text))
    return "\n\n".join(filter(None, map(_paragraph, blocks)))


def raised(text: str) -> str:
    """A superscript in plain text, in which `10⁶` must not become `106`."""
    return text.strip().translate(_RAISED) if re.fullmatch(r"\s*[-−–+]?\d+[-+]?\s*", text, re.ASCII) else text


def _paragraph(block: str) -> str:
    return "\n".join(filter(None, map(_unwrapped, block.split(LINE_BREAK))))


def _unwrapped(text: str) -> str:
    lines = [line for line in map(clean, text.split("\n")) if line]
    width = max(map(len, lines), default=0)
    pieces = lines[:1]
    for line, following in pairwise(lines):
        is_full = _NARROWEST <= width <= _WIDEST and len(line) + len(following.partition(" ")[0]) >= 0.8 * width
        ends = line.endswith((".", ":", ";", "!", "?"))
        mid_sentence = (following[0].islower() and not line.endswith(":")) or _UNFINISHED.search(line[-12:])
        goes_on = (is_full and not ends) or (mid_sentence and width >= _NARROWEST / 2)
        pieces += [" " if goes_on and not _ITEM.match(following) else "\n", following]
    # Where most lines were wrapped, a full one that happens to end a sentence was wrapped too.
    if pieces[1::2].count(" ") * 2 >= len(lines) - 1 and width <= _WIDEST:
        for number, (line, following) in enumerate(pairwise(lines)):
            if (
                line.endswith(".")
                and len(line) + len(following.partition(" ")[0]) >= 0.9 * width
                and not _ITEM.match(following)
            ):
                pieces[2 * number + 1] = " "
    return "".join(pieces)


def _without_html(text: str, addresses: bool) -> str:
    if "&lt;" in text and not _is_html(text) and _is_html(unescaped := html.unescape(text)):
        text = unescaped
    if "<" in text and _is_html(text):
        text = _SUPERSCRIPT.sub(lambda found: raised(found[1]), _PARAGRAPH_IN_ITEM.sub("", _HIDDEN.sub("", text)))
        text = _TAG.sub(_in_place_of, _ANCHOR.sub(_with_address, text) if addresses else text)
    return _ENTITY.sub(_character, text) if "&" in text else text


def _is_html(text: str) -> bool:
    """A lone `<b>` or `<code>` is more likely a symbol, or stands for a part of a name."""
    return any(
        tag["end"] or tag["line"] or tag["item"] or "=" in tag[0] or tag[0] in ("<p>", "<P>")
        for tag in _TAG.finditer(text)
    )


def _character(entity: re.Match[str]) -> str:
    """Only a whole entity: `&sectionid;` is not a section sign."""
    known = entity[0][1] == "#" or entity[0][1:] in html5
    return xml_safe(html.unescape(entity[0])) if known else entity[0]


def _with_address(anchor: re.Match[str]) -> str:
    label, href = anchor[2], _HREF.search(anchor[1])
    if not href:
        return label
    url = href[1].removeprefix("mailto:")
    return url if label.strip() in url else f"{label} ({url})"


def _in_place_of(tag: re.Match[str]) -> str:
    if tag["item"]:
        return LINE_BREAK if tag["end"] else f"{LINE_BREAK}- "
    return "\n\n" if tag["block"] else LINE_BREAK if tag["line"] else " " if tag["cell"] else ""
