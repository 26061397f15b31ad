"""Plain questions, answered by keyword."""
