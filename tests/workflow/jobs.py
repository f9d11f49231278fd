"""Jobs that other processes can import."""

import os
from pathlib import Path

from analysis.workflow.refits.tasks import Jittered


def square(number, crash_file=None):
    if crash_file and Path(crash_file).exists():
        os._exit(1)
    return Jittered(objective=number**2)
