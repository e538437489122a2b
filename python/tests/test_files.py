"""Policies in .py files, on the command line."""

import json
import signal
import subprocess
from pathlib import Path

import pytest
from conftest import BRIEFLY, COMMAND, ELASTIC, FIRST_FIT, alive, command, eventually, posix, settings

import lambdaloss as ll

SMALL = settings(ELASTIC | BRIEFLY)
LEAVES_A_MARK = "open('ran', 'w').close()\n" + FIRST_FIT


def test_a_file_may_print_and_import_its_neighbours():
    Path("policies").mkdir()
    Path("policies/helper.py").write_text(FIRST_FIT)
    Path("policies/mine.py").write_text("import os\nfrom helper import place\nprint('one')\nos.write(1, b'two\\n')\n")
    Path("agent.py").write_text("import lambdaloss\nplace = lambdaloss.Agent(lambda _, masks: masks.argmax(1))\n")
    done = command("compare", "elastic", "assignment=first_fit,policies/mine.py,agent.py", *SMALL, "--format=json")
    assert [difference["estimate"] for difference in json.loads(done.stdout)["differences"]] == [0, 0]
    assert done.stderr.startswith("one\ntwo\n")


def test_a_scenario_file_or_a_folder_alone_runs_nothing():
    Path("mine.py").write_text(LEAVES_A_MARK)
    Path("other.py").write_text(FIRST_FIT)
    Path("study.yaml").write_text("system: elastic\nalternatives:\n  A: {}\n  B: {assignment: mine.py}\n")
    assert "--allow-python mine.py" in command("run", "study.yaml", *SMALL, code=2).stderr
    command("run", "study.yaml", *SMALL, "--allow-python=other.py", code=2)
    with pytest.raises(ll.InputError, match="allow-python"):
        ll.compare("study.yaml")
    assert not Path("ran").exists()

    command("run", "elastic", "assignment=mine.py", *SMALL, "--out=study")
    Path("ran").unlink()
    assert "--allow-python mine.py" in command("resume", "study", code=2).stderr
    command("resume", "study", "--allow-python=other.py", code=2)
    command("merge", "study")
    ll.open("study")
    assert not Path("ran").exists()

    command("resume", "study", "--allow-python=mine.py")
    Path("ran").unlink()
    ll.compare("study.yaml", allow_python="mine.py", **ELASTIC, **BRIEFLY)
    assert Path("ran").exists()


def test_shards_merge_but_two_runs_never_mix():
    Path("mine.py").write_text(FIRST_FIT)
    line = ["run", "elastic", "assignment=mine.py", "seed=1,2", *SMALL, "--format=json"]
    for shard in ("1/2", "2/2"):
        command(*line, "--out=study", f"--shard={shard}")
    assert command("merge", "study", "--format=json").stdout == command(*line).stdout
    assert "may have changed" in command(*line, "--out=study", "--shard=1/2").stderr
    assert "lacks 1 of 2 points" in command("merge", "study", code=1).stderr


@posix
def test_submit_lets_its_tasks_run_the_file(monkeypatch):
    Path("mine.py").write_text(FIRST_FIT)
    Path("sbatch").write_text("#!/bin/sh\ncd / && SLURM_ARRAY_TASK_ID=1 /bin/sh >&2 && echo 7\n")  # runs a job at once
    Path("sbatch").chmod(0o777)
    monkeypatch.setenv("PATH", str(Path.cwd()))
    command("submit", "elastic", "assignment=mine.py", *SMALL, "--out=study")
    assert list(ll.open("study").table["assignment"]) == ["mine.py"]


@pytest.mark.parametrize(
    ("source", "code", "messages"),
    [
        ("def place(request:\n", 2, ['mine.py", line 1', "SyntaxError"]),
        ("def convert(request): ...\n", 2, ['must have "def place(request):"']),
        ("def place(request):\n    return {}[1]\n", 1, ['mine.py", line 2', "KeyError", "for request(source="]),
        ("import os\ndef place(request):\n    os._exit(5)\n", 1, ["mine.py: the Python process died", "status 5"]),
    ],
)
def test_a_fault_is_reported(source, code, messages):
    Path("mine.py").write_text(source)
    report = command("run", "elastic", "assignment=mine.py", *SMALL, code=code).stderr
    assert [message for message in messages if message not in report] == []


HANGS = """
import os, pathlib, subprocess, time
def place(request):
    pathlib.Path("writing").write_text(f"{os.getpid()} {subprocess.Popen(['sleep', '600']).pid}")
    os.rename("writing", "pids")
    time.sleep(600)
"""


@posix
@pytest.mark.parametrize("ending", [None, signal.SIGINT, signal.SIGKILL])
def test_a_policy_that_hangs_leaves_no_process(ending, monkeypatch):
    Path("mine.py").write_text(HANGS)
    monkeypatch.setenv("LAMBDALOSS_TIMEOUT", "600" if ending else "4")
    line = [*COMMAND, "run", "elastic", "assignment=mine.py", *SMALL]
    with subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as program:
        eventually(Path("pids").exists)
        if ending:
            program.send_signal(ending)
        _, report = program.communicate()
    assert program.returncode != 0
    assert ending or "no answer after 4s" in report
    eventually(lambda: not any(alive(int(pid)) for pid in Path("pids").read_text().split()))
