"""Wrong solvers, each with one realistic mistake. ``power`` measures how soon they are caught."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any


def __getattr__(name: str) -> Any:
    """Lets each be put under test as ``crosscheck.selfcheck.faults:its_name``."""
    if not name.startswith("_") and not find_spec(f"{__name__}.{name}"):
        catalogue = import_module(f"{__name__}.catalogue").CATALOGUE
        if name == "CATALOGUE":
            return catalogue
        if planted := catalogue.get(name.replace("_", "-")):
            return planted.solver
    raise AttributeError(f"there is no planted fault {name!r}")
