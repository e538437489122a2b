"""The request that a function sees, which is that of a script in docs/policies.md.

A field is read from the request's record only when it is asked for. The network, its fibres and
its paths belong to a replication, and show its present request, so a function may keep them.
"""

from __future__ import annotations

import json
import re
import struct
from collections.abc import Callable
from functools import total_ordering
from itertools import compress, count
from typing import Any, Generic, NamedTuple, TypeVar, overload

from . import _wire

_UNIFORMS, _ROUTES, _PATHS, _USAGE, _PAIRS = range(5)  # what can be looked up
_PACKET = struct.Struct("<12xqii")
_REQUEST = struct.Struct("<12xqiidi")
_TWO_INTS = struct.Struct("<ii")
_UNPACKED = [bytes(byte >> bit & 1 for bit in range(8)) for byte in range(256)]
_RUN = re.compile(b"\x01+")

T = TypeVar("T")


class _lazy(Generic[T]):
    """functools.cached_property, at a fraction of its cost before Python 3.12."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute = compute
        self.name = compute.__name__
        self.__doc__ = compute.__doc__

    @overload
    def __get__(self, owner: None, kind: type) -> _lazy[T]: ...
    @overload
    def __get__(self, owner: object, kind: type) -> T: ...
    def __get__(self, owner: object, kind: type) -> _lazy[T] | T:
        return self if owner is None else self.keep(owner, self.compute(owner))

    def keep(self, owner: Any, value: T) -> T:
        owner.__dict__[self.name] = value
        return value


class _present(_lazy[T]):
    """A lazy field that is forgotten when the request has been decided."""

    def keep(self, owner: Any, value: T) -> T:
        owner._replication.expiring.append((owner.__dict__, self.name))
        owner.__dict__[self.name] = value
        return value


def _has(record: bytes, offset: int, member: int) -> bool:
    return record[offset + member // 8] >> member % 8 & 1 == 1


def _unpack(packed: bytes) -> bytes:
    """Return a byte for each bit."""
    return b"".join([_UNPACKED[byte] for byte in packed])


def _members(packed: bytes) -> list[int]:
    return list(compress(count(), _unpack(packed)))


def _runs(idle: bytes) -> list[tuple[int, int]]:
    return [(run.start(), run.end() - run.start()) for run in _RUN.finditer(idle)]


def _plain(number: float) -> float:
    """Return an int where the number is whole, so that it may index and count."""
    return int(number) if number == int(number) and abs(number) < 2**53 else number


class Parameters:
    """The keys policy.NAME, as attributes."""

    def __init__(self, values: dict[str, float]) -> None:
        vars(self).update((name, _plain(value)) for name, value in values.items())

    def __getattr__(self, name: str) -> float:
        raise AttributeError(f"the key policy.{name} is not set")

    def __repr__(self) -> str:
        return "parameters(" + ", ".join(f"{name}={value}" for name, value in vars(self).items()) + ")"


class Point:
    """What the requests of one point have in common, and the way to look up more."""

    def __init__(self, told: dict[str, Any], pipe: _wire.Pipe) -> None:
        self.pipe = pipe
        self.parameter = _plain(told["parameter"])
        self.parameters = Parameters(told["parameters"] or {})
        network = told.get("network", {})
        self.slots: int = network.get("slots") or told["wavelengths"]
        self.set_size = (self.slots + 7) // 8
        self.delayed: bool = network.get("delayed", False)
        self.nodes: list[str] = network.get("nodes", [])
        self.node_numbers = {name: number for number, name in enumerate(self.nodes)}
        self.fibres: list[dict[str, Any]] = network.get("fibres", [])
        self.routes: dict[tuple[int, int], list[dict[str, Any]]] = {}
        self.pairs: list[Pair] | None = None

    @_lazy
    def neighbours(self) -> list[list[int]]:
        meeting: list[set[int]] = [set() for _ in self.nodes]
        for index, fibre in enumerate(self.fibres):
            meeting[fibre["source"]].add(index)
            meeting[fibre["target"]].add(index)
        return [sorted((meeting[f["source"]] | meeting[f["target"]]) - {i}) for i, f in enumerate(self.fibres)]


class Replication:
    """What lasts from one request to the next."""

    def __init__(self, point: Point) -> None:
        self.point = point
        self.state: dict[Any, Any] = {}
        self.uniforms: list[float] = []
        self.fibres: dict[int, Fibre] = {}
        self.expiring: list[tuple[dict[str, Any], str]] = []
        self._replication = self  # for the fields that expire
        # The present request's record, and its place in the batch until it is decided.
        self.record = b""
        self.place: int | None = None
        self.ends = (0, 0)
        self.path_count = 0

    def show(self, record: bytes, place: int) -> Request | Conversion:
        for fields, name in self.expiring:
            del fields[name]
        self.expiring.clear()
        self.record, self.place = record, place
        if not self.point.nodes:
            return Conversion(self)
        number, source, target, size, self.path_count = _REQUEST.unpack_from(record)
        self.ends = (source, target)
        return Request(self, number, size)

    def look_up(self, what: int, ends: tuple[int, int] = (0, 0)) -> bytes:
        if self.place is None:
            raise RuntimeError("this belongs to another replication or a past request; keep it in request.state")
        self.point.pipe.send(_wire.LOOKUP, struct.pack("<4i", self.place, what, *ends))
        kind, answer = self.point.pipe.receive()
        if kind != _wire.LOOKUP:
            raise EOFError
        return answer

    @_lazy
    def network(self) -> Network:
        return Network(self)

    @_present
    def other_paths(self) -> dict[tuple[int, int], bytes]:
        return {}

    def fibre(self, index: int) -> Fibre:
        if index not in self.fibres:
            self.fibres[index] = Fibre(self, index, index)
        return self.fibres[index]

    def routes(self, ends: tuple[int, int]) -> list[dict[str, Any]]:
        if ends not in self.point.routes:
            self.point.routes[ends] = json.loads(self.look_up(_ROUTES, ends))
        return self.point.routes[ends]

    def path_record(self, ends: tuple[int, int], rank: int) -> tuple[bytes, int]:
        """Return the bytes that hold a path's rank, width and starts, and where those begin."""
        offset = 0 if self.point.delayed else rank * (8 + self.point.set_size)
        if ends == self.ends:
            return self.record, _REQUEST.size + offset
        if ends not in self.other_paths:
            self.other_paths[ends] = self.look_up(_PATHS, ends)
        return self.other_paths[ends], 4 + offset

    def allows(self, choice: int, path: int = 0) -> bool:
        """Tell whether a wavelength is a candidate, or a start fits on the path of an index."""
        offset = self.path_record(self.ends, path)[1] + 8 if self.point.nodes else _PACKET.size
        return 0 <= choice < self.point.slots and _has(self.record, offset, choice)

    def require_instant(self) -> None:
        if self.point.delayed:
            raise AttributeError("under delay no node sees the whole network; set link_delay=0")


