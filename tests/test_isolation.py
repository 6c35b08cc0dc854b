"""Accounts, sites and the operator write at random. Nobody moves what is not theirs, and nothing unreadable shows."""

import os
import tempfile
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

from pygeoportal.catalog import Catalog
from pygeoportal.errors import ClashError
from pygeoportal.model.access import ANONYMOUS, OPERATOR, Caller
from pygeoportal.model.entry import key_of
from pygeoportal.query.tree import EVERYTHING, Scope
from pygeoportal.settings import Settings
from pygeoportal.web.app import create_app
from support import iso, resource_map, store, sysmeta

ACCOUNTS, SITES = ["ana", "eve"], ["https://one.example/", "https://two.example/"]
WORDS, SERIES = ["otter", "Otter", "heron", "reed"], ["s", "t"]
NAMES = ["a", "b", "c", "d", "e", "f"]
SHORT = f"sha256:{key_of('a')}"
ISO = "http://www.isotc211.org/2005/gmd"
SEARCHES = [
    "/solr/select?q=otter OR heron OR reed&fl=id,score,obsoletedBy,resourceMap,documents,isDocumentedBy&rows=50&omitHeader=true&facet=true&facet.field=keywords",
    "/xml.search.facet?f=json&any=otter",
    "/suggest?q=ot",
    "/?q=oter+heron+reed&f=csv",
]
actors, names = st.sampled_from([*ACCOUNTS, *ACCOUNTS, *SITES, "operator"]), st.sampled_from([*NAMES, "s", SHORT])
texts = st.lists(st.sampled_from(WORDS), min_size=1, max_size=4)
grants = st.lists(
    st.tuples(st.sampled_from(["public", *ACCOUNTS]), st.sampled_from(["read", "read", "write"])), max_size=2
)
relations = st.dictionaries(st.sampled_from(["obsoletes", "obsoletedBy"]), st.sampled_from(NAMES), max_size=1)


