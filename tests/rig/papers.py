"""Reading a PDF as its recipient would, however its lines were wrapped."""

from io import BytesIO

from pypdf import PdfReader


def pdf_pages(data):
    return [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(data)).pages]


def pdf_text(data):
    return " ".join(pdf_pages(data))
