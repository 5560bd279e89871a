"""Measures the speed and memory targets, and prints a Markdown table. Let nothing else run meanwhile."""

import argparse
import os

from .figures import figures_of, in_new_process

GROUPS = (
    "rewriting",
    "growing",
    "waiting",
    "responding",
    "scaling",
    "baking",
    "editing",
    "planting",
    "stalls",
    "forests",
    "launching",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=", ".join(GROUPS))
    groups = parser.parse_args().groups or GROUPS
    if unknown := [group for group in groups if group not in GROUPS]:
        parser.error(f"no group named {', '.join(unknown)}; --help lists them")
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("| measure | result | target | from |\n|---|---|---|---|", flush=True)
    for group in groups:
        for figure in in_new_process(figures_of, group):
            print(figure.row(), flush=True)


if __name__ == "__main__":
    main()
