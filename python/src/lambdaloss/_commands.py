"""The program's commands, as functions."""

from __future__ import annotations

import contextlib
import io
import json
import os
import tempfile
from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _wire
from ._arguments import Arguments, flatten
from ._errors import Error, InputError, Interrupted, PolicyError
from ._policies import Policies
from ._program import Program, ask, failure
from ._result import Result

if TYPE_CHECKING:
    import pandas as pd

Scenario = str | os.PathLike[str]


def run(scenario: Scenario, /, **keys: Any) -> Result:
    """Simulate and solve the models, side by side.

    `scenario` is a system, a built-in scenario or a YAML file. The other arguments are the command
    line's keys and options, with `_` for `-`: `run("port", load=[0.5, 0.6], workers=2, out="study")`.
    A list or an array sweeps. A function or an `Agent` may stand for a policy's name.
    """
    return _campaign("run", scenario, keys)


def model(scenario: Scenario, /, **keys: Any) -> Result:
    """Solve the models only. The arguments are as for `run`."""
    return _campaign("model", scenario, keys)


def compare(scenario: Scenario, /, **keys: Any) -> Result:
    """Rank the values of the first key with a list, or the `alternatives`, on the same arrivals.

    With `for_="load"` and a `target`, find the load that each supports. Other arguments are as for `run`.
    """
    return _campaign("compare", scenario, keys)


def dimension(scenario: Scenario, /, **keys: Any) -> Result:
    """Find the value of the key `for_` that meets the blocking `target`. Other arguments are as for `run`."""
    return _campaign("dimension", scenario, keys)


def trace(scenario: Scenario, /, **keys: Any) -> pd.DataFrame:
    """Return each request of one run, with its decision. `replay` takes a file or a DataFrame of requests."""
    import pandas as pd

    text = io.BytesIO(_command("trace", scenario, keys))
    names: dict[Hashable, type[str]] = dict.fromkeys(("source", "target", "path"), str)
    return pd.read_csv(text, dtype=names, keep_default_na=False, na_values=[""], float_precision="round_trip")


def open(folder: Scenario, /) -> Result:
    """Read a result folder, as far as it is finished. It computes nothing, and runs no policy."""
    return Result(json.loads(ask("open", folder=os.fspath(folder))))


def _campaign(command: str, scenario: Scenario, keys: dict[str, Any]) -> Result:
    if "format" in keys:
        raise InputError("format is no option here: a result has .table, .rows and .json")
    output = _command(command, scenario, keys | {"format": "json"})
    # A shard that has only a share of each point prints nothing.
    parsed = json.loads(output) if output else {"format": 1, "sweep": [], "points": []}
    return Result(parsed, all=bool(keys.get("all")))


def _command(command: str, scenario: Scenario, keys: dict[str, Any]) -> bytes:
    program = Program()
    try:
        with tempfile.TemporaryDirectory(prefix="lambdaloss-") as scratch:
            arguments = Arguments(program.greeting["policies"])
            line = _line(program.greeting["options"][command], scenario, dict(keys), arguments, Path(scratch))
            program.begin("command", arguments=[command, *line], policies=list(arguments.policies))
            error = _serve(program, arguments.policies)
    except KeyboardInterrupt:
        program.interrupt()
        interrupted = Interrupted("interrupted; this exception's .result has the points that finished")
        interrupted.result = _finished(program, keys)
        raise interrupted from None
    finally:
        program.close()
    program.pass_on_warnings()
    if error:
        error.result = _parsed(program)
        raise error
    return bytes(program.output)


def _line(
    options: dict[str, str], scenario: Scenario, keys: dict[str, Any], arguments: Arguments, scratch: Path
) -> list[str]:
    for name, policy in (keys.pop("policies", None) or {}).items():
        arguments.add(name, policy)
    flags, settings = [], []
    if (alternatives := keys.pop("alternatives", None)) is not None:
        scenario, named = _study(scenario, alternatives, arguments, scratch)
        flags += [f"--allow-python={file}" for file in named]
    for key, value in flatten(keys).items():
        name = key.rstrip("_").replace("_", "-")
        if name in options:
            flags += arguments.option(name, options[name], value, scratch)
        else:
            settings.append(arguments.setting(key, value))
    return [*flags, "--", os.fspath(scenario), *settings]


def _study(
    system: Scenario, alternatives: Mapping[str, Mapping[str, Any]], arguments: Arguments, scratch: Path
) -> tuple[Path, list[str]]:
    """Write a scenario file with the alternatives. Return it, and the .py files that they name."""
    if not isinstance(alternatives, Mapping) or not all(isinstance(own, Mapping) for own in alternatives.values()):
        raise InputError('alternatives must give each name its keys, as in {"KSP-FF": {}, "Mine": {"paths": 3}}')
    if os.path.isfile(system):
        raise InputError(f"alternatives go with a system's name; write them into {os.fspath(system)}")
    spelt = {
        str(name): {key: ", ".join(arguments.words(key, value)) for key, value in flatten(own).items()}
        for name, own in alternatives.items()
    }
    study = {"system": os.fspath(system), "folder": os.getcwd(), "alternatives": spelt}
    file = scratch / "alternatives.yaml"
    file.write_text(json.dumps(study, ensure_ascii=False, indent=1), encoding="utf-8")  # JSON is YAML
    return file, [value for own in spelt.values() for value in own.values() if value.lower().endswith(".py")]


def _serve(program: Program, named: dict[str, Any]) -> Error | None:
    """Answer the program until it ends, and return its error."""
    policies = Policies(program, lambda name, _: named[name])
    while (frame := program.receive())[0] != _wire.EXIT:
        policies.answer(*frame)
    error = failure(frame[1])
    if error and policies.failure and not isinstance(error, InputError):
        error = PolicyError(str(error))
        error.__cause__ = policies.failure
    return error


def _parsed(program: Program) -> Result | None:
    with contextlib.suppress(ValueError):  # nothing was printed, or not all of it
        return Result(json.loads(program.output))
    return None


def _finished(program: Program, keys: dict[str, Any]) -> Result | None:
    if keys.get("out") is not None:
        with contextlib.suppress(Error):
            return open(keys["out"])
    return _parsed(program)
