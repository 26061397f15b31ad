"""Plain questions, matched against phrasings that are kept as data."""
