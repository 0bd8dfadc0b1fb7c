"""The program's features. To remove one, delete its folder and its line here."""

from importlib import import_module

from crosscheck.commands.catalogue import Catalogue
from crosscheck.commands.trials import CORE

_MODULES = (
    "parts.feature",
    "fuzz.feature",
    "gates.feature",
    "ladder.feature",
    "bench.feature",
    "dask.feature",
)

CATALOGUE = Catalogue(
    [CORE, *(import_module(f".{name}", __package__).FEATURE for name in _MODULES)]
)
