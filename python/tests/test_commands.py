import base64
import io
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from conftest import BRIEFLY, ELASTIC, alive, command, eventually, first_fit, posix

import lambdaloss as ll


@pytest.mark.parametrize(
    ("call", "line"),
    [
        (lambda: ll.run("port", load=[0.5, 0.6], arrivals=1e4), "run port load=0.5,0.6 arrivals=1e4"),
        (lambda: ll.model("port", load=np.arange(0.1, 0.35, 0.1)), "model port load=0.1,0.2,0.3"),
        (lambda: ll.model("port", fibres=range(2, 4), load=np.float32(0.7)), "model port fibres=2,3 load=0.7"),
        (
            lambda: ll.compare("node", policy=("far", "near"), arrivals=2e4, models="none", workers=1),
            "compare node policy=far,near arrivals=2e4 --models none",
        ),
        (
            lambda: ll.model("port", all=True, models=["engset", "erlang-b"]),
            "model port --all --models engset,erlang-b",
        ),
        (
            lambda: ll.dimension("port", for_="wavelengths", target=[1e-2, 1e-3]),
            "dimension port --for wavelengths --target 1e-2,1e-3",
        ),
    ],
)
def test_a_result_is_the_command_lines(call, line):
    result = call()
    assert result.json == json.loads(command(*line.split(), "--format=json").stdout)
    assert repr(result) == command(*line.split()).stdout.rstrip()
    pd.testing.assert_frame_equal(result.rows, pd.read_csv(io.StringIO(command(*line.split(), "--format=csv").stdout)))
    assert len(result.table) == len(result.json["points"])


def test_the_table_has_the_keys_and_the_main_result():
    result = ll.run("port", load=[0.5, 0.6], arrivals=1e4)
    measure, row = result.json["points"][1]["measures"][0], result.table.iloc[1]
    assert list(result.table.columns[:4]) == ["load", "blocking", "low", "high"]
    assert (row["load"], row["fibres"], row["blocking"]) == (0.6, 4, measure["simulated"]["estimate"])
    assert row[measure["models"][0]["name"]] == measure["models"][0]["value"]


def test_a_comparisons_tables_have_its_differences():
    result = ll.compare(
        "elastic", assignment=["first_fit", "random"], metric="bandwidth_blocking", **ELASTIC, **BRIEFLY
    )
    gap = result.table["bandwidth_blocking"].diff()[1]
    assert result.table["difference"][1] == result.differences["estimate"][0] == pytest.approx(gap)


def test_alternatives_may_have_functions_and_parameters():
    def sparing(request):
        return first_fit(request) if request.size <= request.parameters.largest else None

    rivals = {"KSP-FF": {}, "All: 100": {"assignment": sparing, "policy.largest": 100}}
    rivals["Few"] = {"assignment": sparing, "policy": {"largest": 30}}
    result = ll.compare("elastic", alternatives=rivals, **ELASTIC, **BRIEFLY)
    assert list(result.table["alternative"]) == list(rivals)
    assert result.differences["estimate"][0] == 0
    assert result.differences["estimate"][1] > 0.5


def test_bad_input_raises_the_programs_message():
    with pytest.raises(ll.InputError) as caught:
        ll.run("port", lod=0.5)
    assert f"lambdaloss: {caught.value}\n" == command("run", "port", "lod=0.5", code=2).stderr


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"load": []}, "load: the list is empty"),
        ({"load": np.ones((2, 2))}, "load: array"),
        ({"load": float("nan")}, "load"),
        ({"workers": [1, 2]}, "workers takes one value"),
        ({"workers": "many"}, "workers"),
        ({"check": "no"}, "True or False"),
        ({"format": "csv"}, "format is no option"),
    ],
)
def test_bad_arguments_are_named(keys, message):
    with pytest.raises(ll.InputError, match=message):
        ll.run("port", **keys)


def test_a_failed_check_raises_with_the_result():
    mine = pd.DataFrame({"load": [0.8], "mine": [0.5]})
    with pytest.raises(ll.CheckFailed) as caught:
        ll.run("port", against=mine, check=True, arrivals=1e5)
    assert caught.value.result.table["mine"][0] == 0.5


def test_warnings_point_at_the_caller():
    with pytest.warns(ll.LambdalossWarning, match="holding_cutoff leaves") as caught:
        result = ll.run("elastic", holding_cutoff=2, **ELASTIC, **BRIEFLY)
    assert {warning.filename for warning in caught} == {__file__}
    assert result.warnings == [str(warning.message) for warning in caught]


def test_open_reads_a_folder_and_changes_nothing():
    result = ll.run("port", load=[0.5, 0.6], arrivals=1e4, out=Path("-my, study"), shard="1/2")
    files = {file: file.stat().st_mtime_ns for file in Path().rglob("*")}
    with pytest.warns(ll.LambdalossWarning, match="lacks 1 of 2 points"):
        assert ll.open("-my, study").json == result.json
    assert files == {file: file.stat().st_mtime_ns for file in Path().rglob("*")}
    with pytest.raises(ll.InputError, match="holds no campaign"):
        ll.open(".")


def test_a_notebook_gets_the_table_and_the_figure():
    page = ll.model("port", load=[0.5, 0.6])._repr_html_()
    assert "<th>blocking</th>" in page
    assert b"<svg" in base64.b64decode(re.search('base64,([^"]+)', page)[1])


def test_a_trace_replays_from_its_dataframe():
    trace = ll.trace("elastic", requests=300, **ELASTIC)
    assert len(trace) == 300
    assert trace["outcome"].nunique() > 1
    pd.testing.assert_frame_equal(ll.trace("elastic", replay=trace, assignment=first_fit, **ELASTIC), trace)


@posix
@pytest.mark.parametrize("out", [None, "study"])
def test_ctrl_c_keeps_finished_points(out):
    Path("study.yaml").write_text("system: node\ncases:\n- {arrivals: 1e3}\n- {arrivals: 1e12, policy: interrupt}\n")

    def interrupt(request):
        os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt) as caught:
        ll.run("study.yaml", policies={"interrupt": interrupt}, workers=1, models="none", out=out)
    assert list(caught.value.result.table["arrivals"]) == [1000]
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


@posix
def test_the_program_ends_with_a_python_that_is_killed():
    line = "import lambdaloss; lambdaloss.run('port', arrivals=1e14, workers=1, out='study')"
    with subprocess.Popen([sys.executable, "-c", line]) as python:
        eventually(Path("study/campaign.json").exists)
        (child,) = subprocess.check_output(["pgrep", "-P", str(python.pid)]).split()
        python.kill()
    eventually(lambda: not alive(int(child)))


def test_a_missing_program_is_explained(monkeypatch):
    monkeypatch.setenv("LAMBDALOSS_PROGRAM", "./absent")
    with pytest.raises(ll.Error, match="absent cannot be started"):
        ll.model("port")