class _AnyRequest:
    _replication: Replication
    number: int
    """Counts the replication's requests from 0, warm-up included."""

    @property
    def parameter(self) -> float:
        """The key policy_parameter."""
        return self._replication.point.parameter

    @property
    def parameters(self) -> Parameters:
        """The keys policy.NAME."""
        return self._replication.point.parameters

    @property
    def state(self) -> dict[Any, Any]:
        """A dictionary that lasts for one replication."""
        return self._replication.state

    def random(self) -> float:
        """Draw from [0, 1), on a stream apart from the traffic's."""
        uniforms = self._replication.uniforms
        if not uniforms:
            uniforms += reversed([x for (x,) in struct.iter_unpack("<d", self._replication.look_up(_UNIFORMS))])
        return uniforms.pop()


class Conversion(_AnyRequest):
    """A packet in `node` that needs conversion, and could have it."""

    def __init__(self, replication: Replication) -> None:
        self._replication = replication
        self._record = replication.record
        self.number, wavelength, free_converters = _PACKET.unpack_from(self._record)
        self.wavelength: int = wavelength
        self.free_converters: int = free_converters

    @_lazy
    def candidates(self) -> list[int]:
        """The idle wavelengths in range, ascending."""
        return _members(self._record[_PACKET.size : -self._replication.point.set_size])

    @_lazy
    def busy(self) -> list[bool]:
        """For each wavelength of the output fibre, whether it is taken."""
        point = self._replication.point
        return list(map(bool, _unpack(self._record[-point.set_size :])[: point.slots]))

    def __repr__(self) -> str:
        fields = ("wavelength", "candidates", "free_converters")
        return "request(" + ", ".join(f"{field}={getattr(self, field)}" for field in fields) + ")"


class Request(_AnyRequest):
    """A connection to be placed, in `network` or `elastic`."""

    def __init__(self, replication: Replication, number: int, size: float) -> None:
        self._replication = replication
        self._ends = replication.ends
        self._size = size
        self.number = number
        ranks = _TWO_INTS.unpack_from(replication.record, _REQUEST.size)[:1]
        self.paths = [
            Path(replication, self._ends, rank)
            for rank in (ranks if replication.point.delayed else range(replication.path_count))
        ]
        """The pair's paths, in order. Under delay, only the probed one."""

    @property
    def source(self) -> str:
        return self._replication.point.nodes[self._ends[0]]

    @property
    def target(self) -> str:
        return self._replication.point.nodes[self._ends[1]]

    @property
    def size(self) -> float:
        """Gb/s, or slots under request_slots; 1 in `network`."""
        return _plain(self._size)

    @property
    def network(self) -> Network:
        """The whole network, with instant set-up."""
        self._replication.require_instant()
        return self._replication.network

    def __repr__(self) -> str:
        source, target = (json.dumps(name, ensure_ascii=False) for name in (self.source, self.target))
        return f"request(source={source}, target={target}, size={self.size}, {len(self.paths)} paths)"


