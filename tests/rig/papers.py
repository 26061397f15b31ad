"""Reading a PDF as its recipient would, however its lines were wrapped."""

from io import BytesIO

_UNDRAWN = b"%PDF-undrawn\n"


class UndrawnSheets:
    """Keeps a document's words in their order and typesets nothing, which is most of the cost."""

    def __init__(self, document):
        self.words = [document.banner, document.footer]

    def paragraph(self, text, style):
        self.words.append(text)

    def section(self, section):
        rows = [*section.facts, section.columns, *section.rows]
        self.words += [section.heading, section.text, *(cell for row in rows for cell in row)]

    def finish(self):
        return _UNDRAWN + " ".join(self.words).encode()


def pdf_pages(data):
    if data.startswith(_UNDRAWN):
        return [" ".join(data.removeprefix(_UNDRAWN).decode().split())]
    from pypdf import PdfReader

    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(data)).pages]


def pdf_text(data):
    return " ".join(pdf_pages(data))
