"""The targets of `scripts/bundle`."""

import subprocess
import sys

from . import linux, wheel, windows

TARGETS = {"linux": linux.bundle, "windows": windows.bundle, "zip": windows.pack, "link": windows.prepare_link}
TARGETS |= {"wheel": wheel.for_linux, "windows-wheel": wheel.for_windows}

if len(sys.argv) != 2 or sys.argv[1] not in TARGETS:
    sys.exit(f"usage: scripts/bundle {'|'.join(TARGETS)}")
try:
    made = TARGETS[sys.argv[1]]()
except subprocess.CalledProcessError as failure:
    sys.exit(f"error: {failure.cmd[0]} ended with status {failure.returncode}")
print(made)
