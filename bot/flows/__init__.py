"""Each workflow's screens, buttons and forms. A module here with a `router` is wired in."""

import importlib
import pkgutil
from functools import cache

from bot.ui.router import Router


@cache
def all_routes() -> Router:
    found = pkgutil.walk_packages(__path__, f"{__name__}.")
    modules = [importlib.import_module(module.name) for module in found]
    routes = Router()
    for module in modules:
        if hasattr(module, "router"):
            routes.include(module.router)
    return routes
