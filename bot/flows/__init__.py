"""Each workflow's screens, buttons and forms. A module here with a `router` is wired in."""

import importlib
import pkgutil
from functools import cache

from bot.router import Router


@cache
def all_routes() -> Router:
    found = pkgutil.walk_packages(__path__, f"{__name__}.")
    modules = [importlib.import_module(module.name) for module in found]
    routes = Router()
    # The modules of one package may share a router.
    for router in {id(m.router): m.router for m in modules if hasattr(m, "router")}.values():
        routes.include(router)
    return routes
