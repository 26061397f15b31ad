"""Keeping to one center's fires."""

import re

from forms.engine.errors import BadInput
from forms.engine.wording import listed
from workflows.ics209.export import ExportRow, read_code


def codes_in(text: str) -> list[str]:
    """`WA-CWC, orcoc` is WACWC and ORCOC."""
    return list(dict.fromkeys(filter(None, map(read_code, re.split(r"[,;\s]+", text)))))


def of_centers(records: list[ExportRow], center: str) -> list[ExportRow]:
    """All of them if `center` is blank. One that matches nothing is taken for a slip."""
    centers = codes_in(center)
    chosen = [record for record in records if not centers or record.center in centers]
    if centers and not chosen:
        found = sorted({record.center for record in records if record.center})
        there = f" There are fires of {', '.join(found[:12])}." if found else ""
        raise BadInput(f"No fire has {listed(centers, 'or')} as its DispatchCenterID.{there}")
    return chosen
