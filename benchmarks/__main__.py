"""`python -m benchmarks [name…]` prints each figure with its bar, and exits 1 on a miss."""

import argparse
import os
import pkgutil
import sys
from contextlib import closing
from importlib import import_module

from benchmarks import subjects
from tests.harness.sample import Sample


def main() -> int:
    known = [module.name for module in pkgutil.iter_modules(subjects.__path__)]
    parser = argparse.ArgumentParser(prog="python -m benchmarks")
    parser.add_argument("names", nargs="*", metavar="name", help=f"any of {', '.join(known)}; all if none is given")
    names = parser.parse_args().names or known
    if unknown := [name for name in names if name not in known]:
        parser.error(f"there is no benchmark named {unknown[0]}; choose from {', '.join(known)}")

    print(f"{os.cpu_count()} cores, with a load of {os.getloadavg()[0]:.1f} beforehand. Ranges are in brackets.")
    misses = 0
    with closing(Sample()) as sample:
        for name in names:
            print(f"\n{name}", flush=True)
            for figure in import_module(f"{subjects.__name__}.{name}").measure(sample):
                print(f"  {figure}", flush=True)
                misses += figure.missed
    print(f"\nBars missed: {misses}")
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
