#!/usr/bin/env python3
"""Checks that each promised header still declares the public names that it had in a release.

docs/architecture.md says which headers are promised. This finds a name that was renamed or removed, and not a changed
signature. After a release, `released.py --add` adds the names of the working tree to the list.
"""

import re
import sys
import textwrap
from functools import cache
from pathlib import Path

LIST: Path = Path(__file__).with_name("released-names.txt")


def code_of(header: str) -> str:
    return re.sub(r'//.*|"(?:\\.|[^"\\\n])*"', "", Path(header).read_text())


@cache
def words_in(header: str) -> frozenset[str]:
    """All words of the header and of the project's headers that it includes."""
    if not Path(header).exists():
        return frozenset()
    included = re.findall(r'^#include "(.*?)"', Path(header).read_text(), re.MULTILINE)
    return frozenset(re.findall(r"\w+", code_of(header))).union(*map(words_in, included))


def public_names(code: str) -> set[str]:
    """The names of the types, functions, constants and members that are declared outside private sections."""
    code = re.sub(r"^private:.*?^(?=\};|public:)|^#[^\n]*", "", code, flags=re.DOTALL | re.MULTILINE)
    code = re.sub(r"\)(?: const)? \{.*\}$|^ {8}.*", ")", code, flags=re.MULTILINE)  # the bodies of inline functions
    return set(re.findall(r"[\w>&*] ([A-Za-z]\w*[A-Za-z0-9])(?:\(| = |;| ?\{| : )", code)) - {"const", "override", "spectrail"}


def read_list() -> dict[str, set[str]]:
    entries = [entry.split() for entry in re.split(r"\n(?! )", LIST.read_text().strip())]
    return {header: set(names) for header, *names in entries}


def write_list(names: dict[str, set[str]]) -> None:
    lines = (textwrap.fill(" ".join([header, *sorted(names[header])]), 120, subsequent_indent="    ") for header in sorted(names))
    LIST.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    released = read_list()
    if sys.argv[1:] == ["--add"]:
        write_list({header: names | public_names(code_of(header)) for header, names in released.items()})
    lost = {header: sorted(names - words_in(header)) for header, names in released.items()}
    faults = [f"{header}: a release had {', '.join(names)} here" for header, names in lost.items() if names]
    sys.exit("\n".join(faults) or None)
