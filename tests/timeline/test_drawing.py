from datetime import date
from io import BytesIO
from itertools import combinations

from PIL import Image, ImageChops

from forms.documents.timeline import MAX_ALT, Kind, Row, Span, Window, draw, spans_of
from forms.documents.timeline.drawing import BAR, DAY_WIDTH, HEAD, MARGIN

WINDOW = Window(date(2026, 7, 10))


def span(kind, first, last):
    return Span(kind, date(2026, 7, first), date(2026, 7, last))


def in_black_and_white(picture):
    return Image.open(BytesIO(picture.png)).convert("L").point(lambda grey: 255 * (grey > 160))


def cell(picture, day):
    left = MARGIN + (day - WINDOW.first.day) * DAY_WIDTH
    return in_black_and_white(picture).crop((left, HEAD + 62, left + DAY_WIDTH, HEAD + 62 + BAR))


def share_that_differs(one, other):
    return ImageChops.difference(one, other).histogram()[255] / (one.width * one.height)


def test_alt_text_gives_every_date():
    spans = [span(Kind.WORK, 1, 14), span(Kind.TRAVEL, 15, 15), span(Kind.UNAVAILABLE, 16, 22)]
    [picture] = draw(
        "Great Basin teams", [Row("Team 1", "day 10 of 14", spans), Row("Team 2", "", [])], WINDOW
    )
    assert picture.alt == (
        "Timeline: Great Basin teams, 3-30 Jul. Today is Fri 10 Jul. "
        "Team 1 (day 10 of 14): work 1-14 Jul; unavailable 16-22 Jul. Team 2: nothing planned."
    )


def test_a_single_day_of_each_kind_differs_without_colour():
    rows = [[Row("Engine 3", "", [span(kind, 20, 20)])] for kind in Kind] + [[Row("E", "", [])]]
    cells = [cell(draw("Cedar", row, WINDOW)[0], 20) for row in rows]
    assert min(share_that_differs(*pair) for pair in combinations(cells, 2)) > 0.12


def test_a_span_covers_its_own_days_and_today_is_marked():
    [picture] = draw("Cedar", [Row("Engine 3", "", [span(Kind.WORK, 19, 21)])], WINDOW)
    dark = {day: cell(picture, day).histogram()[0] / (DAY_WIDTH * BAR) for day in range(3, 31)}
    assert [day for day, share in dark.items() if share > 0.9] == [19, 20, 21]
    image, under_the_bar = in_black_and_white(picture), HEAD + 62 + BAR + 8
    middles = {day: MARGIN + (day - 3) * DAY_WIDTH + DAY_WIDTH // 2 for day in dark}
    assert [day for day, x in middles.items() if not image.getpixel((x, under_the_bar))] == [10]


def test_many_rows_make_several_pictures_and_no_row_loses_its_alt_text():
    spans = [span(Kind.WORK, 1, 14), span(Kind.OFF, 15, 16), span(Kind.EXTENSION, 17, 30)]
    names = [f"Дивизион {n:02} 火 <!channel> " + "x" * 30 for n in range(25)]
    pictures = draw("Ω" * 300, [Row(name, "day 10 of 30", spans) for name in names], WINDOW)
    assert all(len(picture.alt) <= MAX_ALT for picture in pictures)
    assert all(sum(name in picture.alt for picture in pictures) == 1 for name in names)
    assert pictures[-1].alt.endswith("days off 15-16 Jul.")


def test_ten_rows_fit_a_phone_and_the_eleventh_starts_another():
    pictures = draw("Cedar", [Row(f"E{n}", "", []) for n in range(11)], WINDOW)
    width, height = Image.open(BytesIO(pictures[0].png)).size
    assert height / width < 1.5
    assert pictures[1].alt.startswith("Timeline 2 of 2")


def test_days_fold_into_spans():
    days = {date(2026, 7, n): Kind.WORK for n in (1, 2, 4)} | {date(2026, 7, 5): Kind.OFF}
    assert spans_of(days) == [span(Kind.WORK, 1, 2), span(Kind.WORK, 4, 4), span(Kind.OFF, 5, 5)]
