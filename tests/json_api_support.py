"""A paged list for the mock site, with the habits of several servers."""

import json
from dataclasses import dataclass, field
from urllib.parse import parse_qsl, urlencode, urlsplit

from stac_support import encoded


@dataclass
class MockList:
    holder: str
    members: list
    # The parameter by which it pages, and how it names the next page: GET, POST, or not at all.
    position: str = "offset"
    link: str = "GET"
    most: int = 10
    # The ids for which a page throws.
    broken: tuple = ()
    # What its count is off by; None for no count.
    surplus: int | None = 0
    sorts: bool = False
    host: str = ""
    asked: list = field(default_factory=list)
    after_page: object = None

    def __call__(self, request):
        address = urlsplit(request.path)
        given = dict(parse_qsl(address.query)) | json.loads(request.body or "{}")
        self.asked.append(given)
        start, limit = int(given.get(self.position, 0)), min(int(given.get("limit", 10)), self.most)
        members = list(self.members)
        if self.sorts and "sortby" in given:
            if given["sortby"] != "-updated":
                return 400
            members.sort(key=lambda one: one.get("properties", one)["updated"], reverse=True)
        page = members[start : start + limit]
        if any(one["id"] in self.broken for one in page if self.broken):
            return 500
        links, following = [], {self.position: start + limit}
        if start + limit < len(members) and self.link == "GET":
            links = [{"rel": "next", "href": f"{self.host}{address.path}?{urlencode(given | following)}"}]
        elif start + limit < len(members) and self.link == "POST":
            links = [{"rel": "next", "href": address.path, "method": "POST", "body": following, "merge": True}]
        count = {} if self.surplus is None else {"numberMatched": len(members) + self.surplus}
        if self.after_page and "sortby" not in given and limit > 1:
            self.after_page, action = None, self.after_page
            action()
        return encoded({self.holder: page, "links": links, **count})

    def one(self, name):
        return lambda _: next((encoded(one) for one in self.members if one["id"] == name), 404)
