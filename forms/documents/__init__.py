"""What we write: PDFs, calendars, spreadsheets and pictures."""
