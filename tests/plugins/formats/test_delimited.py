import pytest

from pygeoportal.errors import DocumentError
from pygeoportal_plugins.formats.delimited import read_table


@pytest.mark.parametrize(
    "text",
    [
        'a,b,c\n"1,5",x,y\n',
        "a;b;c\r\n1,5;x;y",
        "a\tb\tc\r1,5\tx\ty\r",
        "a | b | c\n1,5 | x | y\n",
        "sep=:\na:b:c\n1,5:x:y\n",
        "Survey, 2020\n\na;b;c\n;;\n1,5;x;y\na;b;c\n\x1a",
    ],
)
def test_a_table_is_the_same_however_it_was_saved(text):
    headings, rows = read_table(text)
    assert (headings, [row.cells for row in rows]) == (["a", "b", "c"], [["1,5", "x", "y"]])


def test_an_open_quote_is_named_by_its_line():
    with pytest.raises(DocumentError, match="line 4 is never closed"):
        list(read_table('a,b\n"1\n1",2\n"3,4\n5,6\n')[1])


def test_the_last_row_of_a_partial_text_is_left_out():
    assert [row.cells for row in read_table('a,b\n1,2\n3,"4', is_partial=True)[1]] == [["1", "2"]]
