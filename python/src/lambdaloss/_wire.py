"""The frames of the protocol in docs/protocol.md."""

import json
import struct
from typing import IO, Any

VERSION = 1

HELLO, TASK, OUTPUT, MESSAGE, EXIT, ALIVE = b"HTOMXA"
LOAD, FAILED, POINT, REQUESTS, DECISIONS, LOOKUP = b"LFPQDK"
LAYOUT, RESET, STEP, OBSERVATIONS = b"YRSB"

_HEADER = struct.Struct("<IB")


class Pipe:
    """Frames to and from the other process. Both directions raise EOFError once that is gone."""

    def __init__(self, reader: IO[bytes], writer: IO[bytes]) -> None:
        self._reader = reader
        self._writer = writer

    def send(self, kind: int, payload: bytes = b"") -> None:
        try:
            self._writer.write(_HEADER.pack(len(payload), kind) + payload)
            self._writer.flush()
        except (OSError, ValueError):  # the latter if this end is closed
            raise EOFError from None

    def send_json(self, kind: int, value: Any) -> None:
        self.send(kind, json.dumps(value).encode())

    def receive(self) -> tuple[int, bytes]:
        header = self._reader.read(_HEADER.size)
        if len(header) < _HEADER.size:
            raise EOFError
        size, kind = _HEADER.unpack(header)
        payload = self._reader.read(size)
        if len(payload) < size:
            raise EOFError
        return kind, payload
