from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.roster.changes import difference, merge
from workflows.roster.entries import RosterEntry

IC, DIVS, OPEN = RosterEntry("ICCI", "A"), RosterEntry("DIVS", "B"), RosterEntry("GISS")
BASE = [IC, DIVS, OPEN]
ROSTERS = st.lists(
    st.builds(RosterEntry, st.sampled_from(["DIVS", "GISS"]), st.sampled_from(["", "A", "B", "C"])),
    max_size=6,
)


def test_a_difference_reads_as_added_removed_and_swapped():
    new = [
        RosterEntry("GISS", "C"),
        RosterEntry("OPBD", "B"),
        RosterEntry("FBAN", "D", trainee=True),
    ]
    assert [str(change) for change in difference(BASE, new)] == [
        "+ FBAN (T) D",
        "− ICCI A",
        "~ DIVS B → OPBD B",
        "~ GISS Fill on Mob → GISS C",
    ]


def test_edits_of_different_positions_both_stand():
    merged = merge(BASE, [IC, DIVS, RosterEntry("GISS", "C")], [IC, OPEN, RosterEntry("FBAN", "D")])
    assert merged.entries == (IC, RosterEntry("GISS", "C"), RosterEntry("FBAN", "D"))
    assert merged.clashes == ()


def test_the_same_edit_by_both_is_made_once():
    edited = [IC, RosterEntry("GISS", "C"), RosterEntry("FBAN", "D")]
    merged = merge(BASE, edited, edited)
    assert (merged.entries, merged.clashes) == (tuple(edited), ())


def test_two_people_put_in_one_position_are_both_kept_and_the_second_editor_is_told():
    merged = merge(BASE, [IC, DIVS, RosterEntry("GISS", "C")], [IC, DIVS, RosterEntry("GISS", "D")])
    assert [entry.name for entry in merged.entries] == ["A", "B", "D", "C"]
    assert "GISS D" in merged.clashes[0]


def test_a_removal_does_not_take_out_the_person_just_swapped_in():
    merged = merge(BASE, [IC, OPEN], [IC, RosterEntry("DIVS", "D"), OPEN])
    assert RosterEntry("DIVS", "D") in merged.entries
    assert len(merged.clashes) == 1


@settings(max_examples=300)
@given(ROSTERS, ROSTERS)
def test_an_edit_with_no_rival_is_taken_whole(base, edited):
    assert Counter(merge(base, edited, base).entries) == Counter(edited)
    assert merge(base, base, edited).entries == tuple(edited)
    assert difference(base, base[::-1]) == []


@settings(max_examples=300)
@given(ROSTERS, ROSTERS, ROSTERS)
def test_a_merge_loses_no_new_position_and_invents_none(base, mine, theirs):
    merged = set(merge(base, mine, theirs).entries)
    assert {*mine, *theirs} - set(base) <= merged <= {*mine, *theirs}
