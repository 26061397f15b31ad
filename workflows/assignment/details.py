"""What is known of one resource's assignment, whether typed in a form or read from a sheet."""

from dataclasses import dataclass

from forms.engine.errors import BadInput
from forms.engine.wording import listed, shorten, show_day
from forms.tables import fold
from workflows.assignment.policy import AssignmentPolicy
from workflows.assignment.rules import Terms


@dataclass(frozen=True)
class Details:
    name: str
    terms: Terms
    # person, crew, equipment or aircraft
    kind: str = "person"
    position: str = ""
    request_number: str = ""
    employment: str = ""
    home_unit: str = ""
    workdays: tuple[str, ...] = ()
    # The person in Slack. For a crew or equipment, its leader, who may be just a name.
    person_id: str | None = None
    leader_name: str = ""
    supervisor_id: str | None = None
    supervisor_name: str = ""
    staging: bool = False
    # None when nobody has said.
    out_of_area: bool | None = None
    # A check-in sheet says that the resource has already been released.
    released: bool = False

    def summary(self) -> str:
        """One line of a sheet's preview."""
        terms = self.terms
        span = f"{show_day(terms.first_day)} to {show_day(terms.day(terms.days))}"
        marks = {
            self.kind: self.kind != "person",
            "remote": terms.remote,
            "released": self.released,
            "in Slack": self.person_id,
        }
        return ", ".join([f"{shorten(self.name, 40)}: {span}", *filter(marks.get, marks)])


def read_agency(text: str, policy: AssignmentPolicy) -> str:
    """The policy's key for an agency as people write it, or blank for blank."""
    if not text:
        return ""
    for key, agency in policy.agencies.items():
        if fold(text) in map(fold, (key, agency.name, *agency.also)):
            return key
    known = listed(list(policy.agencies), "or")
    raise BadInput(f"The agency “{shorten(text, 40)}” is not one of {known}.")
