"""What the package raises and warns of."""

from __future__ import annotations

import sys
import warnings
from types import FrameType
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._result import Result


class Error(Exception):
    """A failure, in the program's own words. `result` holds the points that finished, if any did."""

    result: Result | None = None


class InputError(Error, ValueError):
    """Bad input: a key, an option or a file."""


class CheckFailed(Error):
    """With `check=True`, the simulation and an exact or supplied value disagree."""


class PolicyError(Error):
    """A Python policy raised an exception, or gave an answer that cannot be carried out."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C during a campaign. `result` holds the points that finished, if any did."""

    result: Result | None = None


class LambdalossWarning(UserWarning):
    """A warning of the program's."""


def warn(message: str) -> None:
    """Warn at the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("lambdaloss", "gymnasium"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, LambdalossWarning, stacklevel=level)
