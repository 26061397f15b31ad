"""What the practice workspace opens on: one module here for each workflow, found by discovery.

A module has:

    TITLE = "ICS-209"                     # its heading under "Things to try"
    ORDER = 20                            # its place there, and its turn to be seeded
    TRY = [Try("Coordinator", "Upload the *export*.", "/mobdesk 209", {"fires.csv": make})]
    def seed(act: Act, cast: Cast) -> None: ...      # optional

`seed` runs at `cast.START` with the Coordinator acting (see `Act.on_behalf_of`), after set-up
and under any area's policy.
"""

import importlib
import pkgutil
from types import ModuleType


def parts() -> list[ModuleType]:
    names = (module.name for module in pkgutil.iter_modules(__path__))
    modules = [importlib.import_module(f"{__name__}.{name}") for name in names]
    return sorted(modules, key=lambda module: module.ORDER)
