"""Simulate blocking in optical networks, bring a policy, train an agent.

This is a client of the program lambdaloss, which does all the simulating. Importing it
registers the environments lambdaloss/Elastic-v0 and lambdaloss/Network-v0, if Gymnasium is installed.
"""

import importlib
import importlib.util
from types import ModuleType

from ._agent import Agent
from ._commands import compare, dimension, model, open, run, trace
from ._errors import CheckFailed, Error, InputError, Interrupted, LambdalossWarning, PolicyError
from ._request import Conversion, Fibre, Network, Path, Request
from ._result import Result

__all__ = [
    "Agent",
    "CheckFailed",
    "Conversion",
    "Error",
    "Fibre",
    "InputError",
    "Interrupted",
    "LambdalossWarning",
    "Network",
    "Path",
    "PolicyError",
    "Request",
    "Result",
    "compare",
    "dimension",
    "model",
    "open",
    "run",
    "trace",
]


def __getattr__(name: str) -> ModuleType:
    """Import the modules that need an extra only when they are used."""
    if name in ("envs", "sb3"):
        return importlib.import_module(f"{__name__}.{name}")
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def _register() -> None:
    import gymnasium

    for system in ("elastic", "network"):
        gymnasium.register(
            f"lambdaloss/{system.title()}-v0",
            entry_point="lambdaloss.envs:Env",
            vector_entry_point="lambdaloss.envs:VectorEnv",
            kwargs={"scenario": system, "link_delay": 0},
        )


if importlib.util.find_spec("gymnasium"):
    _register()
