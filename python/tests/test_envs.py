import signal
import warnings

import gymnasium
import numpy as np
import pytest
from conftest import BRIEFLY, ELASTIC, alive, first_fit, posix
from gymnasium.utils.env_checker import check_env, data_equivalence

import lambdaloss as ll

ID = "lambdaloss/Elastic-v0"


@pytest.fixture
def make():
    made = []

    def make(name=ID, num_envs=None, **keys):
        made.append(gymnasium.make_vec(name, num_envs, **keys) if num_envs else gymnasium.make(name, **keys))
        return made[-1]

    yield make
    for env in made:
        env.close()


@pytest.mark.parametrize("name", [ID, "lambdaloss/Network-v0"])
@pytest.mark.parametrize("keys", [{}, {"actions": "paths", "observation": "network", "conversion": "full"}])
def test_gymnasiums_checks_pass(make, name, keys):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(make(name, **keys).unwrapped)


@pytest.mark.parametrize(
    ("system", "keys"),
    [
        ("elastic", ELASTIC),
        ("elastic", {**ELASTIC, "holding_time": "det", "duplex": "both_ways", "request_slots": "1+4"}),
        ("elastic", {**ELASTIC, "retries": 1}),
        ("elastic", {**ELASTIC, "repack": True}),
        ("network", {"wavelengths": 4, "erlangs": 30, "assignment": "first_fit", "link_delay": 0}),
    ],
)
def test_first_fit_blocks_as_in_run(make, system, keys):
    envs = make(f"lambdaloss/{system.title()}-v0", 64, **keys)
    _, info = envs.reset(seed=1)
    lost, requests = np.zeros(64), np.zeros(64)
    for _ in range(1500):
        _, rewards, _, _, info = envs.step(info["action_mask"].argmax(axis=1))
        lost += rewards == -1
        requests += rewards != 0
    lost /= requests
    row = ll.run(system, arrivals=3e5, models="none", **keys).table.iloc[0]
    standard_error = np.hypot(lost.std(ddof=1) / 8, (row["high"] - row["low"]) / 4)
    assert abs(lost.mean() - row["blocking"]) < 4 * standard_error < 0.1 * row["blocking"]


def test_a_seeded_reset_is_warm(make):
    def idle(observations):
        return observations[:, -44 * 20 :].mean(axis=1)

    envs = make(num_envs=64, observation="network", **ELASTIC)
    first, info = envs.reset(seed=1)
    for _ in range(300):
        later, *_, info = envs.step(info["action_mask"].argmax(axis=1))
    assert abs(idle(first).mean() - idle(later).mean()) < 4 * np.sqrt(2) * idle(later).std() / 8 < 0.05


def test_the_vector_form_is_gymnasiums_own_of_single_ones(make):
    keys = {"num_envs": 3, "episode_length": 4, **ELASTIC}
    mode = {"autoreset_mode": gymnasium.vector.AutoresetMode.SAME_STEP}
    ours, theirs = make(**keys), make(vectorization_mode="sync", vector_kwargs=mode, **keys)
    assert data_equivalence(ours.reset(seed=5), theirs.reset(seed=5))
    ours.action_space.seed(1)
    for step in range(10):
        if step == 5:
            chosen = np.array([False, True, False])
            found = [envs.reset(seed=[None, 9, None], options={"reset_mask": chosen})[0] for envs in (ours, theirs)]
            assert data_equivalence(*found)
        actions = ours.action_space.sample()
        assert data_equivalence(ours.step(actions), theirs.step(actions))
        assert np.array_equal(ours.action_masks(), theirs.call("action_masks"))


def test_a_reset_without_a_seed_keeps_the_waiting_request(make):
    env = make(episode_length=3, **ELASTIC)
    env.reset(seed=2**80)
    steps = [env.step(env.action_space.n - 1) for _ in range(3)]
    assert [step[1:4] for step in steps] == [(-1, False, False), (-1, False, False), (-1, False, True)]
    assert data_equivalence(env.reset(), (steps[-1][0], steps[-1][4]))
    assert not np.array_equal(make(**ELASTIC).reset()[0], make(**ELASTIC).reset()[0])


