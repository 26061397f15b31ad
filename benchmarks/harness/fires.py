"""A season's WFIGS layer, made of real fires."""

import csv
from datetime import datetime, timedelta
from pathlib import Path

from benchmarks.ics209_replay import read_changes
from bot.sandbox.wfigs import Row, epoch_ms

# As many as the year-to-date layer held on July 22, 2026.
FIRES = 3871
# So that all the copies lie in one year, and only the first holds fires that are still active.
_BETWEEN_COPIES = timedelta(days=15)


def season_of_fires(history: Path, ending: datetime) -> list[Row]:
    """Each fire as last seen, and copies of them under new ids, each set earlier than the last."""
    changes = read_changes(history)
    last_seen = {row["IrwinID"]: row for row in changes}
    real = [row for row in last_seen.values() if "gone" not in row]
    moved = epoch_ms(ending) - epoch_ms(changes[-1]["snapshot_time"])
    fires: list[Row] = []
    for index in range(FIRES):
        copy, place = divmod(index, len(real))
        row = {name: value for name, value in real[place].items() if name != "snapshot_time"}
        for name in row:
            if "Time" in name:
                row[name] += moved - copy * _BETWEEN_COPIES // timedelta(milliseconds=1)
        if copy:
            unit = row["UniqueFireIdentifier"].rpartition("-")[0]
            row["UniqueFireIdentifier"] = f"{unit}-{990_000 + index}"
            row["IrwinID"] = f"{{{index:08}{row['IrwinID'][9:]}"
        fires.append(row | {"OBJECTID": index + 1})
    return fires


def save_as_csv(fires: list[Row], file: Path) -> None:
    with file.open("w", encoding="utf-8", newline="") as out:
        writer = csv.DictWriter(out, list(dict.fromkeys(name for row in fires for name in row)))
        writer.writeheader()
        writer.writerows(fires)
