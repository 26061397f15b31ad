"""Turning what a reader or a rule objects to into a refusal beside the field at fault."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from forms.engine.errors import BadInput
from forms.engine.fields import Field
from forms.engine.form import Problem
from workflows.engine.act import Refused


@contextmanager
def beside(field: Field[Any]) -> Iterator[None]:
    try:
        yield
    except (BadInput, Refused) as error:
        raise Refused(str(error), field) from None


def enforce(problems: Iterable[Problem]) -> None:
    """The action's own check of what its form has already shown. Warnings pass."""
    for problem in problems:
        if not problem.warning:
            raise Refused(problem.message, problem.field)
