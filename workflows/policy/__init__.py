"""Policy data: a folder for each area, and in it a TOML file for each section."""

from workflows.engine.policy import load

__all__ = ["load"]
