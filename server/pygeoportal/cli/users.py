"""The commands for accounts and tokens."""

import getpass
import sys
from argparse import BooleanOptionalAction, Namespace

from pygeoportal.cli.common import DONE, Commands, open_catalog
from pygeoportal.errors import ConfigurationError, NotFoundError, quoted
from pygeoportal.harvest.ownership import disown_suspended
from pygeoportal.model.time import moments


def register(commands: Commands) -> None:
    group = commands.group("user", "Manage accounts and tokens.")
    named = {run.__name__: group.add(run.__name__, run) for run in (add, change, remove, token, revoke)}
    group.add("list", show)
    for parser in named.values():
        parser.add_argument("name", metavar="NAME")
    for parser in (named["add"], named["change"]):
        parser.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
        parser.add_argument("--admin", action=BooleanOptionalAction, help="may read and change everything")
        parser.add_argument("--group", action="append", metavar="G", help="may be repeated")
    named["token"].add_argument("--label", default="", help="what the token is for")
    named["revoke"].add_argument("token", nargs="?", metavar="TOKEN", help="a token or its id; default: all")


def add(options: Namespace) -> int:
    """Create an account."""
    if not (options.password_stdin or sys.stdin.isatty()):
        raise ConfigurationError("give the password on standard input, with --password-stdin")
    password = _piped_password() if options.password_stdin else getpass.getpass()
    with open_catalog(options, create=True) as catalog:
        # An earlier release, or a removal that was cut short, may have left them to this name.
        disown_suspended(catalog, options.name)
        catalog.accounts.add(options.name, password, bool(options.admin), options.group or ())
    print(f"added {options.name}")
    return DONE


def change(options: Namespace) -> int:
    """Set an account's password, whether it is an administrator's, or all of its groups (--group "" for none)."""
    groups = options.group and [group for group in options.group if group]
    with open_catalog(options) as catalog:
        catalog.accounts.change(
            options.name, _piped_password() if options.password_stdin else None, options.admin, groups
        )
        remark = "; its next sign-in sets again what its provider decides" * catalog.accounts.is_outside(options.name)
    print(f"changed {options.name}{remark}")
    return DONE


def remove(options: Namespace) -> int:
    """Remove an account and its tokens. Its records stay, and its harvest sites are suspended."""
    with open_catalog(options) as catalog:
        catalog.accounts.remove(options.name)
        suspended = disown_suspended(catalog, options.name)
    print(f"removed {options.name}", *(site.suspension for site in suspended), sep="\n")
    return DONE


def token(options: Namespace) -> int:
    """Print a new bearer token. It cannot be shown again."""
    with open_catalog(options) as catalog:
        print(catalog.accounts.issue_token(options.name, options.label))
    return DONE


def revoke(options: Namespace) -> int:
    """Revoke one of a user's tokens, or all of them and their sessions."""
    with open_catalog(options) as catalog:
        count = catalog.accounts.revoke(options.name, options.token)
    if options.token and not count:
        raise NotFoundError(f"{quoted(options.name)} has no such token")
    print(f"{count} revoked")
    return DONE


def show(options: Namespace) -> int:
    """List accounts and their tokens."""
    with open_catalog(options) as catalog:
        for user in catalog.accounts.everyone():
            print(user.name, *["(administrator)"] * user.admin, *(f"+{group}" for group in user.groups))
            for found in catalog.accounts.tokens(user.name):
                print(f"  token {found.id} {moments.iso_seconds(found.created)} {found.label}")
    return DONE


def _piped_password() -> str:
    return sys.stdin.readline().rstrip("\r\n")
