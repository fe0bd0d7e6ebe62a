#!/usr/bin/env python3
"""Checks the rules of docs/architecture.md that no compiler does: which way includes point, which folders use Qt and the
operating system, that the product and its tests do not use the bridges to earlier releases, and that no condition hides
a std::exchange."""

import re
import sys
from functools import cache
from pathlib import Path
from typing import Iterator

# A folder may include those before it, and itself.
ENGINE: list[str] = [f"engine/{name}/" for name in ("base", "model", "tail", "motion", "mix", "schedule")]
FORBIDDEN: dict[str, list[str]] = {
    **{folder: ENGINE[rank + 1 :] for rank, folder in enumerate(ENGINE)},
    "engine/": ["app/", "cpu-fallback/", "gpu/"],
    "cpu-fallback/": ["app/", "gpu/"],
    "gpu/": ["app/", "cpu-fallback/"],
}
BACK_ENDS: tuple[str, ...] = ("cpu-fallback/", "gpu/")

QT_FOLDERS: tuple[str, ...] = ("app/ui/", "app/plugin/editor/", "tests/")

# Only these folders call the operating system, so that a port would touch nothing else.
SYSTEM_FOLDERS: tuple[str, ...] = ("engine/base/", "app/system/", "app/audio/live/drivers/", "app/plugin/link/", "tests/")
SYSTEM_HEADER: str = r"^#include <((?:sys|linux|xcb|dbus)/.*|(?:dlfcn|fcntl|malloc|poll|pthread|sched|spawn|unistd)\.h|csignal)>"

# Two released headers must still declare released names, so the product is checked for those names too.
ALLOWED_BRIDGES: dict[str, str] = {
    "engine/compat/Backend.h": "engine/Engine.h",
    "engine/compat/TakenSound.h": "engine/Engine.h",
    "app/compat/ComputeBridge.h": "app/compute/Compute.h",
}
RELEASED_NAME: str = r"(?<![/\w\"])(?:Backend|FailoverBackend|TailProcessor|TailVoice|TakenSound|loadCudaBackend|loadBackendModule|(?:cpuB|b)ackend(?=\(\)))\b(?!\")"


def is_bridge(name: str) -> bool:
    path = Path(name)
    return "compat" in path.parts or (path.is_file() and "// IWYU pragma: export" in path.read_text())


@cache
def links_of(folder: Path) -> tuple[set[str], set[str]]:
    """The targets that a folder's CMakeLists.txt gives libraries to, and the project's libraries that it gives them."""
    text = (folder / "CMakeLists.txt").read_text()
    calls = [call.split() for call in re.findall(r"^target_link_libraries\((.*?)\)", text, re.MULTILINE | re.DOTALL)]
    return {call[0] for call in calls}, {name for call in calls for name in call[1:]}


@cache
def folders_below(folder: Path) -> set[Path]:
    """The folders of app/ that this one links, directly or through others."""
    folders = [file.parent for file in Path("app").rglob("CMakeLists.txt")]
    found: set[Path] = set()
    pending = [folder]
    while pending:
        user = pending.pop()
        linked = {other for other in folders if other != user and links_of(other)[0] & links_of(user)[1]}
        pending += linked - found
        found |= linked
    return found


def library_folder(name: str) -> Path:
    return next(folder for folder in Path(name).parents if (folder / "CMakeLists.txt").exists())


def may_include(name: str, header: str) -> bool:
    if not name.startswith("app/"):
        return not any(name.startswith(folder) and header.startswith(tuple(above)) for folder, above in FORBIDDEN.items())
    if is_bridge(name) or name == ALLOWED_BRIDGES.get(header):
        return True
    if header.startswith(BACK_ENDS):
        return name.startswith("app/compute/")
    user, used = library_folder(name), library_folder(header)
    return not header.startswith("app/") or used == user or (used in folders_below(user) and user not in folders_below(used))


def conditions_in(code: str) -> Iterator[str]:
    for start in re.finditer(r"\b(?:if|while) \(", code):
        depth, end = 1, start.end()
        while depth > 0 and end < len(code):
            depth += {"(": 1, ")": -1}.get(code[end], 0)
            end += 1
        yield code[start.start() : end]


def faults_of(name: str) -> Iterator[str]:
    code = Path(name).read_text()
    if any("std::exchange" in condition for condition in conditions_in(code)) or re.search(
        r"std::exchange\([^;]*\) (?:[!=]=|\?|&&|\|\|) ", code
    ):
        yield "a condition hides a std::exchange"
    if not name.startswith(SYSTEM_FOLDERS):
        for header in re.findall(SYSTEM_HEADER, code, re.MULTILINE):
            yield f"<{header}> belongs to the operating system, so its calls go into app/system/"
    may_use_bridges = is_bridge(name) or Path(name).name.startswith("Released")
    for released in () if may_use_bridges else sorted(set(re.findall(RELEASED_NAME, code))):
        yield f"{released} is only for programs that were written for a release"
    if re.search(r"^#include <Q", code, re.MULTILINE) and not name.startswith(QT_FOLDERS) and not is_bridge(name):
        yield "only the window, the editor and the bridges may use Qt"
    for header in re.findall(r'^#include "(.*?)"', code, re.MULTILINE):
        if not may_include(name, header):
            yield f"it may not include {header}"
        if is_bridge(header) and not may_use_bridges and name != ALLOWED_BRIDGES.get(header):
            yield f"{header} is only for programs that were written for a release"


if __name__ == "__main__":
    faults = [f"{name}: {fault}" for name in sys.argv[1:] for fault in faults_of(name)]
    sys.exit("\n".join(faults) or None)
