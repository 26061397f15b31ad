"""The fatigue check: work, rest and driving limits, and their written justification."""
