"""Observations, masks and actions as arrays, for agents and environments alike."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Observations = NDArray[np.float32]
Masks = NDArray[np.int8]
Actions = Literal["slots", "paths"]
View = Literal["paths", "network"]


@dataclass(frozen=True)
class Agent:
    """A policy that decides for many replications at once, as a neural network can.

    `act(observations, masks)` gets a row of each for every waiting request, as the vector
    environment gives them, and returns an action for each. Give `actions` and `observation`
    the values that the environment had. `name` stands in the results.
    """

    act: Callable[[Observations, Masks], ArrayLike]
    _: KW_ONLY
    actions: Actions = "slots"
    observation: View = "paths"
    name: str | None = None

    def __post_init__(self) -> None:
        if not callable(self.act):
            raise InputError(f"an Agent needs a function act(observations, masks), not {self.act!r}")
        if self.actions not in ("slots", "paths"):
            raise InputError(f"actions: {self.actions!r} is not allowed; allowed: slots | paths")
        if self.observation not in ("paths", "network"):
            raise InputError(f"observation: {self.observation!r} is not allowed; allowed: paths | network")


class Layout:
    """The sizes of an observation and its parts."""

    def __init__(self, told: dict[str, Any]) -> None:
        self.nodes: list[str] = told["nodes"]
        self.fibres: int = told["fibres"]
        self.paths: int = told["paths"]
        self.slots: int = told["slots"]
        self.actions: int = told["actions"]
        self._numbers: int = told["numbers"]
        self._bits: int = told["bits"]
        self.size = self._numbers + self._bits
        self._row_size = 4 * (1 + self._numbers) + (self._bits + self.actions + 7) // 8

    def read(self, rows: bytes, offset: int = 0) -> tuple[Observations, Masks, NDArray[np.float32]]:
        """Return new arrays of the observations, masks and rewards."""
        count, start = (len(rows) - offset) // self._row_size, 4 * (1 + self._numbers)
        numbers: NDArray[np.float32] = np.ndarray((count, 1 + self._numbers), "<f4", rows, offset, (self._row_size, 4))
        packed: NDArray[np.uint8] = np.ndarray((count, self._row_size), np.uint8, rows, offset)
        bits = np.unpackbits(packed[:, start:], axis=1, bitorder="little")
        observations = np.empty((count, self.size), np.float32)
        observations[:, : self._numbers] = numbers[:, 1:]
        observations[:, self._numbers :] = bits[:, : self._bits]
        return observations, bits[:, self._bits : self._bits + self.actions].view(np.int8), numbers[:, 0]

    def write(self, actions: ArrayLike, count: int) -> bytes:
        """Check that there are that many actions, and return them as the protocol has them."""
        given = np.asarray(actions)
        if given.shape != (count,) or given.dtype.kind not in "iu":
            raise InputError(
                f"the actions must be whole numbers of shape ({count},), not {given.dtype} of shape {given.shape}"
            )
        for action in (given.min(), given.max()):
            if not 0 <= action < self.actions:
                raise self.unknown(action)
        return given.astype("<i4").tobytes()

    def unknown(self, action: object) -> InputError:
        return InputError(f"there is no action {action}; allowed: a whole number from 0 to {self.actions - 1}")
