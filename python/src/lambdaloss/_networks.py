"""Copies of a network in one process of the program, which the environments step."""

import json
import os
from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray

from . import _wire
from ._agent import Actions, Layout, Masks, Observations, View
from ._arguments import Arguments, flatten
from ._errors import InputError
from ._program import Program

KEEP = -1
"""In place of a seed, leaves a network as it is."""


def whole(name: str, value: Any) -> int:
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer) or not value >= 1 or value % 1:
        raise InputError(f"{name}: {value!r} is not allowed; allowed: a whole number from 1")
    return int(value)


class Networks:
    def __init__(
        self, scenario: str | os.PathLike[str], count: int, actions: Actions, observation: View, keys: dict[str, Any]
    ) -> None:
        if keys.pop("render_mode", None) is not None:
            raise InputError("the environments have no render_mode")
        arguments = Arguments()
        settings = [arguments.setting(key, value) for key, value in flatten(keys).items()]
        if arguments.policies:
            raise InputError("an environment's assignment only warms it up, and cannot be a function or an Agent")
        self._task = {
            "arguments": [os.fspath(scenario), *settings],
            "count": count,
            "actions": actions,
            "observation": observation,
        }
        self.warm = False
        """Whether they have been reset, since the program was started."""
        self._program = self._start()
        self._program.pass_on_warnings()
        self.observation_space = gymnasium.spaces.Box(0, 1, (self.layout.size,), np.float32)
        self.action_space: gymnasium.spaces.Discrete[np.int64] = gymnasium.spaces.Discrete(self.layout.actions)

    def _start(self) -> Program:
        program = Program()
        try:
            program.begin("environments", **self._task)
            self.layout = Layout(json.loads(program.expect(_wire.LAYOUT)))
        except BaseException:
            program.close()
            raise
        return program

    def reset(self, seeds: list[int]) -> tuple[Observations, Masks, NDArray[np.float32]]:
        if not self._program.close.alive:
            self._program = self._start()
        found = self._exchange(_wire.RESET, np.array(seeds, "<i8").tobytes())
        self.warm = True
        return found

    def step(self, actions: bytes) -> tuple[Observations, Masks, NDArray[np.float32]]:
        self.require_warm()
        return self._exchange(_wire.STEP, actions)

    def require_warm(self) -> None:
        if not self.warm:
            raise gymnasium.error.ResetNeeded("call reset first: the environment is new, closed or was interrupted")

    def _exchange(self, kind: int, payload: bytes) -> tuple[Observations, Masks, NDArray[np.float32]]:
        try:
            self._program.send(kind, payload)
            rows = self._program.expect(_wire.OBSERVATIONS)
        except BaseException:  # after Ctrl-C, the answer would be taken for that of the next step
            self.close()
            raise
        return self.layout.read(rows)

    def close(self) -> None:
        self.warm = False
        self._program.close()