@pytest.mark.parametrize("actions", ["slots", "paths"])
def test_just_the_actions_in_the_mask_carry(make, actions):
    env = make(actions=actions, **ELASTIC)
    _, info = env.reset(seed=1)
    env.action_space.seed(1)
    seen = set()
    for _ in range(300):
        action, mask = env.action_space.sample(), info["action_mask"]
        assert (mask.dtype, mask[-1]) == (np.int8, 1)
        _, reward, _, _, info = env.step(action)
        seen.add((bool(mask[action] and action < len(mask) - 1), reward))
    assert seen == {(True, 1), (False, -1)}


def test_the_observation_is_as_documented(make):
    nodes = make(slots=70).unwrapped.layout.nodes
    expected, seen = [], []

    def describe(request):
        numbers, along = [request.size / 100], []
        longest = request.state.get("longest") or max(
            len(path.fibres) for pair in request.network.pairs for path in request.network.paths(*pair[:2])
        )
        request.state["longest"] = longest
        for path in request.paths:
            free, idle = np.all([f.free for f in path.fibres], axis=0), [f.idle for f in path.fibres]
            slots = [path.width, min(path.starts, default=70), len(path.starts), free.sum(), min(idle), np.mean(idle)]
            numbers += [bool(path.starts), len(path.fibres) / longest, *np.divide(slots, 70)]
            along += list(free)
        ends = [node == end for end in (request.source, request.target) for node in nodes]
        spectra = [free for fibre in request.network.fibres for free in fibre.free]
        mask = [slot in path.starts for path in request.paths for slot in range(70)]
        expected.append([*numbers, *ends, *along, *spectra, *mask, 1])

    def place(request):
        if request.number == 200:
            describe(request)
        return first_fit(request)

    def act(observations, masks):
        seen.extend(np.hstack([observations, masks]))
        return masks.argmax(axis=1)

    agent = ll.Agent(act, observation="network")
    ll.compare("elastic", assignment=[place, agent], slots=70, erlangs=25, paths=2, **BRIEFLY)
    by_mask = {}
    for row in seen:
        by_mask.setdefault(row[17:].tobytes(), row)
    assert len(expected) >= 24
    for row in np.array(expected, np.float32):
        np.testing.assert_allclose(by_mask[row[17:].tobytes()], row, rtol=1e-6)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"erlang": 3}, "erlangs"),
        ({"erlangs": [1, 2]}, "one value for erlangs"),
        ({"erlangs": 0}, "no request"),
        ({"link_delay": 0.01}, "link_delay=0"),
        ({"scenario": "tandem", "link_delay": None}, "not tandem"),
        ({"actions": "all"}, r"slots \| paths"),
        ({"episode_length": 0}, "episode_length"),
        ({"num_envs": 10**6}, "cannot be 1000000 environments"),
    ],
)
def test_bad_keys_are_named(make, keys, message):
    with pytest.raises(ll.InputError, match=message):
        make(**keys)


def test_bad_actions_are_named_and_do_no_harm(make):
    env, envs = make(**ELASTIC), make(num_envs=2, **ELASTIC)
    with pytest.raises(gymnasium.error.ResetNeeded):
        envs.step([0, 0])
    env.reset(), envs.reset(), env.step(0)
    for stepped, action in [(env, 41), (env, -1), (env, 0.5), (envs, [0]), (envs, [0, 2**40]), (envs, [0.5, 1])]:
        with pytest.raises(ll.InputError, match="action"):
            stepped.step(action)
    assert list(envs.step([40, 40])[1]) == [-1, -1]


@posix
@pytest.mark.parametrize(("sent", "message"), [(signal.SIGKILL, "died"), (signal.SIGSTOP, "hung")])
def test_a_program_that_dies_or_hangs_gives_an_error(make, sent, message, monkeypatch):
    monkeypatch.setenv("LAMBDALOSS_TIMEOUT", "3")
    env = make(**ELASTIC)
    first, _ = env.reset(seed=1)
    child = env.unwrapped._networks._program._process
    child.send_signal(sent)
    with pytest.raises(ll.Error, match=message):
        env.step(0)
    assert not alive(child.pid)
    assert np.array_equal(env.reset(seed=1)[0], first)
