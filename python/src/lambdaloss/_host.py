"""Runs a .py policy for the program, which starts this process."""

import contextlib
import math
import os
import signal
import sys
import threading
import time
import types
from pathlib import Path
from typing import Any

from . import _wire
from ._errors import InputError
from ._policies import Policies


def main() -> None:
    file = Path(sys.argv[1]).absolute()
    sys.argv = sys.argv[1:]
    pipe = _take_pipe()
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()
    policies = Policies(pipe, lambda _, function: _load(file, function), watched=True)
    with contextlib.suppress(EOFError, KeyboardInterrupt):
        while True:
            policies.answer(*pipe.receive())


def _take_pipe() -> _wire.Pipe:
    """Move the protocol off standard input and output, which the policy and its libraries may use."""
    pipe = _wire.Pipe(os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb"))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    return pipe


def _end_with(parent: int) -> None:
    """A program that is killed cannot end a policy that hangs."""
    while os.getppid() == parent:
        time.sleep(0.5)
    if os.name != "nt":
        os.killpg(os.getpid(), signal.SIGKILL)
    os._exit(1)


def _script_math() -> types.SimpleNamespace:
    """Return the module math with what a script's has besides."""

    def nearest(x: float) -> float:
        return math.copysign(math.floor(abs(x)) + (abs(x) % 1 >= 0.5), x)

    return types.SimpleNamespace(**vars(math), round=nearest, mod=math.fmod)


def _fail(*words: object) -> None:
    raise RuntimeError(" ".join(map(str, words)))


def _load(file: Path, function: str) -> Any:
    # As under `python FILE`, it can import its neighbours. It has a script's names too, so that one runs as it is.
    sys.path.insert(0, str(file.parent))
    module = sys.modules["__policy__"] = types.ModuleType("__policy__")
    vars(module).update(__file__=str(file), math=_script_math(), fail=_fail)
    exec(compile(file.read_bytes(), file, "exec"), vars(module))
    if not hasattr(module, function):
        raise InputError(f'for this system the file must have "def {function}(request):"')
    return getattr(module, function)
