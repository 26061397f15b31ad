"""The order in which an incident releases its resources, and the notices that each needs."""
