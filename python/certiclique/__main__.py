"""The `certiclique` command."""

import os
import signal
import sys

from ._native import run_command


def _program() -> list[str]:
    """The words that start this command, for the scripts that it writes."""
    script = os.path.abspath(sys.argv[0])
    is_installed = os.path.basename(script) == "certiclique" and os.path.isfile(script)
    return [script] if is_installed else [sys.executable, "-m", "certiclique"]


def main() -> int:
    """Run the command that the process was started with, and return its exit code."""
    # The command handles Ctrl-C itself, and ends with the bounds that it has. If it was ignored, it stays so.
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(_program(), ["certiclique", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
