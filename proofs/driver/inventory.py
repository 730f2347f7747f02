"""Finds everything that there is to prove, and the gaps through which a claim could slip."""

import graphlib
import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from frama import PARSE, Unit, run

PROVED = ["spec/*.h", "ref/*.[ch]", "opt/src/edit/adjust.[ch]", "proofs/*.[ch]"]
TRUSTED = {"XXH3_64bits_withSeed"}

# Ways to assume a fact, to hide code from the prover, or to promise less than termination.
FORBIDDEN = re.compile(
    r"\b(admit|axiom|axiomatic|inductive|__FRAMAC__)\b|\bterminates (?!\\true;)"
    r"|^\s*#\s*(if|ifdef|elif|else|ifndef(?! \w+_H$))\b")


@dataclass
class Inventory:
    units: list[Unit] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)


def proved_files(root: Path) -> list[str]:
    return [str(path.relative_to(root)) for glob in PROVED for path in sorted(root.glob(glob))]


def seen_by_prover(root: Path, file: str) -> tuple[list[str], list[str]]:
    """The functions that the file defines, ghosts included, and those that it only calls."""
    log = run(["frama-c", file, *PARSE, "-metrics"], root)
    defined, called = re.split(r"Specified-only functions", log.split("'Extern' global")[0])
    return re.findall(r"(\w+)\s+\(\d+\s+call", defined), re.findall(r"(\w+)\s+\(\d+\s+call", called)


def seen_by_compiler(root: Path, file: str) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        binary = f"{scratch}/unit.o"
        run(["gcc", "-c", "-fkeep-static-functions", "-fkeep-inline-functions", "-Iproofs/trusted",
             file, "-o", binary], root)
        return re.findall(r" [Tt] (\w+)$", run(["nm", binary], root), re.MULTILINE)


def call_gaps(defined: dict[str, list[str]], called: dict[str, list[str]]) -> list[str]:
    """A file is proved against its callees' contracts, so these must be proved, and before it."""
    owner = {name: file for file, names in defined.items() for name in names}
    gaps = [f"{file}: {name} is called, but neither proved nor trusted"
            for file, names in called.items() for name in names
            if name not in owner and name not in TRUSTED]
    graph = {file: {owner[name] for name in names if name in owner}
             for file, names in called.items()}
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        gaps.append(f"calls go round in a circle, so may not end: {' -> '.join(error.args[1])}")
    return gaps


def take_inventory(root: Path) -> Inventory:
    found = Inventory()
    defined: dict[str, list[str]] = {}
    called: dict[str, list[str]] = {}
    for file in proved_files(root):
        text = (root / file).read_text()
        found.gaps += [f"{file}:{number}: `{match[0].strip()}` is not allowed in proved code"
                       for number, line in enumerate(text.splitlines(), 1)
                       if (match := FORBIDDEN.search(line))]
        if lemmas := re.findall(r"\blemma\s+(\w+)\s*(?:\{[^}]*\})?\s*:", text):
            found.units.append(Unit(file, Path(file).name, tuple(lemmas)))
        if file.endswith(".c"):
            defined[file], called[file] = seen_by_prover(root, file)
            found.units += [Unit(file, name) for name in defined[file]]
            found.gaps += [f"{file}: {name} is compiled, but left out of the proofs"
                           for name in seen_by_compiler(root, file) if name not in defined[file]]
    found.gaps += call_gaps(defined, called)
    return found
