from collections import Counter

from hypothesis import given, settings
from hypothesis import strategies as st

from workflows.roster.changes import difference, merge
from workflows.roster.seats import Seat

IC, DIVS, OPEN = Seat("ICCI", "A"), Seat("DIVS", "B"), Seat("GISS")
BASE = [IC, DIVS, OPEN]
ROSTERS = st.lists(
    st.builds(Seat, st.sampled_from(["DIVS", "GISS"]), st.sampled_from(["", "A", "B", "C"])),
    max_size=6,
)


def test_a_difference_reads_as_added_removed_and_swapped():
    new = [Seat("GISS", "C"), Seat("OPBD", "B"), Seat("FBAN", "D", trainee=True)]
    assert [str(change) for change in difference(BASE, new)] == [
        "+ FBAN (T) D",
        "− ICCI A",
        "~ DIVS B → OPBD B",
        "~ GISS Fill on Mob → GISS C",
    ]


def test_edits_of_different_seats_both_stand():
    merged = merge(BASE, [IC, DIVS, Seat("GISS", "C")], [IC, OPEN, Seat("FBAN", "D")])
    assert merged.seats == (IC, Seat("GISS", "C"), Seat("FBAN", "D"))
    assert merged.clashes == ()


def test_the_same_edit_by_both_is_made_once():
    edited = [IC, Seat("GISS", "C"), Seat("FBAN", "D")]
    merged = merge(BASE, edited, edited)
    assert (merged.seats, merged.clashes) == (tuple(edited), ())


def test_two_people_put_in_one_seat_are_both_kept_and_the_second_editor_is_told():
    merged = merge(BASE, [IC, DIVS, Seat("GISS", "C")], [IC, DIVS, Seat("GISS", "D")])
    assert [seat.name for seat in merged.seats] == ["A", "B", "D", "C"]
    assert "GISS D" in merged.clashes[0]


def test_a_removal_does_not_take_out_the_person_just_swapped_in():
    merged = merge(BASE, [IC, OPEN], [IC, Seat("DIVS", "D"), OPEN])
    assert Seat("DIVS", "D") in merged.seats
    assert len(merged.clashes) == 1


@settings(max_examples=300)
@given(ROSTERS, ROSTERS)
def test_an_edit_with_no_rival_is_taken_whole(base, edited):
    assert Counter(merge(base, edited, base).seats) == Counter(edited)
    assert merge(base, base, edited).seats == tuple(edited)
    assert difference(base, base[::-1]) == []


@settings(max_examples=300)
@given(ROSTERS, ROSTERS, ROSTERS)
def test_a_merge_loses_no_new_seat_and_invents_none(base, mine, theirs):
    merged = set(merge(base, mine, theirs).seats)
    assert {*mine, *theirs} - set(base) <= merged <= {*mine, *theirs}
