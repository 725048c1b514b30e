# SPDX-FileCopyrightText: The Auscult authors
# SPDX-License-Identifier: GPL-2.0-or-later
"""What the accuracy scripts share: Markdown rows, and a command line that chooses tables."""

import argparse
from typing import Any, Callable, Iterable, Optional

import numpy as np


def share(hits: Iterable[Any]) -> str:
    found = np.array(list(hits), bool)
    return f"{found.sum()} of {len(found)} ({found.sum() / max(len(found), 1):.1%})"


def row(*cells: Any) -> None:
    print("| " + " | ".join(f"{c:.3f}" if isinstance(c, float) else str(c) for c in cells) + " |",
          flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def print_tables(description: Optional[str], *tables: Callable[[str], None]) -> None:
    """Each table takes the part of the data: "check" to report, or "train" to tune."""
    names = {table.__name__: table for table in tables}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("tables", nargs="*", help=f"some of: {', '.join(names)}")
    parser.add_argument("--part", choices=("check", "train"), default="check")
    arguments = parser.parse_args()
    for name in arguments.tables or names:
        names[name](arguments.part)
