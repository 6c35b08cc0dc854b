"""Running text in a form, where a document spreads it over several elements."""

import re
from collections.abc import Sequence
from difflib import SequenceMatcher

from pygeoportal.model.text.encoding import mend_double_encoding
from pygeoportal.model.text.prose import LINE_BREAK


def as_typed(text: str) -> str:
    """With its line breaks, but without the indentation of the file."""
    text = re.sub(rf"[ \t]*{LINE_BREAK}(?:[ \t]*{LINE_BREAK})*", "\n", mend_double_encoding(text)[0])
    return re.sub(r"\n{3,}", "\n\n", "\n".join(line.strip() for line in text.splitlines())).strip()


def paragraphs_of(text: str) -> list[str]:
    return [part for part in re.split(r"\n(?:[ \t]*\n)+", text) if part.strip()]


def share_out(blocks: Sequence[str], text: str) -> list[str]:
    """The new text of each block, given an edit of them all as one. A new paragraph joins the one before it."""
    owners = [number for number, block in enumerate(blocks) for _ in paragraphs_of(block)] or [0]
    old, new = [part for block in blocks for part in paragraphs_of(block)], paragraphs_of(text)
    shares: list[list[str]] = [[] for _ in blocks]
    for kind, first, last, start, stop in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        for offset, paragraph in enumerate(new[start:stop]):
            if kind == "insert":
                at = max(first - 1, 0)
            elif last - first == stop - start:
                at = first + offset
            else:
                at = first = first + likest(paragraph, old[first:last])
            shares[owners[at]].append(paragraph)
    return [
        block if share == paragraphs_of(block) else "\n\n".join(share)
        for block, share in zip(blocks, shares, strict=True)
    ]


def likest(text: str, others: Sequence[str]) -> int:
    """The position of the text that shares the most of its words with this one."""
    words = set(text.split())
    scores = [len(words & set(other.split())) / len(words | set(other.split())) for other in others]
    return scores.index(max(scores))
