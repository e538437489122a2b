"""The command `lambdaloss`: the packaged program, which runs .py policies in this Python."""

import os
import signal
import subprocess
import sys

from ._program import environment, locate


def main() -> None:
    command = [locate(), *sys.argv[1:]]
    if os.name == "nt":  # which cannot replace a process
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        sys.exit(subprocess.call(command, env=environment()))
    try:
        os.execvpe(command[0], command, environment())
    except OSError as error:
        sys.exit(f"lambdaloss: the program {command[0]} cannot be started: {error.strerror}")


if __name__ == "__main__":
    main()
