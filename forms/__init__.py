"""What we ask: fields, forms, typed dates, saved tables and PDFs."""
