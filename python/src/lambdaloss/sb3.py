"""The vector environment, for Stable-Baselines3."""

from typing import Any

import gymnasium
import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common import vec_env
from stable_baselines3.common.vec_env.base_vec_env import VecEnvIndices, VecEnvStepReturn

from ._agent import Observations
from ._errors import InputError
from .envs import VectorEnv


class VecEnv(vec_env.VecEnv):
    """Many networks in one process: `VecEnv("lambdaloss/Elastic-v0", num_envs=64, erlangs=200)`.

    The arguments are those of `gymnasium.make_vec`, or else just what that has returned.
    """

    def __init__(
        self,
        env: str | gymnasium.vector.VectorEnv[Any, Any, Any] = "lambdaloss/Elastic-v0",
        num_envs: int = 1,
        **keys: Any,
    ) -> None:
        if isinstance(env, str):
            env = gymnasium.make_vec(env, num_envs=num_envs, **keys)
        elif keys or num_envs not in (1, getattr(env, "num_envs", 1)):
            raise InputError("the environments are made already; give their keys to gymnasium.make_vec")
        if not isinstance(env, VectorEnv):
            raise InputError(f"VecEnv takes lambdaloss's own vector environment, with no wrapper, and not {env}")
        self.envs = env
        self.layout = env.layout
        super().__init__(env.num_envs, env.single_observation_space, env.single_action_space)

    def reset(self) -> Observations:
        observations, info = self.envs.reset(seed=self._seeds if any(s is not None for s in self._seeds) else None)
        self._reset_seeds()
        self._reset_options()
        self.reset_infos = [{"action_mask": mask} for mask in info["action_mask"]]
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> VecEnvStepReturn:
        observations, rewards, _, truncated, info = self.envs.step(self._actions)
        infos = [{"action_mask": mask, "TimeLimit.truncated": False} for mask in info["action_mask"]]
        for index in np.flatnonzero(truncated):
            infos[index] |= {"TimeLimit.truncated": True, "terminal_observation": info["final_obs"][index]}
            self.reset_infos[index] = {"action_mask": info["action_mask"][index]}
        return observations, rewards.astype(np.float32), truncated, infos

    def action_masks(self) -> NDArray[np.bool_]:
        return self.envs.action_masks()

    def close(self) -> None:
        self.envs.close()

    def get_attr(self, attr_name: str, indices: VecEnvIndices = None) -> list[Any]:
        return [getattr(self.envs, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: VecEnvIndices = None) -> None:
        if set(self._get_indices(indices)) != set(range(self.num_envs)):
            raise InputError("the environments are one object, so an attribute is set in all of them")
        setattr(self.envs, attr_name, value)

    def env_method(
        self, method_name: str, *method_args: Any, indices: VecEnvIndices = None, **method_kwargs: Any
    ) -> list[Any]:
        if method_name != "action_masks":
            raise InputError(f"the environments are one object, and only action_masks is by index, not {method_name}")
        masks = self.action_masks()
        return [masks[index] for index in self._get_indices(indices)]

    def env_is_wrapped(
        self, wrapper_class: type[gymnasium.Wrapper[Any, Any, Any, Any]], indices: VecEnvIndices = None
    ) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
