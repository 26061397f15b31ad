"""Every workflow, and who listens to which event. Nothing is wired anywhere else."""

from bot.flows import (
    assignment,
    buying,
    clock,
    crew,
    demob,
    desk,
    engine,
    entrapment,
    extension,
    fatigue,
    fire,
    flight,
    ics209,
    incident,
    negotiation,
    ordering,
    preparedness,
    question,
    requests,
    roster,
    rotation,
    settings,
    team,
    timeline,
)
from bot.ui.workflow import assemble
from workflows.assignment import jobs as assignment_jobs
from workflows.assignment import lengthening as assignment_lengthening
from workflows.assignment.actions import ASSIGNMENT_CHANGED, REASSIGNING
from workflows.clock import actions as clock_actions
from workflows.crew import districts as crew_districts
from workflows.crew import planning as crew_planning
from workflows.desk import duty as desk_duty
from workflows.engine import upkeep
from workflows.engine.approval import chasing as approval_chasing
from workflows.engine.approval import requests as approval_requests
from workflows.engine.people import PERSON_LEFT
from workflows.engine.setup import POLICY_CHANGED
from workflows.entrapment import planning as entrapment_planning
from workflows.extension import changes as extension_changes
from workflows.fire import calls as fire_calls
from workflows.flight import planning as flight_planning
from workflows.ics209 import actions as ics209_actions
from workflows.ics209 import feed as ics209_feed
from workflows.ics209 import merging as ics209_merging
from workflows.ics209 import planning as ics209_planning
from workflows.incident.adding import INCIDENT_CORRECTED
from workflows.incident.changes import INCIDENT_CHANGED
from workflows.incident.closing import INCIDENT_CLOSED, INCIDENT_REOPENED
from workflows.incident.merging import INCIDENTS_MERGING, MERGE_UNDONE
from workflows.negotiation import actions as negotiation_actions
from workflows.negotiation import planning as negotiation_planning
from workflows.preparedness import actions as preparedness_actions
from workflows.preparedness.level import LEVEL_CHANGED
from workflows.requests import planning as request_planning
from workflows.roster.actions import ROSTER_CHANGED, ROSTER_CHANGING
from workflows.rotation import actions as rotation_actions
from workflows.rotation import checks as rotation_checks
from workflows.team import clearance as team_clearance
from workflows.team import planning as team_planning
from workflows.team.days import TEAM_DATES_CHANGED
from workflows.team.orders import ORDER_CHANGED
from workflows.team.teams import TEAM_CHANGED

WORKFLOWS = (
    engine.WORKFLOW,
    assignment.WORKFLOW,
    buying.WORKFLOW,
    clock.WORKFLOW,
    crew.WORKFLOW,
    demob.WORKFLOW,
    desk.WORKFLOW,
    entrapment.WORKFLOW,
    extension.WORKFLOW,
    fatigue.WORKFLOW,
    fire.WORKFLOW,
    flight.WORKFLOW,
    ics209.WORKFLOW,
    incident.WORKFLOW,
    negotiation.WORKFLOW,
    ordering.WORKFLOW,
    preparedness.WORKFLOW,
    question.WORKFLOW,
    requests.WORKFLOW,
    roster.WORKFLOW,
    rotation.WORKFLOW,
    settings.WORKFLOW,
    team.WORKFLOW,
    timeline.WORKFLOW,
)

LISTENERS = (
    POLICY_CHANGED.tells(
        assignment_jobs.follow_policy,
        approval_chasing.follow_policy,
        crew_districts.plan_day,
        crew_planning.follow_policy,
        negotiation_planning.follow_policy,
        desk_duty.keep_digest_coming,
        upkeep.note_policy,
        entrapment_planning.replan_all,
        ics209_planning.follow_policy,
        ics209_feed.follow_policy,
        team_planning.replan_all,
        preparedness_actions.plan_day,
    ),
    PERSON_LEFT.tells(approval_chasing.holder_left),
    INCIDENT_CLOSED.tells(
        assignment_lengthening.refuse_own_close_out,
        request_planning.follow_incident,
        clock_actions.stop_with_incident,
        approval_requests.withdraw_at_close_out,
        entrapment_planning.follow_incident,
        ics209_planning.follow_incident,
        team_planning.follow_incident,
        fire_calls.follow_incident,
        flight_planning.follow_incident,
    ),
    INCIDENT_REOPENED.tells(
        request_planning.follow_incident,
        assignment_jobs.follow_incident,
        clock_actions.follow_incident,
        entrapment_planning.follow_incident,
        ics209_planning.follow_incident,
        team_planning.follow_incident,
        negotiation_actions.follow_incident,
        fire_calls.follow_incident,
        flight_planning.follow_incident,
    ),
    INCIDENT_CHANGED.tells(
        entrapment_planning.follow_incident,
        request_planning.follow_incident,
        assignment_jobs.follow_incident,
        clock_actions.follow_incident,
        team_planning.follow_incident,
        negotiation_actions.follow_incident,
        fire_calls.follow_incident,
        flight_planning.follow_incident,
    ),
    INCIDENTS_MERGING.tells(ics209_merging.follow_merge),
    MERGE_UNDONE.tells(ics209_merging.follow_undo, fire_calls.follow_undone_merge),
    INCIDENT_CORRECTED.tells(ics209_actions.follow_correction),
    LEVEL_CHANGED.tells(assignment_jobs.follow_level),
    ASSIGNMENT_CHANGED.tells(extension_changes.void_requests),
    REASSIGNING.tells(extension_changes.hold_for_concurrence),
    ROSTER_CHANGING.tells(negotiation_actions.hold_to_closing),
    ROSTER_CHANGED.tells(negotiation_actions.follow_roster),
    ORDER_CHANGED.tells(
        team_clearance.follow_order,
        negotiation_actions.follow_order,
        rotation_actions.tell_of_return,
        extension_changes.void_team_request,
    ),
    TEAM_DATES_CHANGED.tells(negotiation_actions.follow_dates, extension_changes.void_team_request),
    TEAM_CHANGED.tells(rotation_checks.refuse_name_of_an_area, negotiation_actions.follow_team),
)

PRODUCT = assemble(WORKFLOWS, LISTENERS)
