"""Gymnasium environments, in which every request is a step. docs/python.md describes them."""

import operator
import os
from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.utils import seeding
from gymnasium.vector import AutoresetMode
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from ._agent import Actions, Masks, Observations, View
from ._errors import InputError
from ._networks import KEEP, Networks, whole

Info = dict[str, Any]
Flags = NDArray[np.bool_]


def _draw_seed(generator: np.random.Generator) -> int:
    return int(generator.integers(2**63))


class Env(gymnasium.Env[Observations, Any]):
    """One network. `scenario` is `elastic`, `network` or a file of either, and `keys` are its keys."""

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        *,
        episode_length: int = 1000,
        actions: Actions = "slots",
        observation: View = "paths",
        **keys: Any,
    ) -> None:
        self.episode_length = whole("episode_length", episode_length)
        self._networks = Networks(scenario, 1, actions, observation, keys)
        self.layout = self._networks.layout
        self.observation_space = self._networks.observation_space
        self.action_space = self._networks.action_space
        self._first_seed = keys.get("seed")
        self._steps = 0

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Observations, Info]:
        """Begin an episode: with a seed on a new network that is warm, and without one at the waiting request."""
        super().reset(seed=_seed_or_key(seed, self._first_seed, self._networks))
        fresh = seed is not None or not self._networks.warm
        observations, self._masks, _ = self._networks.reset([_draw_seed(self.np_random) if fresh else KEEP])
        self._steps = 0
        return observations[0], {"action_mask": self._masks[0].copy()}

    def step(self, action: Any) -> tuple[Observations, float, bool, bool, Info]:
        try:
            number = operator.index(action)
        except TypeError:
            raise self.layout.unknown(repr(action)) from None
        if not 0 <= number < self.layout.actions:
            raise self.layout.unknown(number)
        observations, self._masks, rewards = self._networks.step(number.to_bytes(4, "little"))
        self._steps += 1
        truncated = self._steps >= self.episode_length
        return observations[0], rewards.item(), False, truncated, {"action_mask": self._masks[0].copy()}

    def action_masks(self) -> Flags:
        """Tell, for each action, whether it would carry the waiting request. The last, which refuses, is true."""
        self._networks.require_warm()
        return np.asarray(self._masks[0], np.bool_)

    def close(self) -> None:
        self._networks.close()


def _seed_or_key(seed: Any, key: Any, networks: Networks) -> Any:
    """The key `seed` serves a first reset that has none."""
    return int(float(key)) if seed is None and key is not None and not networks.warm else seed


class VectorEnv(gymnasium.vector.VectorEnv[Observations, ArrayLike, NDArray[Any]]):
    """Many networks in one process. After `reset(seed=s)`, the ith is an `Env` after `reset(seed=s + i)`."""

    metadata = {"autoreset_mode": AutoresetMode.SAME_STEP, "render_modes": []}  # noqa: RUF012 (Gymnasium's form)

    def __init__(
        self,
        scenario: str | os.PathLike[str],
        num_envs: int = 1,
        *,
        episode_length: int = 1000,
        actions: Actions = "slots",
        observation: View = "paths",
        max_episode_steps: int | None = None,
        **keys: Any,
    ) -> None:
        self.num_envs = whole("num_envs", num_envs)
        self.episode_length = whole("episode_length", episode_length)
        if max_episode_steps is not None:  # which `make` would give to a wrapper
            self.episode_length = min(self.episode_length, whole("max_episode_steps", max_episode_steps))
        self._networks = Networks(scenario, self.num_envs, actions, observation, keys)
        self.layout = self._networks.layout
        self.single_observation_space = self._networks.observation_space
        self.single_action_space = self._networks.action_space
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        self._first_seed = keys.get("seed")
        self._steps = np.zeros(self.num_envs, np.int64)

    def reset(
        self, *, seed: int | Sequence[int | None] | None = None, options: Info | None = None
    ) -> tuple[Observations, Info]:
        """Begin episodes, as `Env.reset` does, in all networks or in those of `options["reset_mask"]`."""
        seed = _seed_or_key(seed, self._first_seed, self._networks)
        if isinstance(seed, int | np.integer):
            super().reset(seed=int(seed))
            seed = range(seed, seed + self.num_envs)
        seeds = [None] * self.num_envs if seed is None else list(seed)
        chosen = np.asarray((options or {}).get("reset_mask", np.ones(self.num_envs, np.bool_)))
        if len(seeds) != self.num_envs or chosen.shape != (self.num_envs,) or chosen.dtype != np.bool_:
            raise InputError(f"a list of seeds, and a reset_mask of booleans, must each have {self.num_envs} entries")
        drawn = [self._network_seed(own if wanted else None) for own, wanted in zip(seeds, chosen, strict=True)]
        observations, self._masks, _ = self._networks.reset(drawn)
        self._steps[chosen] = 0
        return observations, self._info()

    def _network_seed(self, seed: int | None) -> int:
        if seed is not None:
            return _draw_seed(seeding.np_random(operator.index(seed))[0])
        return KEEP if self._networks.warm else _draw_seed(self.np_random)

    def step(self, actions: ArrayLike) -> tuple[Observations, NDArray[np.float64], Flags, Flags, Info]:
        observations, self._masks, rewards = self._networks.step(self.layout.write(actions, self.num_envs))
        self._steps += 1
        truncated = self._steps >= self.episode_length
        info = self._info()
        if truncated.any():
            # The next episode begins at the waiting request, so its first observation is the last of this one.
            self._steps[truncated] = 0
            final = np.full(self.num_envs, None)
            for index in np.flatnonzero(truncated):
                final[index] = observations[index].copy()
            masks: Masks = self._masks * truncated[:, None]
            info["final_obs"], info["final_info"] = final, {"action_mask": masks, "_action_mask": truncated.copy()}
            info["_final_obs"], info["_final_info"] = truncated.copy(), truncated.copy()
        return observations, rewards.astype(np.float64), np.zeros(self.num_envs, np.bool_), truncated, info

    def _info(self) -> Info:
        return {"action_mask": self._masks.copy(), "_action_mask": np.ones(self.num_envs, np.bool_)}

    def action_masks(self) -> Flags:
        """Return a row of `Env.action_masks` for each network."""
        self._networks.require_warm()
        return self._masks.astype(np.bool_)

    def close_extras(self, **kwargs: Any) -> None:
        if hasattr(self, "_networks"):  # Gymnasium closes even one that could not be made
            self._networks.close()
