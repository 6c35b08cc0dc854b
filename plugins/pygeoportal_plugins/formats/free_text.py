"""Facts that FGDC and EML leave to free text: addresses, DOIs, sizes and who paid."""

import re
from urllib.parse import unquote

from pygeoportal.plugin import Draft, Funding
from pygeoportal.plugin.codes import doi_url, read_doi
from pygeoportal.plugin.text import clean, distinct, fold, is_placeholder, quoted

_DOI = re.compile(r"(?<![\d.])10\.\d{4,9}/[^\s\"]+")
_ADDRESS = re.compile(r"\b(?:(?:https?|s?ftps?|s3)://|www\.[\w-]+\.|doi:\s*(?=10\.))[^\s<>\"]+", re.I)
# Few endings, so that the name of a file is not taken for a host.
_HOST = re.compile(r"(?:[a-z0-9-]+\.)+(?:gov|edu|org|com|net|mil|int|us|ca|uk|au|eu)(?:/\S*)?", re.I)
_PAGE = re.compile(r"https?://[^/?]+/?(?:#.*)?|[^?#]+\.[sx]?html?(?:#.*)?", re.I)
_NUMBER = re.compile(r"(\d{1,3}(?:,\d{3}){1,5}(?:\.\d+)?|\d{0,18}\.?\d{1,30})\s*([a-z]*)\.?", re.I)
_SIZE_UNIT = re.compile(r"(?:(k|m|g|t)(?:i|ilo|ega|iga|era|ibi|ebi)?)?(?:b|bytes?)")
_FUNDED_BY = re.compile(
    r"(?:\b(?i:funded|financed|(?:funding|funds|financial support)\b[^.]{0,80}?\bprovided)"
    r"|\b(?i:work|research|study|project)\b[^.]{0,40}?\bsupported"
    r"|\bsupported(?=.{0,150}\b(?i:grant|award)))(?: in part)? (?:by|through|from) "
)
_FUNDER = re.compile(r"(?:the )?([A-Z].{1,150}?)(?: (?:under|via|through|grants?|awards?)\b|[,;]| \(Grant|\.?$)")
_SENTENCE_END = re.compile(r"(?<=[a-z0-9)]{3}\.)(?<!Dept\.)(?<!Univ\.) (?=[A-Z])")
_AWARD = r"(?:[A-Z]{2,5}[- ]?)?\d[\d-]{3,}\d"
_FUNDER_AND_AWARD = re.compile(rf"(.+?)[,:]? (?:(?i:award|grant|project)(?i: number| no\.)?:? )?#?({_AWARD})")
_LONGEST_FUNDER = 120
_FEWEST_TITLE_WORDS = 3


def addresses_in(text: str) -> list[str]:
    """The addresses in a text, each with its scheme."""
    if doi := read_doi(text):
        return [text if text.startswith("http") else doi_url(doi)]
    found = [text] if _HOST.fullmatch(text) else _ADDRESS.findall(text)
    return distinct(_with_scheme(address if address == text else _trimmed(address)) for address in found)


def _with_scheme(address: str) -> str:
    return address if "://" in address[:9] else doi_url(read_doi(address)) or f"http://{address}"


def _trimmed(word: str) -> str:
    """Without the punctuation of the sentence around it."""
    word = word.rstrip(".,;")
    for opening, closing in ("()", "[]", "<>", "{}"):
        if word.count(closing) > word.count(opening):
            word = word.rpartition(closing)[0]
    return word.rstrip(".,;")


def is_page(address: str) -> bool:
    """Whether it plainly leads to a web page, and not to a file of data."""
    return bool(_PAGE.fullmatch(address) or read_doi(address))


def dois_in(text: str) -> list[str]:
    return distinct(read_doi(_trimmed(found)) for found in _DOI.findall(unquote(text)))


def doi_cited_with(title: str, text: str) -> str:
    """The DOI in a text that is nothing else, or that ends a citation of the work with this title."""
    if doi := read_doi(text):
        return doi
    wanted, start = _words(title), 0
    if len(wanted.split()) >= _FEWEST_TITLE_WORDS:
        for found in _DOI.finditer(text):
            # A citation is short, so a title far before the DOI belongs to another.
            if wanted in _words(text[max(start, found.start() - len(title) - 250) : found.start()]):
                return read_doi(_trimmed(found[0]))
            start = found.end()
    return ""


def _words(text: str) -> str:
    return " ".join(re.findall(r"\w+", fold(text)))


def read_size(draft: Draft, text: str, unit: str) -> int | None:
    """In bytes. A unit in the text beats the one given."""
    if not text or is_placeholder(text):
        return None
    number = _NUMBER.fullmatch(text)
    written = (number[2] or unit if number else "").lower()
    if not (number and (prefix := _SIZE_UNIT.fullmatch(written))):
        draft.warn(f"the size {quoted(text)} in {quoted(unit)} is no readable size of a file")
        return None
    base = 1024 if re.search("ib|bi", written) else 1000
    size: int = round(float(number[1].replace(",", "")) * base ** " kmgt".index(prefix[1] or " "))
    # Forms put a zero where the size is not known, and no file is as large as 64 bits can count.
    return size if 0 < size < 2**63 else None


def funding_in(text: str) -> list[Funding]:
    """From each sentence that plainly says who paid. The sentence is kept as the title."""
    found = []
    for sentence in _SENTENCE_END.split(clean(text)):
        said = _FUNDED_BY.search(sentence)
        if said and not re.search(r"\b(?:not?|never)\b", sentence[: said.end()], re.I):
            funder = _FUNDER.match(sentence, said.end())
            awards = (
                re.findall(rf"(?<![\w-])(?!\d{{4}}-\d\d-\d\d\b){_AWARD}", sentence)
                if re.search("(?i)grant|award|agree", sentence)
                else []
            )
            found.append(Funding(funder[1] if funder else "", awards[0] if len(awards) == 1 else "", sentence))
    return found


def read_funding(text: str) -> list[Funding]:
    """A text that is known to be about funding: a statement, or a funder's name with or without an award's number."""
    if not (text := clean(text)) or is_placeholder(text):
        return []
    if stated := funding_in(text):
        return stated
    if len(text) > _LONGEST_FUNDER:
        return [Funding(title=text)]
    if re.fullmatch(_AWARD, text):
        return [Funding(award=text)]
    return [Funding(*parts.groups()) if (parts := _FUNDER_AND_AWARD.fullmatch(text)) else Funding(text)]
