import re
from pathlib import Path

import numpy as np
import pytest
from conftest import BRIEFLY, CHECKOUT, ELASTIC, first_fit

import lambdaloss as ll


def lowest(observations, masks):
    return masks.argmax(axis=1)


def measures(result):
    return [point["measures"] for point in result.json["points"]]


UNEVEN = "source,target,km,slots,fibres\nA,B,100,70,1\nB,C,900,9,2\nC,D,300,64,1\nD,A,700,17,1\nA,C,1500,12,1\n"
MESHES = [
    ("elastic", ELASTIC),
    ("elastic", {"topology": "uneven.csv", "erlangs": 20, "converters_at": "C", "holding_time": "det", "retries": 1}),
    ("network", {"link_delay": 0, "wavelengths": 4, "erlangs": 20, "paths": 2, "duplex": "both_ways"}),
]
REPACKING = ("elastic", {"topology": "ring:4", "slots": 12, "erlangs": 12, "paths": 2, "repack": True})
DELAYED = ("network", {"wavelengths": 4, "erlangs": 15, "paths": 2})


@pytest.fixture(autouse=True)
def uneven_network(in_empty_folder):
    Path("uneven.csv").write_text(UNEVEN)


@pytest.mark.parametrize(("system", "keys"), [*MESHES, REPACKING])
def test_first_fit_in_any_form_is_the_built_in(system, keys):
    forms = [first_fit, ll.Agent(lowest), ll.Agent(lowest, actions="paths", observation="network", name="By path")]
    result = ll.compare(system, assignment=["first_fit", *forms], **keys, **BRIEFLY)
    assert list(result.table["assignment"]) == ["first_fit", "first_fit-2", "lowest", "By path"]
    assert result.table["blocking"][0] > 0.01
    assert list(result.differences["estimate"]) == [0, 0, 0]


@pytest.mark.parametrize("script", sorted(CHECKOUT.glob("examples/policies/*.star")), ids=lambda path: path.stem)
def test_every_example_runs_as_it_is(script):
    Path("copy.py").write_text(script.read_text())
    if "def convert" in script.read_text():
        system, keys = "node", {"policy": [script, "copy.py"], "converters": 4, "load": 0.6}
    else:
        system, keys = "elastic", {"assignment": [script, "copy.py"], **ELASTIC}
    in_starlark, in_python = measures(ll.run(system, policy_parameter=2, **keys, **BRIEFLY))
    assert in_python == in_starlark


# The choice hangs on every field, so that one which differs from the script's changes the results.
EVERY_FIELD = """
def fold(state, values):
    for value in values:
        state["sum"] = (state.get("sum", 0) * 31 + int(value * 1000)) % 1000003

def names(texts):
    return [ord(text[-1]) + len(text) for text in texts]

def see_fibre(state, f):
    fold(state, [f.index, f.km, f.slots, f.idle, f.idle_in(-1, 4), f.idle_in(2, 200)] + names([f.source, f.target]))
    fold(state, [i for i, free in enumerate(f.free) if free] + [len(f.free)] + [a * b for a, b in f.runs])

def see_path(state, path):
    fold(state, [path.rank, path.km, path.width] + path.starts + names(path.nodes) + [a * b for a, b in path.runs])
    see_fibre(state, path.fibres[-1])

def see_network(state, network, number):
    pair = network.pairs[number % len(network.pairs)]
    fibre = network.fibres[number % len(network.fibres)]
    fold(state, [pair.weight] + network.usage + [f.index for f in fibre.neighbours])
    see_fibre(state, fibre)
    see_path(state, state.get("kept") or network.paths(pair.source, pair.target)[0])
    state["kept"] = network.paths(pair.source, pair.target)[-1]

def see(request):
    fold(request.state, [request.number, request.parameter, request.parameters.k, request.random()])

def place(request):
    see(request)
    fold(request.state, [request.size] + names([request.source, request.target]))
    see_path(request.state, request.paths[-1])
    if request.parameters.k > 1:
        see_network(request.state, request.network, request.number)
    places = [(i, start) for i, path in enumerate(request.paths) for start in path.starts] + [None]
    return places[request.state["sum"] % len(places)]

def convert(request):
    see(request)
    fold(request.state, [request.wavelength, request.free_converters] + [i for i, b in enumerate(request.busy) if b])
    return (request.candidates + [None])[request.state["sum"] % (len(request.candidates) + 1)]
"""


@pytest.mark.parametrize(("system", "keys"), [*MESHES, REPACKING, DELAYED, ("node", {"wavelengths": 11, "load": 0.5})])
def test_a_function_sees_all_that_a_script_sees(system, keys):
    Path("all.star").write_text(EVERY_FIELD)
    functions = {}
    exec(EVERY_FIELD, functions)
    key, function = ("policy", "convert") if system == "node" else ("assignment", "place")
    own = {key: ["all.star", functions[function]], "policy.k": 1 if (system, keys) == DELAYED else 2.5}
    in_starlark, in_python = measures(ll.run(system, policy_parameter=3, **own, **keys, arrivals=1000, models="none"))
    assert in_python == in_starlark


