"""How a file's columns were taken, for its preview or its `check`."""

from collections.abc import Sequence
from dataclasses import dataclass

from forms.engine.wording import listed_briefly

_MOST_IGNORED_SHOWN = 12


@dataclass(frozen=True)
class ColumnReport:
    """`used` and `ignored` are spelled as in the file. `assumed` has a sentence for each gap."""

    used: Sequence[str] = ()
    ignored: Sequence[str] = ()
    assumed: Sequence[str] = ()

    def lines(self) -> list[str]:
        """Plain strings, so that they can be printed or kept in a form's draft."""
        ignored = listed_briefly(self.ignored, _MOST_IGNORED_SHOWN) if self.ignored else "none"
        columns = [f"Columns used: {', '.join(self.used)}.", f"Columns ignored: {ignored}."]
        return [*columns, *self.assumed] if self.used else []
