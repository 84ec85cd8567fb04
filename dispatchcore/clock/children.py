"""How one Watchdesk process starts another, whether it was installed or is run from a checkout."""

import sys
from pathlib import Path

PACKAGES = Path(__file__).resolve().parents[2]  # the folder to start it in
WATCHDESK = (sys.executable, "-c", "from config.cli import main; main()")
