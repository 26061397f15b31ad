from datetime import date
from io import BytesIO
from itertools import combinations

from PIL import Image, ImageChops

from forms.documents.timeline import MAX_ALT, BarKind, Span, TimelineRow, Window, draw, spans_of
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
    spans = [
        span(BarKind.WORK, 1, 14),
        span(BarKind.TRAVEL, 15, 15),
        span(BarKind.UNAVAILABLE, 16, 22),
    ]
    [picture] = draw(
        "Great Basin teams",
        [TimelineRow("Team 1", "day 10 of 14", spans), TimelineRow("Team 2", "", [])],
        WINDOW,
    )
    assert picture.alt == (
        "Timeline: Great Basin teams, Jul 3-30. Today is Fri Jul 10. "
        "Team 1 (day 10 of 14): work Jul 1-14; unavailable Jul 16-22. Team 2: nothing planned."
    )


def test_a_single_day_of_each_kind_differs_without_colour():
    rows = [[TimelineRow("Engine 3", "", [span(kind, 20, 20)])] for kind in BarKind] + [
        [TimelineRow("E", "", [])]
    ]
    cells = [cell(draw("Cedar", row, WINDOW)[0], 20) for row in rows]
    assert min(share_that_differs(*pair) for pair in combinations(cells, 2)) > 0.12


def test_a_span_covers_its_own_days_and_today_is_marked():
    [picture] = draw("Cedar", [TimelineRow("Engine 3", "", [span(BarKind.WORK, 19, 21)])], WINDOW)
    dark = {day: cell(picture, day).histogram()[0] / (DAY_WIDTH * BAR) for day in range(3, 31)}
    assert [day for day, share in dark.items() if share > 0.9] == [19, 20, 21]
    image, under_the_bar = in_black_and_white(picture), HEAD + 62 + BAR + 8
    middles = {day: MARGIN + (day - 3) * DAY_WIDTH + DAY_WIDTH // 2 for day in dark}
    assert [day for day, x in middles.items() if not image.getpixel((x, under_the_bar))] == [10]


def test_many_rows_make_several_pictures_and_no_row_loses_its_alt_text():
    spans = [span(BarKind.WORK, 1, 14), span(BarKind.OFF, 15, 16), span(BarKind.EXTENSION, 17, 30)]
    names = [f"Дивизион {n:02} 火 <!channel> " + "x" * 30 for n in range(25)]
    pictures = draw("Ω" * 300, [TimelineRow(name, "day 10 of 30", spans) for name in names], WINDOW)
    assert all(len(picture.alt) <= MAX_ALT for picture in pictures)
    assert all(sum(name in picture.alt for picture in pictures) == 1 for name in names)
    assert pictures[-1].alt.endswith("days off Jul 15-16.")


def test_ten_rows_fit_a_phone_and_the_eleventh_starts_another():
    pictures = draw("Cedar", [TimelineRow(f"E{n}", "", []) for n in range(11)], WINDOW)
    width, height = Image.open(BytesIO(pictures[0].png)).size
    assert height / width < 1.5
    assert pictures[1].alt.startswith("Timeline 2 of 2")


def test_days_fold_into_spans():
    days = {date(2026, 7, n): BarKind.WORK for n in (1, 2, 4)} | {date(2026, 7, 5): BarKind.OFF}
    assert spans_of(days) == [
        span(BarKind.WORK, 1, 2),
        span(BarKind.WORK, 4, 4),
        span(BarKind.OFF, 5, 5),
    ]
