"""Measures the figures of docs/python.md. Run it on a quiet machine, with the package installed."""

import statistics
import time
import warnings
from collections.abc import Callable
from typing import Any

import gymnasium

import lambdaloss as ll

ELASTIC = "lambdaloss/Elastic-v0"


def rate(work: Callable[[], int]) -> float:
    """Return the median of five runs, in units of work a second."""
    rates = []
    for _ in range(5):
        began = time.perf_counter()
        rates.append(work() / (time.perf_counter() - began))
    return statistics.median(rates)


def one_environment(steps: int = 20_000) -> float:
    with gymnasium.make(ELASTIC) as env:

        def work() -> int:
            _, info = env.reset()
            for _ in range(steps):
                _, _, _, truncated, info = env.step(info["action_mask"].argmax())
                if truncated:
                    _, info = env.reset()
            return steps

        env.reset(seed=1)
        return rate(work)


def many_environments(steps: int = 1000, **keys: Any) -> float:
    envs = gymnasium.make_vec(ELASTIC, num_envs=256, **keys)

    def work() -> int:
        _, info = envs.reset()
        for _ in range(steps):
            *_, info = envs.step(info["action_mask"].argmax(axis=1))
        return steps * envs.num_envs

    envs.reset(seed=1)
    try:
        return rate(work)
    finally:
        envs.close()


def first_fit(request: ll.Request) -> tuple[int, int] | None:
    for i, path in enumerate(request.paths):
        if path.starts:
            return i, path.starts[0]
    return None


def policy(assignment: Any, arrivals: int) -> float:
    """Warm-up and the program's start count as time, but not as requests."""
    return rate(
        lambda: ll.run("elastic", assignment=assignment, arrivals=arrivals, models="none").json["points"][0]["arrivals"]
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", ll.LambdalossWarning)
    print(f"{one_environment():11,.0f} steps a second, one environment")
    print(f"{many_environments():11,.0f} steps a second, 256 environments")
    print(f"{many_environments(200, observation='network'):11,.0f} steps a second, 256 that see the whole network")
    print(f"{policy(first_fit, 500_000):11,.0f} requests a second, first fit as a function")
    print(f"{policy(ll.Agent(lambda _, masks: masks.argmax(axis=1)), 2_000_000):11,.0f} requests a second, as an Agent")
