"""The national and area rotations: who is up, and each team's share of the year."""