def test_an_agent_gets_the_same_batches_on_any_number_of_workers():
    def run(workers):
        shapes, generator = [], np.random.default_rng(1)

        def act(observations, masks):
            shapes.append(masks.shape)
            return (masks[:, :-1] * generator.uniform(1, 2, masks[:, :-1].shape)).argmax(axis=1)

        return ll.run("elastic", assignment=ll.Agent(act), workers=workers, **ELASTIC, **BRIEFLY).json, shapes

    result, shapes = run(1)
    assert shapes[0] == (result["points"][0]["replications"], 2 * 20 + 1)
    assert run(3) == (result, shapes)


def test_actions_outside_the_mask_are_lost_and_counted():
    strays = []

    def act(observations, masks):
        strays.append((masks[:, 3] == 0).sum())
        return np.full(len(masks), 3)

    with pytest.warns(ll.LambdalossWarning) as caught:
        result = ll.run("elastic", assignment=ll.Agent(act), **ELASTIC, **BRIEFLY)
    assert [str(w.message).split()[0] for w in caught if "outside the mask" in str(w.message)] == [str(sum(strays))]
    assert result.rows.query("metric == 'refused'")["estimate"].iloc[0] > 0.1


def test_an_exception_has_its_traceback_and_request_and_costs_no_other_point():
    def faulty(request):
        return 1 // (request.number - 7) and first_fit(request)

    with pytest.raises(ll.PolicyError) as caught:
        ll.run("elastic", assignment=[faulty, "first_fit"], **ELASTIC, **BRIEFLY)
    assert caught.match(r"(?s)test_policies.py\", line \d+, in faulty.*ZeroDivisionError.*for request\(source=")
    assert isinstance(caught.value.__cause__, ZeroDivisionError)
    assert list(caught.value.result.table["assignment"]) == ["first_fit"]


@pytest.mark.parametrize(
    ("policy", "message"),
    [
        (lambda request: 3, "returned 3, but it must return a path's index"),
        (lambda request: (0, 1.0), "must return a path's index"),
        (lambda request: (-1, 0), "the paths have the indices 0 to 1"),
        (lambda request: (0, 19), r"the starts of path 0 are \[0, 1,"),
        (lambda request: request.parameters.absent, "policy.absent is not set"),
        (ll.Agent(lambda observations, masks: 0), "whole numbers of shape"),
        (ll.Agent(lambda observations, masks: observations[:, 0]), "not float32"),
        (ll.Agent(lambda observations, masks: [41] * len(masks)), "no action 41"),
    ],
)
def test_an_impossible_answer_is_explained(policy, message):
    with pytest.raises(ll.PolicyError, match=message):
        ll.run("elastic", assignment=policy, **ELASTIC, **BRIEFLY)


@pytest.mark.parametrize(
    ("system", "keys", "message"),
    [
        ("network", {"assignment": ll.Agent(lowest)}, "set link_delay=0"),
        ("node", {"policy": ll.Agent(lowest)}, "node takes a function"),
        ("elastic", {"assignment": lowest}, "use lambdaloss.Agent"),
        ("elastic", {"assignment": first_fit, "engine": "splitting"}, "splitting engine does not apply"),
    ],
)
def test_a_policy_in_the_wrong_place_is_bad_input(system, keys, message):
    with pytest.raises(ll.InputError, match=message):
        ll.run(system, **keys)


def test_a_stored_point_never_stands_for_a_function():
    refusing = False

    def mine(request):
        return None if refusing else first_fit(request)

    def run():
        return ll.run("elastic", assignment=["random", mine], out="study", **ELASTIC, **BRIEFLY).table["blocking"]

    before, refusing = run(), True
    assert list(run()) == list(ll.open("study").table["blocking"]) == [before[0], 1]
    assert before[1] < 0.5


def test_dimension_takes_a_function():
    keys = {"link_delay": 0, "erlangs": 10, "for_": "wavelengths", "target": 0.1, "max_arrivals": 2e4, "precision": 0.1}
    mine, built_in = ll.dimension("network", assignment=[first_fit, "first_fit"], **keys).table["answer"]
    assert mine == built_in


def test_the_load_that_an_agent_supports_is_that_of_its_built_in_twin():
    keys = {"topology": "ring:4", "slots": 20, "for_": "load", "target": [0.2, 0.1], "precision": 0.2}
    result = ll.compare("elastic", assignment=["first_fit", ll.Agent(lowest), "random"], **keys)
    table, differences = result.table.set_index(["assignment", "target"]), result.differences.set_index(["b", "target"])
    assert list(table["answer"]["lowest"]) == list(table["answer"]["first_fit"])
    for target in keys["target"]:
        gain = table["answer"]["random", target] / table["answer"]["first_fit", target] - 1
        assert table["relative"]["random", target] == differences["relative"]["random", target]
        assert table["relative"]["random", target] == pytest.approx(gain, abs=1e-4)  # answers have six digits


def names_in(file):
    """Return the fields that a script's request, path, fibre or network offers, as the Go source lists them."""
    source = (CHECKOUT / "scenarios/internal/script" / file).read_text()
    lists = re.findall(r"(?:AttrNames\(\) \[\]string {\s*return (?:append\()?|commonNames = )\[\]string{(.*?)}", source)
    return set(re.findall(r'"(\w+)"', "".join(lists)))


@pytest.mark.parametrize("file", ["state.go", "convert.go", "place.go", "path.go", "fibre.go", "network.go"])
def test_no_field_of_a_scripts_is_left_out_of_the_comparison(file):
    assert names_in(file)
    assert {name for name in names_in(file) if not re.search(rf"\.{name}\b", EVERY_FIELD)} == set()
