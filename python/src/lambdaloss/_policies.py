"""Answers the program's questions to policies."""

import inspect
import json
import operator
import os
import reprlib
import struct
import time
import traceback
from collections.abc import Callable
from typing import Any

from . import _wire
from ._agent import Agent, Layout
from ._errors import InputError
from ._request import Point, Replication

_BATCH = struct.Struct("<iii")
_RECORD = struct.Struct("<iq")
_REFUSE = -1


class Policies:
    """The peer's side of the protocol. `find` gives a policy by its name and the function that it must serve as."""

    def __init__(self, pipe: _wire.Pipe, find: Callable[[str, str], Any], *, watched: bool = False) -> None:
        self.failure: BaseException | None = None
        """The first exception of a policy's."""
        self._pipe = pipe
        self._find = find
        self._watched = watched  # the program has a time limit for each call
        self._loaded: dict[str, Any] = {}
        self._points: dict[int, tuple[Any, Point | Layout]] = {}
        self._replications: dict[int, Replication] = {}
        self._deciding: object = None

    def answer(self, kind: int, payload: bytes) -> None:
        if kind == _wire.POINT:
            told = json.loads(payload)
            common = Layout(told["layout"]) if "layout" in told else Point(told, self._pipe)
            self._points[told["point"]] = self._loaded[told["policy"]], common
            return
        self._deciding = None
        try:
            reply = (
                (_wire.LOAD, self._load(payload)) if kind == _wire.LOAD else (_wire.DECISIONS, self._decide(payload))
            )
        except (Exception, SystemExit) as error:
            self.failure = self.failure or error
            context = "" if self._deciding is None else f"\n  for {self._deciding}"
            reply = _wire.FAILED, (_describe(error) + context).encode(errors="replace")
        self._pipe.send(*reply)

    def _load(self, payload: bytes) -> bytes:
        asked = json.loads(payload)
        if asked["protocol"] != _wire.VERSION:
            raise InputError(
                f"the program speaks version {asked['protocol']} of the protocol, and the Python package version "
                f"{_wire.VERSION}; install both from the same release"
            )
        policy = self._loaded[asked["name"]] = self._find(asked["name"], asked["function"])
        if not isinstance(policy, Agent):
            _check_signature(policy)
            return b"{}"
        if asked["function"] != "place":
            raise InputError("an Agent serves network and elastic; node takes a function convert(request)")
        return json.dumps({"agent": {"actions": policy.actions, "observation": policy.observation}}).encode()

    def _decide(self, batch: bytes) -> bytes:
        number, count, ended = _BATCH.unpack_from(batch)
        for replication in struct.unpack_from(f"<{ended}q", batch, _BATCH.size):
            self._replications.pop(replication, None)
        offset = _BATCH.size + 8 * ended
        policy, common = self._points[number]
        if isinstance(common, Layout):
            observations, masks, _ = common.read(batch, offset)
            self._deciding = (
                f"requests with observations of shape {observations.shape} and masks of shape {masks.shape}"
            )
            return common.write(policy.act(observations, masks), count)

        check = _place if common.nodes else _wavelength
        decisions: list[int] = []
        heard = time.monotonic()
        for place in range(count):
            size, key = _RECORD.unpack_from(batch, offset)
            if key not in self._replications:
                self._replications[key] = Replication(common)
            replication = self._replications[key]
            self._deciding = request = replication.show(batch[offset : offset + size], place)
            decisions += check(policy(request), replication)
            replication.place = None
            offset += size
            if self._watched and time.monotonic() > heard + 0.1:
                self._pipe.send(_wire.ALIVE)
                heard = time.monotonic()
        return struct.pack(f"<{len(decisions)}i", *decisions)


def _check_signature(policy: Any) -> None:
    try:
        inspect.signature(policy).bind("request")
    except ValueError:
        pass  # compiled code need not tell
    except TypeError:
        raise InputError(
            "a policy must be a function of one request; for one of observations and masks, use lambdaloss.Agent"
        ) from None


def _place(answer: Any, replication: Replication) -> tuple[int, ...]:
    if answer is None:
        return _REFUSE, 0
    try:
        index, start = map(operator.index, answer)
    except (TypeError, ValueError):
        raise _rejection(answer, "it must return a path's index and one of that path's starts, or None") from None
    if not 0 <= index < replication.path_count:
        raise _rejection(answer, f"the paths have the indices 0 to {replication.path_count - 1}")
    if not replication.allows(start, index):
        starts = [slot for slot in range(replication.point.slots) if replication.allows(slot, index)]
        raise _rejection(answer, f"the starts of path {index} are {starts}")
    return index, start


def _wavelength(answer: Any, replication: Replication) -> tuple[int, ...]:
    if answer is None:
        return (_REFUSE,)
    if not hasattr(answer, "__index__") or not replication.allows(operator.index(answer)):
        raise _rejection(answer, "it must return one of the candidates, or None")
    return (operator.index(answer),)


def _rejection(answer: Any, allowed: str) -> InputError:
    return InputError(f"the policy returned {reprlib.repr(answer)}, but {allowed}")


def _describe(error: BaseException) -> str:
    """Return the traceback without our own frames, or only the message if no others are left."""
    ours = os.path.dirname(__file__) + os.sep
    account = traceback.TracebackException.from_exception(error)
    account.stack[:] = [frame for frame in account.stack if not frame.filename.startswith(ours)]
    if isinstance(error, InputError) and not account.stack:
        return str(error)
    return "".join(account.format()).rstrip()
