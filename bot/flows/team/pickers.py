"""Teams, as a form offers them."""

from sqlmodel.sql.expression import SelectOfScalar

from bot.ui.pickers import MOST_CHOICES
from forms.engine.fields import Option
from storage.team import Team
from workflows.engine.act import Act


def team_option(team: Team) -> Option:
    return Option(str(team.id), team.name)


def team_choices(act: Act, query: SelectOfScalar[Team]) -> list[Option]:
    return [team_option(team) for team in act.session.exec(query.limit(MOST_CHOICES))]
