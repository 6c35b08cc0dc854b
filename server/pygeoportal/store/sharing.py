"""The grants by which a record is shared beyond, or short of, what its rules state."""

from pygeoportal import limits
from pygeoportal.errors import RequestError, quoted
from pygeoportal.model.access import AUTHENTICATED, PUBLIC, Grants, Permission, is_subject
from pygeoportal.model.entry import Facts


def granted(facts: Facts, subject: str, permission: Permission | None) -> Grants:
    """An entry's grants, with this one."""
    if not is_subject(subject) or (subject != AUTHENTICATED and subject.lower() in (PUBLIC, AUTHENTICATED.lower())):
        advice = f": {PUBLIC} can only read, and all who sign in are {AUTHENTICATED}" if is_subject(subject) else ""
        raise RequestError(f"a record cannot be shared so with {quoted(subject)}{advice}", "subject")
    if subject == facts.rules.rights_holder:
        raise RequestError(
            f"{quoted(subject)} holds the rights to {quoted(facts.id)}, and has every permission", "subject"
        )
    if permission is None and subject not in facts.rules.permissions():
        raise RequestError(f"{quoted(facts.id)} is not shared with {quoted(subject)}", "subject")
    grants = facts.grants | {subject: permission}
    # Only what the rules state need be withheld.
    if permission is None and subject not in facts.stated_rules.permissions():
        del grants[subject]
    if len(grants) > limits.SHARED_SUBJECTS:
        raise RequestError(f"that is more than the limit of {limits.SHARED_SUBJECTS} subjects; use a group", "subject")
    return grants
