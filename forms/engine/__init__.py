"""Fields, steps and conditions, and how typed days and times are read and shown."""
