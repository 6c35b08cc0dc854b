"""Running the Lark grammars in this folder, with errors that give the position."""

from functools import cache
from pathlib import Path

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from pygeoportal.errors import RequestError, quoted
from pygeoportal.query.tree import check_length


@cache
def _parser(grammar: str) -> Lark:
    return Lark(Path(__file__).with_name(f"{grammar}.lark").read_text(), parser="lalr", maybe_placeholders=True)


def parse(grammar: str, text: str) -> Tree[Token]:
    check_length(text)
    try:
        return _parser(grammar).parse(text)
    except UnexpectedInput as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            raise RequestError(f"syntax error at position {len(text) + 1}: the query ends too early") from error
        position = error.pos_in_stream or 0
        raise RequestError(f"syntax error at position {position + 1}, before {quoted(text[position:], 30)}") from error
