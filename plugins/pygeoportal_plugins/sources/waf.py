"""A web folder: pages of links to XML files, and to the folders below."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from urllib.parse import urljoin, urlsplit

from lxml import etree, html

from pygeoportal import limits
from pygeoportal.model.encoding import decode
from pygeoportal.plugin import DocumentError, HarvestError, Item, Source


class WebFolder(Source):
    title = "Web folder"

    def items(self) -> Iterator[Item]:
        pending, seen, top = deque([self.url]), {self.url}, ""
        while pending:
            page = self.fetcher.get(pending.popleft())
            top = top or urljoin(page.url, ".")
            seen.add(page.url)
            for url in _links(page.content, page.url):
                parts = urlsplit(url)
                if parts.path.lower().endswith(".xml"):
                    # By its path within the folder, it keeps its record if the site moves to https.
                    yield Item(url.removeprefix(top), url)
                elif (
                    url.startswith(top)
                    and url != top
                    and parts.path.endswith("/")
                    and not parts.query
                    and url not in seen
                ):
                    if len(seen) > limits.SITE_FOLDERS or url.removeprefix(top).count("/") > limits.FOLDER_DEPTH:
                        raise HarvestError(
                            "its folders are too many or too deep", "Look for a link that leads in a circle.", url
                        )
                    seen.add(url)
                    pending.append(url)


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