class Path:
    """One way between two nodes."""

    def __init__(self, replication: Replication, ends: tuple[int, int], rank: int) -> None:
        self._replication = replication
        self._ends = ends
        self.rank = rank
        """Its place among all the paths of its pair, from 0."""

    @_present
    def width(self) -> int:
        """The slots that the request takes here, guard included; 0 if out of reach."""
        return int(_TWO_INTS.unpack_from(*self._replication.path_record(self._ends, self.rank))[1])

    @_present
    def starts(self) -> list[int]:
        """Where the request fits, ascending."""
        record, offset = self._replication.path_record(self._ends, self.rank)
        return _members(record[offset + 8 : offset + 8 + self._replication.point.set_size])

    @_present
    def runs(self) -> list[tuple[int, int]]:
        """The start and width of each run of slots that are idle on all its fibres."""
        along = -1
        for fibre in self.fibres:
            along &= fibre._bits
        return _runs(_unpack(along.to_bytes(self._replication.point.set_size, "little")))

    @_lazy
    def nodes(self) -> list[str]:
        return [self._replication.point.nodes[node] for node in self._route()["nodes"]]

    @_lazy
    def km(self) -> float:
        return _plain(self._route()["km"])

    @_lazy
    def fibres(self) -> list[Fibre]:
        if self._replication.point.delayed:
            return [Fibre(self._replication, index, hop) for hop, index in enumerate(self._route()["fibres"])]
        return [self._replication.fibre(index) for index in self._route()["fibres"]]

    def _route(self) -> dict[str, Any]:
        return self._replication.routes(self._ends)[self.rank]

    def __repr__(self) -> str:
        return f"path(nodes={self.nodes}, km={self.km}, width={self.width}, starts={self.starts})"


@total_ordering
class Fibre:
    """One direction of a link. Fibres compare by their indices."""

    def __init__(self, replication: Replication, index: int, place: int) -> None:
        self._replication = replication
        self._place = place  # among the spectra of a record
        facts, nodes = replication.point.fibres[index], replication.point.nodes
        self.index = index
        self.source: str = nodes[facts["source"]]
        self.target: str = nodes[facts["target"]]
        self.km = _plain(facts["km"])
        self.slots: int = facts["slots"]

    def _packed(self) -> bytes:
        size = self._replication.point.set_size
        start = _REQUEST.size + self._replication.path_count * (8 + size) + self._place * size
        return self._replication.record[start : start + size]

    @_present
    def _bits(self) -> int:
        return int.from_bytes(self._packed(), "little")

    @property
    def idle(self) -> int:
        """How many slots are idle."""
        return self._bits.bit_count()

    @_present
    def free(self) -> list[bool]:
        """For each slot, whether it is idle."""
        return list(map(bool, _unpack(self._packed())[: self.slots]))

    @_present
    def runs(self) -> list[tuple[int, int]]:
        """The start and width of each run of idle slots."""
        return _runs(_unpack(self._packed()))

    @_present
    def neighbours(self) -> list[Fibre]:
        """The other fibres that share a node with it."""
        self._replication.require_instant()
        return [self._replication.fibre(index) for index in self._replication.point.neighbours[self.index]]

    def idle_in(self, start: int, width: int) -> int:
        """Count the idle slots in a range. Those outside the band are not idle."""
        first, end = max(int(start), 0), min(int(start + width), self.slots)
        return (self._bits >> first & (1 << max(end - first, 0)) - 1).bit_count()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Fibre) and other.index == self.index

    def __lt__(self, other: Fibre) -> bool:
        return self.index < other.index

    def __hash__(self) -> int:
        return self.index

    def __repr__(self) -> str:
        return f"fibre(index={self.index}, source={self.source!r}, target={self.target!r}, idle={self.idle})"


class Pair(NamedTuple):
    """Two nodes with demand, and their share of the traffic."""

    source: str
    target: str
    weight: float


class Network:
    """All that there is to see, when a request arrives."""

    def __init__(self, replication: Replication) -> None:
        self._replication = replication

    @_present
    def fibres(self) -> list[Fibre]:
        return [self._replication.fibre(index) for index in range(len(self._replication.point.fibres))]

    @_present
    def pairs(self) -> list[Pair]:
        point = self._replication.point
        if point.pairs is None:
            found = struct.iter_unpack("<iid", self._replication.look_up(_PAIRS))
            point.pairs = [Pair(point.nodes[source], point.nodes[target], weight) for source, target, weight in found]
        return list(point.pairs)

    @_present
    def usage(self) -> list[int]:
        """For each slot, how many fibres hold it."""
        return list(struct.unpack(f"<{self._replication.point.slots}i", self._replication.look_up(_USAGE)))

    def paths(self, source: str, target: str) -> list[Path]:
        """Return a pair's paths, with widths and starts for the request's size. Nodes without demand have none."""
        numbers = self._replication.point.node_numbers
        for name in (source, target):
            if name not in numbers:
                raise ValueError(f"the network has no node {name!r}")
        ends = (numbers[source], numbers[target])
        return [Path(self._replication, ends, rank) for rank in range(len(self._replication.routes(ends)))]
