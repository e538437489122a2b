import numpy as np
import pytest
from conftest import BRIEFLY, ELASTIC

import lambdaloss as ll

sb3 = pytest.importorskip("stable_baselines3")


def test_the_vec_env_ends_episodes_as_the_library_expects():
    envs = ll.sb3.VecEnv("lambdaloss/Elastic-v0", num_envs=3, episode_length=2, **ELASTIC)
    envs.seed(1)
    first = envs.reset()
    assert not envs.step(np.zeros(3, int))[2].any()
    observations, _, dones, infos = envs.step(np.zeros(3, int))
    assert dones.all()
    assert infos[2]["TimeLimit.truncated"]
    assert np.array_equal(infos[2]["terminal_observation"], observations[2])
    assert np.array_equal(envs.env_method("action_masks"), [info["action_mask"] for info in infos])
    assert np.array_equal(envs.reset(), observations)
    envs.seed(1)
    assert np.array_equal(envs.reset(), first)
    envs.close()


def test_a_trained_agent_is_compared():
    envs = ll.sb3.VecEnv("lambdaloss/Elastic-v0", num_envs=32, actions="paths", **ELASTIC)
    model = sb3.PPO("MlpPolicy", envs, n_steps=32, batch_size=256, gamma=0.5, learning_rate=3e-3, seed=1, device="cpu")
    untrained = sb3.PPO("MlpPolicy", envs, seed=1, device="cpu")
    model.learn(8192)
    envs.close()

    def agent(name, policy):
        return ll.Agent(lambda observations, _: policy.predict(observations)[0], actions="paths", name=name)

    rivals = [agent("untrained", untrained), agent("trained", model)]
    assert ll.compare("elastic", assignment=rivals, **ELASTIC, **BRIEFLY).differences["high"][0] < 0
