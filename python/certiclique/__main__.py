"""The `certiclique` command."""

import signal
import sys

from ._native import run_command


def main() -> int:
    """Run the command that the process was started with, and return its exit code."""
    # The command handles Ctrl-C itself, and ends with the bounds that it has.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["certiclique", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
