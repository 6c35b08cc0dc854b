import pytest

from pygeoportal.model.values.people import split_name


@pytest.mark.parametrize(("name", "given", "surname"), [
    ("Ana M. Ruiz", "Ana M.", "Ruiz"),
    ("Ruiz Soto, Ana", "Ana", "Ruiz Soto"),
    ("Piet van der Berg", "Piet", "van der Berg"),
    ("Sam Hill, Jr.", "Sam", "Hill"),
    ("Suharto", "", "Suharto"),
    ("", "", ""),
])  # fmt: skip
def test_a_name_is_parted_at_its_surname(name, given, surname):
    assert split_name(name) == (given, surname)


def test_a_stated_surname_decides():
    assert split_name("Ana Ruiz Soto", ["Soto", "Ruiz Soto", "to"]) == ("Ana", "Ruiz Soto")
