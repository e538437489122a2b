"""The Go program, as a child process that carries out one task."""

import contextlib
import json
import math
import os
import subprocess
import sys
import tempfile
import threading
import weakref
from pathlib import Path
from typing import IO, Any

from . import _wire
from ._errors import CheckFailed, Error, InputError, warn

# After its input ends, the program needs under a second to print what it has.
_GRACE_SECONDS = 3


def locate() -> str:
    """Return the path of the program: LAMBDALOSS_PROGRAM, or else the one in the package."""
    packaged = Path(__file__).with_name("bin") / ("lambdaloss.exe" if os.name == "nt" else "lambdaloss")
    return os.environ.get("LAMBDALOSS_PROGRAM") or str(packaged)


def environment() -> dict[str, str]:
    """Return the variables with which the program runs a .py file in this Python."""
    return {"LAMBDALOSS_PYTHON": sys.executable} | dict(os.environ)


def _timeout() -> float:
    typed = os.environ.get("LAMBDALOSS_TIMEOUT") or "30"
    with contextlib.suppress(ValueError):
        if 0 < float(typed) < math.inf:
            return float(typed)
    raise InputError(f"LAMBDALOSS_TIMEOUT={typed} is not allowed; allowed: a positive number of seconds")


class _Watchdog:
    """Kills a child that is silent for too long while we wait for it.

    A thread costs a step of an environment nothing, and works with the pipes of every system.
    """

    def __init__(self, process: subprocess.Popen[bytes], seconds: float) -> None:
        self.seconds = max(seconds, 2)  # a healthy program is heard once a second
        self.waiting = False
        self.silence = 0.0
        self.fired = False
        self.stopped = threading.Event()
        threading.Thread(target=self._watch, args=(process,), name="lambdaloss watchdog", daemon=True).start()

    def _watch(self, process: subprocess.Popen[bytes]) -> None:
        tick = 0.5  # counted, so that a laptop's sleep is no silence
        while not self.stopped.wait(tick):
            self.silence = self.silence + tick if self.waiting else 0
            if self.silence > self.seconds:
                self.fired = True
                process.kill()
                return


def _ask_to_stop(process: subprocess.Popen[bytes]) -> None:
    if os.name != "nt":  # a forked process may hold the pipe open
        process.terminate()
    assert process.stdin
    with contextlib.suppress(OSError):
        process.stdin.close()


def _end(process: subprocess.Popen[bytes], watchdog: _Watchdog, log: IO[bytes], owner: int) -> None:
    if os.getpid() != owner:
        return
    watchdog.stopped.set()
    assert process.stdout
    try:
        _ask_to_stop(process)
        process.stdout.close()
        with contextlib.suppress(subprocess.TimeoutExpired):
            process.wait(_GRACE_SECONDS)
    finally:
        process.kill()
        process.wait()
        log.close()


def _widen(pipe: IO[bytes]) -> None:
    """Let the observations of many environments pass in one piece, where the system allows."""
    if sys.platform == "linux":
        import fcntl

        with contextlib.suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 1 << 18)


class Program(_wire.Pipe):
    """A running `lambdaloss serve`. It ends with `close`, with this object, or with this process."""

    def __init__(self) -> None:
        seconds = _timeout()
        self._log = tempfile.TemporaryFile()  # noqa: SIM115 (closed by _end)
        try:
            # In a session of its own, Ctrl-C reaches only us, and we decide what it ends.
            self._process = subprocess.Popen(
                [locate(), "serve"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                env=environment(),
                start_new_session=True,
            )
        except OSError as error:
            self._log.close()
            raise Error(
                f"the program {locate()} cannot be started: {error.strerror}; "
                "install the package with pip, which builds it, or set LAMBDALOSS_PROGRAM to its path"
            ) from None
        assert self._process.stdin
        assert self._process.stdout
        _widen(self._process.stdout)
        super().__init__(self._process.stdout, self._process.stdin)
        self._watchdog = _Watchdog(self._process, seconds)
        self.close = weakref.finalize(self, _end, self._process, self._watchdog, self._log, os.getpid())
        self.output = bytearray()
        self.warnings: list[str] = []
        try:
            self.greeting: dict[str, Any] = json.loads(self.expect(_wire.HELLO))
        except BaseException:
            self.close()
            raise

    def begin(self, task: str, **fields: Any) -> None:
        self.send_json(_wire.TASK, {"protocol": _wire.VERSION, "task": task, **fields})

    def send(self, kind: int, payload: bytes = b"") -> None:
        self._watchdog.waiting = True
        try:  # noqa: SIM105 (this is on the path of every step)
            super().send(kind, payload)
        except EOFError:
            pass  # the next frame, or the lack of one, says why
        self._watchdog.waiting = False

    def receive(self) -> tuple[int, bytes]:
        """Return the next frame that needs the caller, and keep or show the others."""
        watchdog = self._watchdog
        while True:
            watchdog.waiting = True
            try:
                kind, payload = super().receive()
            except EOFError:
                raise self._death() from None
            finally:
                watchdog.waiting, watchdog.silence = False, 0
            if kind == _wire.OUTPUT:
                self.output += payload
            elif kind == _wire.MESSAGE:
                self._show(payload.decode(errors="replace"))
            elif kind != _wire.ALIVE:
                return kind, payload

    def expect(self, wanted: int) -> bytes:
        """Return the payload of the next frame, or raise the error with which the program ends instead."""
        kind, payload = self.receive()
        if kind == _wire.EXIT and (error := failure(payload)):
            raise error
        if kind != wanted:
            raise Error(f"the program sent a frame {chr(kind)} in place of {chr(wanted)}")
        return payload

    def interrupt(self) -> None:
        """Have the program stop, and collect what it still prints."""
        self._watchdog.seconds = _GRACE_SECONDS
        _ask_to_stop(self._process)
        with contextlib.suppress(Error):
            while self.receive()[0] != _wire.EXIT:
                pass

    def pass_on_warnings(self) -> None:
        while self.warnings:
            warn(self.warnings.pop(0))

    def _show(self, message: str) -> None:
        if message.startswith("warning: "):
            self.warnings.append(message.removeprefix("warning: "))
        else:
            print(message, file=sys.stderr)

    def _death(self) -> Error:
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(_GRACE_SECONDS)
        if self._watchdog.fired:
            return Error(
                f"the program hung: it was silent for {self._watchdog.seconds:g} s, and has been ended; "
                "LAMBDALOSS_TIMEOUT sets that limit"
            )
        self._log.seek(0)
        last_words = self._log.read(4000).decode(errors="replace")
        return Error(f"the program died, with status {self._process.returncode}\n{last_words}".strip())


def failure(payload: bytes) -> Error | None:
    """Return the error that the program's last frame stands for, if any."""
    ending = json.loads(payload)
    if ending["code"] == 0:
        return None
    return {2: InputError, 3: CheckFailed}.get(ending["code"], Error)(ending.get("error", ""))


def ask(task: str, **fields: Any) -> bytes:
    """Carry out a task that needs nothing more from us, and return its output."""
    program = Program()
    try:
        program.begin(task, **fields)
        program.expect(_wire.EXIT)
    finally:
        program.close()
    program.pass_on_warnings()
    return bytes(program.output)
