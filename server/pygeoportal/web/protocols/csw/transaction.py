"""Transaction: inserts, updates and deletes, under the permissions of /records. A request is all or nothing."""

from collections import Counter
from collections.abc import Iterable, Mapping

from pygeoportal.errors import ClashError, RequestError, located, quoted
from pygeoportal.formats.amending import amended
from pygeoportal.model.entry import Facts
from pygeoportal.model.text import markup, xml
from pygeoportal.model.text.markup import add, serialised
from pygeoportal.query import patterns
from pygeoportal.query.fields import ID
from pygeoportal.query.tree import Like, Or
from pygeoportal.store.editor import Editor, Outcome
from pygeoportal.store.submission import Submission
from pygeoportal.store.terms import Terms
from pygeoportal.web import context
from pygeoportal.web.protocols.csw.call import Call, type_names
from pygeoportal.web.protocols.csw.checks import check_type_names
from pygeoportal.web.protocols.csw.criteria import Criteria
from pygeoportal.web.protocols.records.uploads import read_upload, replacing
from pygeoportal.web.sign_in import signed_in


def transact(call: Call, criteria: Criteria) -> xml.Element:
    caller = signed_in()
    actions = [] if call.element is None else list(call.element.iterchildren("*"))
    if not actions:
        raise RequestError("a Transaction is posted as XML, and holds an Insert, an Update or a Delete", "request")
    with context.catalog().edit() as editor:
        work = _Work(editor, Terms(caller.name, caller=caller), criteria)
        for action in actions:
            with located(action.get("handle") or xml.local_name(action)):
                work.do(action)
    return transaction_response(call, work.counts, work.inserted)


def transaction_response(call: Call, counts: Mapping[str, int], inserted: Iterable[tuple[str, str]]) -> xml.Element:
    """`inserted` are pairs of an identifier and the handle of its action."""
    csw = call.prefix
    response = markup.new_root(f"{csw}:TransactionResponse", csw, "dc", version=call.version)
    summary = add(response, f"{csw}:TransactionSummary", requestId=call.get("requestid") or None)
    for name in ("Inserted", "Updated", "Deleted"):
        add(summary, f"{csw}:total{name}", counts.get(name, 0))
    results: dict[str, xml.Element] = {}
    view = context.view()
    for identifier, handle in inserted:
        if handle not in results:
            results[handle] = add(response, f"{csw}:InsertResult", handleRef=handle or None)
        brief, entry = add(results[handle], f"{csw}:BriefRecord"), view.find(identifier)
        add(brief, "dc:identifier", identifier)
        add(brief, "dc:title", entry.record.title if entry else "")
    return response


class _Work:
    def __init__(self, editor: Editor, terms: Terms, criteria: Criteria) -> None:
        self._editor, self._terms, self._criteria = editor, terms, criteria
        self._view = context.view()
        self.counts: Counter[str] = Counter()
        self.inserted: list[tuple[str, str]] = []

    def do(self, action: xml.Element) -> None:
        match xml.local_name(action):
            case "Insert":
                for submission in self._documents(action):
                    self._insert(submission, action.get("handle", ""))
            case "Update" if xml.find(action, "RecordProperty") is not None:
                if len(xml.find_all(action, "RecordProperty|Constraint")) < len(xml.find_all(action, "*")):
                    raise RequestError("it holds either a record or RecordProperty elements, not both")
                for facts in self._matches(action):
                    self._amend(facts, xml.find_all(action, "RecordProperty"))
            case "Update":
                self._replace(action)
            case "Delete":
                check_type_names(type_names(action, "typeName"), "typename")
                for facts in self._matches(action):
                    self._editor.delete(facts.id, signed_in())
                    self.counts["Deleted"] += 1
            case other:
                raise RequestError(f"a Transaction cannot hold {quoted(other)}")

    def _documents(self, action: xml.Element) -> list[Submission]:
        documents = [part for part in action.iterchildren("*") if xml.local_name(part) != "Constraint"]
        if not documents:
            raise RequestError("there is no record in it")
        return [found for document in documents for found in read_upload(serialised(document))]

    def _insert(self, submission: Submission, handle: str) -> None:
        facts, outcome = self._editor.put(submission, self._terms)
        if outcome is not Outcome.ADDED:
            raise ClashError(f"the record {quoted(facts.id)} exists already; use Update")
        self.inserted.append((facts.id, handle))
        self.counts["Inserted"] += 1

    def _replace(self, action: xml.Element) -> None:
        allowed = None if xml.find(action, "Constraint") is None else {facts.id for facts in self._matches(action)}
        for submission in self._documents(action):
            if allowed is not None and submission.id not in allowed:
                raise RequestError(f"the Constraint does not match a record {quoted(submission.id)}")
            self._update(submission.id, submission)

    def _update(self, identifier: str, submission: Submission) -> None:
        self._editor.put(replacing(self._editor.require(identifier, signed_in()), submission), self._terms)
        self.counts["Updated"] += 1

    def _amend(self, facts: Facts, properties: list[xml.Element]) -> None:
        content = self._editor.content(facts)
        for part in properties:
            name, value = xml.first_text(part, "Name"), xml.first_text(part, "Value")
            content = amended(content, name, value, context.catalog().reader)
        self._update(facts.id, read_upload(content)[0])

    def _matches(self, action: xml.Element) -> list[Facts]:
        constraints = xml.find_all(action, "Constraint")
        if not constraints:
            raise RequestError("it needs a Constraint", code="MissingParameterValue")
        if len(constraints) > 1:
            raise RequestError("it cannot hold more than one Constraint")
        query = self._criteria.constraint(constraints[0])
        tests = query.parts if isinstance(query, Or) else (query,)
        exact = [test for test in tests if isinstance(test, Like) and test.field is ID and test.match_case]
        # The index does not yet hold what this request has inserted, but an identifier finds that too.
        names = [test.pattern for test in exact if not patterns.has_wildcards(test.pattern)]
        if len(names) < len(tests):
            names += [entry.id for entry in self._view.every(query)]
        found = map(self._editor.find, dict.fromkeys(names))
        return [facts for facts in found if facts and facts.listed and facts.rules.may_read(signed_in())]
