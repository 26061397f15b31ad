"""Print each dependency pinned to its lower bound, as a pip constraints file."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text())["project"]
for requirement in project["dependencies"] + project["optional-dependencies"]["postgres"]:
    if bound := re.fullmatch(r"([\w-]+)(?:\[.*])?>=([\d.]+).*", requirement):
        print(f"{bound[1]}=={bound[2]}")
