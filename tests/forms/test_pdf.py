import re
from io import BytesIO

from pypdf import PdfReader

from forms.documents.document import Document, Section
from forms.documents.pdf import render


def pages(*sections, **more):
    reader = PdfReader(BytesIO(render(Document("Roster", "Sample Ridge", sections, **more))))
    assert [float(side) for side in reader.pages[0].mediabox[2:]] == [612, 792]
    return [page.extract_text() for page in reader.pages]


def test_a_long_table_keeps_every_row_and_repeats_its_furniture():
    rows = [(f"Seat-{number}", "DIVS") for number in range(120)]
    found = pages(Section(columns=("Name", "Position"), rows=rows), banner="DRILL", footer="Ours")
    assert len(found) > 1
    for number, page in enumerate(found, 1):
        for words in ("DRILL", "Ours", "Position", "Roster", f"page {number} of {len(found)}"):
            assert words in page
    assert re.findall(r"Seat-\d+", "\n".join(found)) == [name for name, _ in rows]


def test_cells_taller_than_a_page_run_over_and_lose_nothing():
    words = [f"w{number}" for number in range(3000)]
    text = " ".join(words)
    table = Section(columns=("A", "B", "C"), rows=[("x", text, "Q" * 3000), ("short",)])
    found = "\n".join(pages(table, Section(facts=[("Label", text)]), Section(text=text)))
    assert re.findall(r"w\d+", found) == words * 3
    assert found.count("Q") == 3000


def test_text_stays_text_and_what_the_font_lacks_shows_its_code_point():
    (page,) = pages(Section(text="Pen\u0303a Nguyễn Жук 火 🔥 \x00 \ud800 {nb} **b** <i>"))
    assert "Peña Nguyễn Жук [U+706B] [U+1F525] [U+0000] [U+D800] {nb} **b** <i>" in page
