"""The center as every part of the scenario finds it: set up, with two fires and their staff."""

from collections.abc import Mapping, Sequence

from bot.sandbox.cast import ZONE, Cast
from storage.engine.incident import Incident, IncidentRole, Role
from workflows.engine.act import Act
from workflows.engine.setup import set_up


def set_the_scene(admin: Act, area: str, people: Mapping[str, str], dispatch: str) -> Cast:
    admin.setup.settings = {"workflows.crew": True}
    set_up(admin, area, ZONE, [people["coordinator"], people["night_coordinator"]], dispatch)

    def fire(name: str, number: str, zone: str, roles: Mapping[Role, Sequence[str]]) -> int:
        incident = admin.add(Incident(name=name, number=number, zone=zone))
        for role, keys in roles.items():
            for key in keys:
                admin.add(IncidentRole(incident_id=incident.id, role=role, person_id=people[key]))
        return incident.id

    staff = {
        Role.IC: ["ic"],
        Role.SECTION_CHIEF: ["operations", "planning"],
        Role.FILER: ["planning"],
        Role.AGENCY_ADMINISTRATOR: ["agency_administrator"],
        Role.STAFF: ["division", "engine_boss"],
    }
    # The unit identifiers are made up, so that no real export can match these fires.
    cedar = fire("Cedar Bench", "2026-UTXMP-000412", ZONE, staff)
    alkali = fire(
        "Alkali Flat", "2026-NVXMP-000187", "America/Los_Angeles", {Role.IC: ["south_duty_officer"]}
    )
    return Cast(**people, dispatch=dispatch, cedar_bench=cedar, alkali_flat=alkali)
