"""A CSW and an OAI-PMH repository for `mock_site`, which can be made to misbehave."""

import re
from urllib.parse import parse_qsl, urlsplit

from support import iso

CSW = "http://www.opengis.net/cat/csw/2.0.2"
GMD = "http://www.isotc211.org/2005/gmd"
OWS = 'xmlns:ows="http://www.opengis.net/ows" xmlns:xlink="http://www.w3.org/1999/xlink"'
DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dct="http://purl.org/dc/terms/"'


def numbered(count, **more):
    return {f"r{n:02}": iso(f"r{n:02}", f"Record {n}", **more).decode() for n in range(1, count + 1)}


def exception_report(text):
    inner = f"<ows:Exception><ows:ExceptionText>{text}</ows:ExceptionText></ows:Exception>"
    return f"<ows:ExceptionReport {OWS}>{inner}</ows:ExceptionReport>".encode()


def with_status(request, status, body):
    request.send_response(status)
    request.send_header("Content-Length", len(body))
    request.end_headers()
    request.wfile.write(body)


class MockCsw:
    """`records` are by identifier. `before_page` may change them, or give an answer in place of the page's."""

    def __init__(self, records, addresses=None, schema=GMD, most=10):
        self.records, self.addresses, self.schema, self.most = records, addresses or {}, schema, most
        self.before_page, self.unserved, self.asked = lambda start, names: None, set(), []

    def __call__(self, request):
        given = {name.lower(): value for name, value in parse_qsl(urlsplit(request.path).query)}
        body = request.body.decode()
        given |= {name.lower(): value for name, value in re.findall(r'(\w+)="([^"]*)"', body)}
        given |= {name.lower(): value for name, value in re.findall(r"<\w+:(Id|ElementSetName|Literal)>([^<]*)", body)}
        operation = given.get("request") or re.search(r"<\w+:(Get\w+)", body)[1]
        self.asked.append(operation)
        return getattr(self, f"_{operation}")(given)

    def _GetCapabilities(self, _):
        ways = "".join(f'<ows:{method} xlink:href="{url}"/>' for method, url in self.addresses.items())
        schemas = f'<ows:Parameter name="outputSchema"><ows:Value>{self.schema}</ows:Value></ows:Parameter>'
        operations = "".join(
            f'<ows:Operation name="{name}"><ows:DCP><ows:HTTP>{ways}</ows:HTTP></ows:DCP>{schemas}</ows:Operation>'
            for name in ("GetRecords", "GetRecordById")
        )
        title = "<ows:ServiceIdentification><ows:Title>Mock</ows:Title></ows:ServiceIdentification>"
        inner = f"{title}<ows:OperationsMetadata>{operations}</ows:OperationsMetadata>"
        return f'<Capabilities xmlns="{CSW}" {OWS} updateSequence="1">{inner}</Capabilities>'.encode()

    def _GetRecords(self, given):
        start, size = int(given.get("startposition", 1)), min(int(given.get("maxrecords", 10)), self.most)

        def matching():
            return sorted(name for name in self.records if given.get("literal", name) == name)

        is_brief = given["elementsetname"] == "brief"
        if not is_brief and (answer := self.before_page(start, matching()[start - 1 :][:size])) is not None:
            return answer
        names = [name for name in matching()[start - 1 :][:size] if name not in self.unserved]
        brief = f"<BriefRecord {DC}><dc:identifier>{{}}</dc:identifier></BriefRecord>"
        records = "".join(brief.format(name) if is_brief else self.records[name] for name in names)
        results = f'<SearchResults numberOfRecordsMatched="{len(matching())}">{records}</SearchResults>'
        return f'<GetRecordsResponse xmlns="{CSW}">{results}</GetRecordsResponse>'.encode()

    def _GetRecordById(self, given):
        return (
            f'<GetRecordByIdResponse xmlns="{CSW}">{self.records.get(given["id"], "")}</GetRecordByIdResponse>'.encode()
        )


class MockRepository:
    """`records` are by the header's identifier. Only those in `changed` are listed for a `from`."""

    def __init__(self, records, deletions="no", size=3, base_url=""):
        self.records, self.deletions, self.size, self.base_url = records, deletions, size, base_url
        self.changed, self.sets, self.asked = set(), {}, []
        self.before_answer = lambda request, given, names: None

    def __call__(self, request):
        self.asked.append(given := dict(parse_qsl(urlsplit(request.path).query)))
        verb, (start, since, name) = given["verb"], given.get("resumptionToken", "0,,").split(",")
        start, since, name = int(start), given.get("from", since), given.get("set", name)
        listed = [
            one for one in self.records if (not since or one in self.changed) and name in ("", self.sets.get(one))
        ]
        names = listed[start:][: self.size] if verb in ("ListRecords", "ListIdentifiers") else []
        names = [given["identifier"]] if given.get("identifier") in self.records else names
        if (answer := self.before_answer(request, given, names)) is not None:
            return answer or None
        if verb == "Identify":
            inner = f"<repositoryName>Mock</repositoryName><baseURL>{self.base_url}</baseURL>"
            return self.answer(f"<Identify>{inner}<deletedRecord>{self.deletions}</deletedRecord></Identify>")
        if verb == "ListMetadataFormats":
            return self.answer("<ListMetadataFormats/>")
        if not names:
            return self.answer(f'<error code="{"idDoesNotExist" if verb == "GetRecord" else "noRecordsMatch"}"/>')
        inner = "".join(self._entry(one, verb != "ListIdentifiers") for one in names)
        token = f"{start + self.size},{since},{name}" if start + self.size < len(listed) else ""
        inner += f'<resumptionToken completeListSize="{len(listed)}">{token}</resumptionToken>' * (verb != "GetRecord")
        return self.answer(f"<{verb}>{inner}</{verb}>")

    def _entry(self, name, is_whole):
        member = f"<setSpec>{self.sets[name]}</setSpec>" if name in self.sets else ""
        header = f"<header><identifier>{name}</identifier><datestamp>2020-01-01</datestamp>{member}</header>"
        return f"<record>{header}<metadata>{self.records[name]}</metadata></record>" if is_whole else header

    @staticmethod
    def answer(inner):
        date = "<responseDate>2026-01-02T03:04:05Z</responseDate>"
        return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">{date}{inner}</OAI-PMH>'.encode()
