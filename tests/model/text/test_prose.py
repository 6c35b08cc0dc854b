import textwrap

import pytest

from pygeoportal.model.text import xml
from pygeoportal.model.text.prose import is_placeholder, paragraphs

LONG = "Reeds were mapped on foot in each summer of the survey. The beds were then traced again from air photos. " * 4


@pytest.mark.parametrize(
    ("written", "tidy"),
    [
        ("<p>Reed <em>beds</em>&nbsp;mapped.</p><p>Depth &#177; 2 cm.</p>", "Reed beds mapped.\n\nDepth ± 2 cm."),
        ("Has:<ul><li>reeds</li><li>sedge</li></ul>", "Has:\n\n- reeds\n- sedge"),
        ("10<sup>6</sup> cells m<sup>-3</sup>", "10⁶ cells m⁻³"),
        ("Files are <site>_<code>_<year>.csv", "Files are <site>_<code>_<year>.csv"),
        ("<p>a &lt;b&gt; c</p>", "a <b> c"),
        ("<a href=https://example.org/x><b>the data</b></a>", "the data (https://example.org/x)"),
        ("<ul><li><p>one</p></li></ul><!--[if mso]><xml>x</xml><![endif]-->", "- one"),
        ("one<br/>two", "one\ntwo"),
        ('See <a href="https://example.org/a">this</a>', "See this (https://example.org/a)"),
        ("depth < 5 and <name of site>, a<b, R&D", "depth < 5 and <name of site>, a<b, R&D"),
        ("https://example.org/?a=1&section=2;", "https://example.org/?a=1&section=2;"),
        ("First.\r\n  \r\n  Second:\n 1. one\n 2. two", "First.\n\nSecond:\n1. one\n2. two"),
        (
            "Wind is measured at the stations of the\nRegional Network of the weather service (see its list of S.\nfuscum plots, and of all the others too)",
            "Wind is measured at the stations of the Regional Network of the weather service (see its list of S. fuscum plots, and of all the others too)",
        ),
        ("Site: Alder Fen\nYear: 2011", "Site: Alder Fen\nYear: 2011"),
        *((textwrap.fill(LONG, width, subsequent_indent="    "), LONG.strip()) for width in (60, 72, 110)),
    ],
)
def test_prose_keeps_its_paragraphs_and_lists_but_not_its_wrapping_or_html(written, tidy):
    assert paragraphs(written) == tidy
    assert paragraphs(tidy) == tidy


def test_markup_for_paragraphs_and_lists_is_kept():
    text = b"<abstract><para>H<subscript>2</subscript>O:<itemizedlist><listitem><para>ice</para></listitem><listitem><para>snow</para></listitem></itemizedlist></para><para>End</para></abstract>"
    assert paragraphs(xml.prose_of(xml.parse(text))) == "H2O:\n\n- ice\n- snow\n\nEnd"


def test_placeholders_are_told_from_values():
    assert all(map(is_placeholder, ["REQUIRED: A name.", "TBD", "Unknown", "N/A", "[none]"]))
    assert not any(map(is_placeholder, ["Unknown soldiers", "Na", "Required reading", "TBDMS"]))
