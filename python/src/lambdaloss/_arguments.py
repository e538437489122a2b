"""Turns Python values into a command line."""

import os
import re
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._agent import Agent
from ._errors import InputError


def _squeeze(name: str) -> str:
    """Return what the program reads of a name."""
    return re.sub(r"[\W_]", "", name).lower()


def is_list(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping) and not callable(value)


def flatten(keys: Mapping[str, Any]) -> dict[str, Any]:
    """Spell out policy={"NAME": …} as the key policy.NAME, and leave out what is None."""
    flat: dict[str, Any] = {}
    for key, value in keys.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}.{name}": inner for name, inner in value.items()}
        elif value is not None:
            flat[key] = value
    return flat


class Arguments:
    """Writes values as the program reads them, and keeps the policies among them by name."""

    def __init__(self, built_in_policies: Iterable[str] = ()) -> None:
        self.policies: dict[str, Any] = {}
        self._taken = set(map(_squeeze, built_in_policies))

    def setting(self, key: str, value: Any) -> str:
        # The space keeps 1,5 from looking like a number with a decimal comma.
        return f"{key}={', '.join(self.words(key, value))}"

    def option(self, name: str, kind: str, value: Any, scratch: Path) -> list[str]:
        if kind == "bool":
            if not isinstance(value, bool | np.bool_):
                raise InputError(f"{name} must be True or False, not {value!r}")
            return [f"--{name}={str(value).lower()}"]
        if "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame):
            table, value = value, scratch / f"{name}.csv"
            table.to_csv(value, index=any(table.index.names))
        words = self.words(name, value)
        if len(words) > 1 and not kind.endswith(("Array", "Slice")):
            raise InputError(f"{name} takes one value, not {len(words)}")
        return [f"--{name}={word}" for word in words]

    def words(self, key: str, value: Any) -> list[str]:
        words = [self._word(key, item) for item in (value if is_list(value) else [value])]
        if not words:
            raise InputError(f"{key}: the list is empty")
        return words

    def add(self, name: str, policy: Any) -> None:
        if not isinstance(policy, Agent) and not callable(policy):
            raise InputError(f"the policy {name} must be a function or an Agent, not {policy!r}")
        self.policies[name] = policy
        self._taken.add(_squeeze(name))

    def _word(self, key: str, value: Any) -> str:
        if isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]
        if isinstance(value, bool | np.bool_):
            return "yes" if value else "no"
        if isinstance(value, np.float32 | np.float16):
            return str(value)
        if isinstance(value, float | np.floating):
            value = float(value)
            # np.arange(0.1, 1, 0.1) has 0.30000000000000004, which must be the same point as 0.3.
            return f"{value:.0f}" if value.is_integer() and abs(value) < 2**53 else f"{value:.15g}"
        if isinstance(value, str | int | np.integer):
            return str(value)
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, Agent) or callable(value):
            return self._name(value)
        raise InputError(f"{key}: {value!r} is not allowed; give a number, a word, a path, a policy or a list of those")

    def _name(self, policy: Any) -> str:
        for name, known in self.policies.items():
            if known is policy:
                return name
        function = policy.act if isinstance(policy, Agent) else policy
        function = getattr(function, "func", function)  # of a partial
        wanted = getattr(policy, "name", None) or getattr(function, "__name__", type(function).__name__)
        stem = name = re.sub(r"[^\w+ -]", "", str(wanted)).strip("_- ") or "policy"
        number = 1
        while _squeeze(name) in self._taken:
            number += 1
            name = f"{stem}-{number}"
        self.add(name, policy)
        return name