class Catalogue(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.catalog = Catalog(Path(self.folder.name), Settings(spatial={"enabled": False}))
        self.client, self.headers = create_app(self.catalog).test_client(), {"": {}}
        for name in ACCOUNTS:
            self.catalog.accounts.add(name, "secret")
            self.headers[name] = {"Authorization": f"Bearer {self.catalog.accounts.issue_token(name)}"}
        self.kept_private = set()

    def teardown(self):
        self.catalog.close()
        self.folder.cleanup()

    @initialize()
    def fill(self):
        self.put("ana", [iso("a", "otter"), sysmeta("a", ISO, holder="ana", seriesId="s")])
        self.put("operator", [iso("b", "heron otter"), sysmeta("c")])
        self.put(SITES[0], [iso("d", "reed otter")])
        self.answers = self.observe()

    @rule(actor=actors, name=names, title=texts, private=st.booleans())
    def send_a_document(self, actor, name, title, private):
        self.step(actor, name, lambda: self.put(actor, [iso(name, " ".join(title), keywords=title)], private))

    @rule(actor=actors, name=names, allow=grants, stated=relations, series=st.sampled_from(["", *SERIES]))
    def send_system_metadata(self, actor, name, allow, stated, series):
        holder = actor if actor in ACCOUNTS else "holder"
        self.step(actor, name, lambda: self.put(actor, [sysmeta(name, ISO, allow, holder, seriesId=series, **stated)]))

    @rule(actor=actors, name=names, metadata=names, data=names, private=st.booleans())
    def send_a_resource_map(self, actor, name, metadata, data, private):
        self.step(actor, name, lambda: self.put(actor, [resource_map(name, metadata, data)], private))

    @rule(actor=actors, name=names)
    def delete(self, actor, name):
        def act():
            if actor in ACCOUNTS:
                self.client.delete(f"/records/{quote(name)}", headers=self.headers[actor])
                return
            with self.catalog.edit() as editor:
                if (facts := editor.find(name)) and actor in ("operator", facts.source):
                    editor.delete(name)

        self.step(actor, name, act)

    @rule(actor=st.sampled_from(ACCOUNTS), name=names, access=st.sampled_from(["public", "private"]))
    def change_access(self, actor, name, access):
        def act():
            answer = self.client.patch(f"/records/{quote(name)}?access={access}", headers=self.headers[actor])
            if answer.status_code == 200 and access == "public":
                self.kept_private.discard(name)

        self.step(actor, name, act)

    @rule(actor=actors, sender=actors, name=st.sampled_from(NAMES))
    def hide_delete_and_send_again(self, actor, sender, name):
        self.send_a_document(actor, name, WORDS[:1], private=True)
        self.delete(actor, name)
        self.send_a_document(sender, name, WORDS[1:], private=False)

    def put(self, actor, documents, private=False):
        if actor in ACCOUNTS:
            for document in documents:
                answer = self.client.post(
                    f"/records{'?access=private' * private}", data=document, headers=self.headers[actor]
                )
                assert answer.status_code < 500
            return
        with suppress(ClashError):
            store(self.catalog, *documents, private=private, source="" if actor == "operator" else actor)

    def entries(self):
        return {entry.id: entry.facts for entry in self.catalog.view(OPERATOR, Scope.ALL).every(EVERYTHING)}

    def observe(self):
        """By who asks and what for, each answer."""
        found = {
            (who, path): self.client.get(path, headers=headers).text
            for who, headers in self.headers.items()
            for path in SEARCHES
        }
        for who, headers in self.headers.items():
            for name in [*NAMES, *SERIES, SHORT]:
                answer = self.client.get(f"/records/{name}?f=json", headers=headers)
                citation = (
                    self.client.get(f"/records/{name}?f=citation", headers=headers).text
                    if answer.status_code == 200
                    else ""
                )
                found[who, name] = answer.json.get("fields", {}), citation
        return found

    def step(self, actor, name, act):
        before, asked = self.entries(), self.answers
        act()
        after, self.answers = self.entries(), self.observe()
        changed = [key for key in asked if asked[key] != self.answers[key]]
        for who, what in changed:
            caller = Caller(who) if who else ANONYMOUS
            readable = any(facts.rules.may_read(caller) for facts in (before.get(name), after.get(name)) if facts)
            assert readable, f"{name}, which {who or 'the public'} may not read, moved {what}"
            if what not in SEARCHES and (victim := before.get(asked[who, what][0].get("id"))):
                # A record that names another as its own version, member or description has chosen to follow it.
                assert may_move(actor, victim) or follows(victim, name, before), (
                    f"{actor} moved {what} by way of {name}"
                )
        self.kept_private |= {name for name, facts in after.items() if facts.visibility == "private"}
        assert not [name for name in self.kept_private if name in after and after[name].rules.is_public]


def may_move(actor, facts):
    return actor in ("operator", facts.source) or (actor in ACCOUNTS and facts.rules.may_write(Caller(actor)))


def follows(facts, name, entries, seen=()):
    """Whether a record's own relations, or those of records with authority over it, lead to a name."""
    stated = [facts.system.obsoletes] if facts.system else []
    stated += [
        *(facts.package.members if facts.package else ()),
        *facts.ties.documented_by,
        *facts.ties.maps,
        facts.ties.successor,
    ]
    for other in entries.values():
        same_series = other.system and facts.system and other.system.series_id == facts.system.series_id != ""
        precedes = other.system and other.system.obsoleted_by == facts.id
        if (precedes or same_series) and stated_with_authority(other, facts):
            stated.append(other.id)
    seen = {*seen, facts.id}
    return name in stated or any(
        follows(entries[one], name, entries, seen) for one in stated if one in entries and one not in seen
    )


def stated_with_authority(facts, target):
    if facts.authority is None:
        return True
    return facts.authority.site == target.source != "" or target.rules.rights_holder in facts.authority.subjects


TestIsolation = Catalogue.TestCase
TestIsolation.settings = settings(
    max_examples=int(os.environ.get("FUZZ", 4)),
    stateful_step_count=20,
    derandomize="FUZZ" not in os.environ,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
    phases=[Phase.generate],
)
