import email
import email.policy
from types import SimpleNamespace

import pytest
from aiosmtpd.controller import Controller
from benchmarks.harness import free_port

from pygeoportal.harvest.harvester import Harvester
from pygeoportal.settings import Settings


@pytest.fixture
def mail_server():
    """Starts an SMTP server; gives it, with the `messages` that it has received."""
    started = []

    def start(**options):
        async def receive(_server, _session, envelope):
            server.messages.append(
                (envelope.rcpt_tos, email.message_from_bytes(envelope.content, policy=email.policy.default))
            )
            return "250 OK"

        started.append(
            server := Controller(
                SimpleNamespace(handle_DATA=receive), "127.0.0.1", free_port(), server_hostname="test", **options
            )
        )
        server.messages = []
        server.start()
        return server

    yield start
    for server in started:
        server.stop()


@pytest.fixture
def smtp(mail_server):
    return mail_server()


@pytest.fixture
def options():
    return {}


@pytest.fixture
def settings(smtp, options):
    return Settings(
        harvester={"smtp_server": "127.0.0.1", "smtp_port": smtp.port, "retries": 0, "timeout": 10, **options}
    )


@pytest.fixture
def harvester(catalog):
    return Harvester(catalog)


@pytest.fixture
def harvest(harvester):
    """Registers a site if it is new, with any `selection` and `credentials`, and harvests it; gives the report."""

    def harvest(url, kind="waf", trusted=True, trial=False, contacts="", full=False, **choices):
        known = [site for site in harvester.sites.all() if site.url == url]
        site = known[0] if known else harvester.sites.add(url, kind, [contacts], "2w", "", trusted, **choices)
        return harvester.harvest([site], only_due=False, trial=trial, full=full)[0]

    return harvest
