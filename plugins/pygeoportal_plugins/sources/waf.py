"""A web folder: pages of links to XML files, and to the folders below."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import urljoin, urlsplit

from lxml import etree, html

from pygeoportal.plugin import DocumentError, HarvestError, Item, Source, limits
from pygeoportal.plugin.text import decode

_SYSTEM = ".sysmeta.xml"


class WebFolder(Source):
    title = "Web folder"
    mixed = True

    def items(self) -> Iterator[Item]:
        pending, seen, top = deque([self.url]), {self.url}, ""
        while pending:
            folder = pending.popleft()
            try:
                page = self.fetcher.get(folder)
                links = list(_links(page.content, page.url))
            except HarvestError as error:
                # One closed folder must not hide the others.
                self.unread[folder] = error
                continue
            top = top or urljoin(page.url, ".")
            seen.add(page.url)
            yield from _documents(links, top)
            for url in links:
                if url.startswith(top) and url != top and url.endswith("/") and "?" not in url and url not in seen:
                    if len(seen) > limits.SITE_FOLDERS or url.removeprefix(top).count("/") > limits.FOLDER_DEPTH:
                        advice = "Look for a link that leads in a circle."
                        raise HarvestError("its folders are too many or too deep", advice, url)
                    seen.add(url)
                    pending.append(url)
        if self.unread:
            raise next(iter(self.unread.values()))


def _documents(links: list[str], top: str) -> Iterator[Item]:
    """Each `NAME.sysmeta.xml` goes with its `NAME.xml`."""
    files = dict.fromkeys(url for url in links if urlsplit(url).path.lower().endswith(".xml"))
    paired = {url: beside for url in files if (beside := url[:-4] + _SYSTEM) in files}
    for url in sorted(files.keys() - paired.values()):
        # By its path within the folder, it keeps its record if the site moves to https.
        yield Item(url.removeprefix(top), url, system_url=paired.get(url, ""))


def _links(content: bytes, url: str) -> Iterator[str]:
    try:
        page = html.fromstring(decode(content)[0].encode(), parser=html.HTMLParser(encoding="utf-8", huge_tree=True))
    except (etree.LxmlError, DocumentError) as error:
        raise HarvestError(
            f"the page cannot be read: {error}", "Give the address of a folder's listing.", url
        ) from error
    bases = [element.get("href", "") for element in page.iter("base")]
    for anchor in page.iter("a"):
        with suppress(ValueError):
            yield urljoin(urljoin(url, "".join(bases[:1])), anchor.get("href", "").strip()).partition("#")[0]
