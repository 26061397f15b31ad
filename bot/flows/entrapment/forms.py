"""The forms that record an event and fill in its report."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from bot.flows.entrapment.cards import readable_reports
from bot.flows.entrapment.emergency import RADIO_AND_911, help_first
from bot.ui.cards import Button, Buttons, Go, Note, Part, Reply, Text
from bot.ui.pickers import inactive_among, incident_choices, incident_option, own_incident
from bot.ui.router import FormFlow, Router
from forms.engine.fields import Field, Here, Moment, Option
from forms.engine.form import Answers, Problem, Step, Values
from forms.engine.times import local_day
from forms.engine.wording import shorten, show_moment
from forms.questions import entrapment as ask
from storage.engine.incident import Incident
from storage.entrapment import EntrapmentSending
from workflows.engine import access
from workflows.engine.act import Act, Refused
from workflows.entrapment import actions, alerts, rights, sending
from workflows.entrapment.policy import EntrapmentPolicy
from workflows.entrapment.rights import open_report
from workflows.entrapment.routes import EntrapmentRoute
from workflows.entrapment.rules import is_ahead

router = Router()
router.menu(
    "Entrapment or fatality",
    EntrapmentRoute.START,
    word="entrapment",
    order=0,
    shown=lambda _: True,
)


@router.form(EntrapmentRoute.START)
class RecordReport(FormFlow):
    form = ask.RECORD

    def __init__(self, act: Act) -> None:
        super().__init__(act)
        if not rights.may_record(act):
            call = act.policy[EntrapmentPolicy].calls[0]
            raise Refused(
                f"{RADIO_AND_911}\nThen phone {call.who}: {call.number} {call.detail}\n"
                "Guests need a role on an incident to record it here. Tell a coordinator."
            )

    def prefill(self) -> Values:
        incident = own_incident(self.act)
        return {ask.FIRE: incident.name if incident else None}

    def zone(self, answers: Answers) -> str:
        return actions.zone_for(self.act, answers.get(ask.FIRE) or "")

    def help_first(self) -> list[Part]:
        return help_first(self.act)

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        earlier = self.act.session.exec(readable_reports(self.act).limit(1)).first()
        return [
            Note("Recording it below alerts the IC and coordinators. Details can come later."),
            Buttons(Button("Earlier reports", EntrapmentRoute.LIST) if earlier else None),
        ]

    def check(self, answers: Answers) -> Iterator[Problem]:
        return _not_ahead(self, answers, ask.WHEN)

    def submit(self, answers: Answers) -> Go:
        kind, fire, when = answers[ask.KIND], answers[ask.FIRE], answers[ask.WHEN]
        report = actions.record(self.act, kind, fire, when, drill=ask.DRILL in answers)
        note = "Recorded. The coordinators are being alerted."
        if report.drill:
            note = "Recorded as a drill. Nobody is paged, and nothing goes to NICC."
        if alerts.is_night_drill(self.act, report):
            note = "Recorded. A drill alerts nobody else at night."
        elif local_day(when, report.zone) != self.act.today(report.zone):
            note += " It's dated before today. If that's wrong, tap Fix a mistake."
        return Go(EntrapmentRoute.SHOW, report.id, note=note)


class _OnReport(FormFlow):
    even_if_withdrawn = False

    def __init__(self, act: Act, report_id: int) -> None:
        super().__init__(act)
        self.report = open_report(act, report_id)
        if not self.even_if_withdrawn:
            rights.require_not_withdrawn(self.report)

    def back_to(self, screen: EntrapmentRoute, note: str) -> Reply:
        """An IC who has just moved the report off their own fire can no longer open it."""
        if rights.may_read(self.act, self.report):
            return Go(screen, self.report.id, note=note)
        return "Saved. The report is no longer on your incident."

    def zone(self, answers: Answers) -> str:
        return self.report.zone

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Text("DRILL", strong=True)] if self.report.drill else []


@router.form(EntrapmentRoute.DETAILS)
class Details(_OnReport):
    """The whole report, or with `part` only that step of it, counted from 1."""

    def __init__(self, act: Act, report_id: int, part: int = 0) -> None:
        super().__init__(act, report_id)
        steps = ask.REPORT.steps[part - 1 : part]
        one_step = [replace(step, when=None) for step in steps]
        self.form = replace(ask.REPORT, steps=one_step, review=False) if steps else ask.REPORT

    def prefill(self) -> Values:
        facts = Answers(self.report.facts)
        return {field: facts.get(field) for field in self.form.fields()}

    def zone(self, answers: Answers) -> str:
        incident = self._incident(answers)
        return incident.zone if incident else self.report.zone

    def check(self, answers: Answers) -> Iterator[Problem]:
        if ask.WHEN in answers:
            yield from _not_ahead(self, answers, ask.WHEN)
            yield from self._moving(answers)
        current, here = Answers(self.report.facts), Here(self.act.now, self.report.zone)
        theirs = current.changes_from(self.prefilled)
        for field in self._changed(answers):
            if field in current and field.key in theirs and current[field] != answers.get(field):
                entered = shorten(field.show(current[field], here), 500)
                told = f"{field.label}: someone has since entered “{entered}”. Yours replaces it."
                yield Problem(told, warning=True)

    def preview(self, answers: Answers) -> list[Part]:
        return self.intro(self.form.steps[0], answers)

    def submit(self, answers: Answers) -> Reply:
        changes = {field.key: answers.stored.get(field.key) for field in self._changed(answers)}
        actions.change_facts(self.act, self.report, changes)
        return self.back_to(EntrapmentRoute.REVIEW, "Saved.")

    def _incident(self, answers: Answers) -> Incident | None:
        fire = answers.get(ask.FIRE)
        if not fire or fire == self.prefilled.get(ask.FIRE):
            fire = Answers(self.report.facts)[ask.FIRE]
        return actions.incident_meant(self.act, self.report, fire)

    def _moving(self, answers: Answers) -> Iterator[Problem]:
        incident, report = self._incident(answers), self.report
        if report.incident_id and incident is None:
            left = self.act.get(Incident, report.incident_id).name
            told = f"No incident has that name. The report leaves {left}, and no IC will have it."
            yield Problem(told, warning=True)
        elif incident and incident.zone != report.zone:
            when = show_moment(answers[ask.WHEN], incident.zone)
            told = f"{incident.name} is in another time zone. There, it happened {when}."
            yield Problem(f"{told} If that's wrong, change When.", warning=True)

    def _changed(self, answers: Answers) -> list[Field[Any]]:
        """Only these are written, so that several people can fill in one report at once."""
        changes = answers.changes_from(self.prefilled)
        asked = (field for fields in self.form.asked(answers).values() for field in fields)
        return [field for field in asked if field.key in changes]


@router.form(EntrapmentRoute.CALL)
class LogCall(_OnReport):
    form = ask.CALL

    def prefill(self) -> Values:
        return {ask.CALLED_AT: self.act.now}

    def check(self, answers: Answers) -> Iterator[Problem]:
        return _not_ahead(self, answers, ask.CALLED_AT)

    def submit(self, answers: Answers) -> Go:
        actions.log_call(self.act, self.report, answers[ask.CALLED], answers[ask.CALLED_AT])
        return Go(EntrapmentRoute.SHOW, self.report.id, note="Call logged.")


@router.form(EntrapmentRoute.ADD)
class AddPeople(_OnReport):
    form = ask.ADD_PEOPLE

    def check(self, answers: Answers) -> Iterator[Problem]:
        return inactive_among(self.act, answers[ask.ADDED], ask.ADDED)

    def submit(self, answers: Answers) -> Go:
        actions.add_people(self.act, self.report, answers[ask.ADDED])
        return Go(EntrapmentRoute.SHOW, self.report.id, note="Added.")


@router.form(EntrapmentRoute.LINK)
class LinkIncident(_OnReport):
    form = ask.LINK

    def prefill(self) -> Values:
        likely = actions.likely_incident(self.act, self.report)
        return {ask.INCIDENT: likely and incident_option(likely)}

    def choices(self, field: Field[Any], search: str, answers: Answers) -> list[Option]:
        return incident_choices(self.act, search)

    def submit(self, answers: Answers) -> Reply:
        incident = self.act.get(Incident, answers[ask.INCIDENT].value)
        access.require_member(self.act, incident.id)
        actions.link_incident(self.act, self.report, incident)
        return self.back_to(EntrapmentRoute.SHOW, "Saved. Check that the time is still right.")


@router.form(EntrapmentRoute.WENT)
class Went(_OnReport):
    form = ask.WENT
    even_if_withdrawn = True

    def __init__(self, act: Act, sending_id: int) -> None:
        self.sending = act.get(EntrapmentSending, sending_id)
        super().__init__(act, self.sending.report_id)
        sending.require_by_hand(act, self.sending)

    def prefill(self) -> Values:
        return {ask.WENT_AT: self.act.now}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        address = self.act.policy[EntrapmentPolicy].mail_to
        return [Text(f"Confirm only after you email it to {address}. This stops the reminders.")]

    def check(self, answers: Answers) -> Iterator[Problem]:
        yield from _not_ahead(self, answers, ask.WENT_AT)
        if is_ahead(self.sending.confirmed_at, answers[ask.WENT_AT]):
            made = show_moment(self.sending.confirmed_at, self.report.zone)
            yield Problem(f"The PDF was not made until {made}.", ask.WENT_AT)

    def submit(self, answers: Answers) -> Go:
        sending.confirm_went(self.act, self.sending, answers[ask.WENT_AT])
        return Go(EntrapmentRoute.SHOW, self.report.id, note="Recorded as sent.")


def _not_ahead(flow: FormFlow, answers: Answers, field: Moment) -> Iterator[Problem]:
    if is_ahead(answers[field], flow.act.now):
        read_as = show_moment(answers[field], flow.zone(answers))
        yield Problem(f"{read_as} has not come yet. Check the day and the time.", field)
