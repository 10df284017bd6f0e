"""The `isoseis` command, which hands over to the program in the package."""

import os
import signal
import subprocess
import sys

from ._program import PROGRAM, cannot_start


def main() -> None:
    command = [str(PROGRAM), *sys.argv[1:]]
    try:
        if sys.platform == "win32":
            # Windows cannot replace a process. The program shares the console, so it gets Ctrl-C itself.
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            sys.exit(subprocess.call(command))
        # Python ignores these two, and the program would inherit that.
        for number in signal.SIGPIPE, signal.SIGXFSZ:
            signal.signal(number, signal.SIG_DFL)
        os.execv(PROGRAM, command)
    except OSError as cause:
        sys.exit(f"error: {cannot_start(cause)}")


if __name__ == "__main__":
    main()
