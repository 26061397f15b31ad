"""One form for any group of settings, and the one that resets them."""

from collections.abc import Iterator

from bot.ui.cards import Go, Note, Part
from bot.ui.pickers import inactive_among
from bot.ui.router import FormFlow, Router
from bot.ui.workflow import product_of
from forms.engine.errors import BadInput
from forms.engine.fields import Choices, User
from forms.engine.form import Answers, Form, Problem, Step, Values
from workflows.engine.act import Act, Refused
from workflows.engine.policy import Policy, WrongSetting
from workflows.settings import actions, shapes, table
from workflows.settings.routes import SettingsRoute

router = Router()


def groups_of(act: Act) -> list[shapes.Group]:
    return table.groups(act.policy, product_of(act).switches)


def problems_in(act: Act, group: shapes.Group, policy: Policy) -> Iterator[Problem]:
    """By the checks that a policy file must pass, and then by the group's own."""
    sections = {key.partition(".")[0] for key in group.keys}
    try:
        product_of(act).check(policy.as_written(), sections)
    except BadInput as error:
        key, cause = (error.key, error.cause) if isinstance(error, WrongSetting) else ("", error)
        fields = [each.field for each in group.settings]
        field = next((each for each in fields if key.startswith(each.key)), fields[0])
        yield Problem(f"That won't work: {cause}.", field)
    else:
        yield from group.check(policy, act.policy_in_files)
        for each in group.settings:
            if isinstance(each.field, User) and (person_id := each.answer(policy)):
                yield from inactive_among(act, [person_id], each.field)


@router.form(SettingsRoute.CHANGE)
class Change(FormFlow):
    def __init__(self, act: Act, name: str) -> None:
        super().__init__(act)
        actions.require_admin(act)
        if not (group := next((each for each in groups_of(act) if each.name == name), None)):
            raise Refused("Those settings aren't in use here. See /mobdesk settings.")
        self.group = group
        step = Step(group.title, [each.field for each in group.settings])
        self.form = Form(group.title, [step], "Save", review=False)

    def prefill(self) -> Values:
        return {each.field: each.answer(self.act.policy) for each in self.group.settings}

    def intro(self, step: Step, answers: Answers) -> list[Part]:
        return [Note(self.group.about)]

    def check(self, answers: Answers) -> Iterator[Problem]:
        settings = actions.with_changes(self.act, self._changes(answers))
        return problems_in(self.act, self.group, self.act.policy_in_files.with_settings(settings))

    def submit(self, answers: Answers) -> Go:
        return Go(
            SettingsRoute.SHOW, note=actions.change(self.act, self.group, self._changes(answers))
        )

    def _changes(self, answers: Answers) -> shapes.Values:
        """Only what this admin changed, so that two don't undo each other."""
        return {
            key: value
            for each in self.group.settings
            for key, value in each.values(answers).items()
            if value != each.values(self.prefilled)[key]
        }


@router.form(SettingsRoute.RESET)
class Reset(FormFlow):
    def __init__(self, act: Act) -> None:
        super().__init__(act)
        actions.require_admin(act)
        self.changed = actions.changed_groups(act, groups_of(act))
        if not self.changed:
            raise Refused("Nothing has been changed in Slack, so there is nothing to reset.")
        hint = "They go back to your area's rules, or to your policy file if you have one."
        self.which = Choices("which", "Reset", {g.name: g.title for g in self.changed}, hint=hint)
        self.form = Form("Reset settings", [Step("Reset", [self.which])], "Reset", review=False)

    def submit(self, answers: Answers) -> Go:
        chosen = [group for group in self.changed if group.name in answers[self.which]]
        return Go(SettingsRoute.SHOW, note=actions.reset(self.act, chosen))
