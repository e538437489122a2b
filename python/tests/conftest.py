"""The tests use the installed package. To test a checkout, set PYTHONPATH=src and LAMBDALOSS_PROGRAM."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
FIRST_FIT = (CHECKOUT / "examples/policies/first_fit.star").read_text()

# Small systems that block often, and so need few requests.
ELASTIC = {"slots": 20, "erlangs": 25, "paths": 2}
BRIEFLY = {"arrivals": 4000, "models": "none"}

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    if paths := os.environ.get("PYTHONPATH"):
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(os.path.abspath, paths.split(os.pathsep))))
    monkeypatch.chdir(tmp_path)


COMMAND = [sys.executable, "-m", "lambdaloss"]


def command(*arguments, code=0):
    done = subprocess.run([*COMMAND, *arguments], capture_output=True, text=True)
    assert done.returncode == code, done.stderr
    return done


def settings(keys):
    return [f"--{key}={value}" if key == "models" else f"{key}={value}" for key, value in keys.items()]


def first_fit(request):
    for i, path in enumerate(request.paths):
        if path.starts:
            return i, path.starts[0]
    return None


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def alive(pid):
    """A process whose parent has died may be left a zombie, in a container."""
    try:
        os.kill(pid, 0)
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except ProcessLookupError:
        return False
    except FileNotFoundError:
        return not Path("/proc").exists()
