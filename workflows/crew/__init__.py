"""The Type 2 crew call: one crew put together from the districts of a dispatch center."""
