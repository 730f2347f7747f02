"""Plants each bug and each gap of mutants.toml in a copy of the sources. Fails unless the proofs
catch them all."""

import shutil
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from command import Settings, main
from frama import Prover, ToolError, Unit, read_goals, run
from inventory import proved_files, take_inventory


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str
    function: str
    old: str
    new: str
    breaks: str = ""
    says: str = ""


def plant(mutant: Mutant, root: Path, copy: Path) -> None:
    for file in proved_files(root):
        (copy / file).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(root / file, copy / file)
    shutil.copytree(root / "proofs/trusted", copy / "proofs/trusted")
    text = (copy / mutant.file).read_text()
    if text.count(mutant.old) != 1:
        raise ToolError(f"{mutant.old!r} must occur once in {mutant.file}")
    (copy / mutant.file).write_text(text.replace(mutant.old, mutant.new))
    run(["gcc", "-std=c11", "-fsyntax-only", "-Werror=implicit", mutant.file], copy)


def broken_goals(mutant: Mutant, prover: Prover, root: Path) -> list[str]:
    log = prover.wp(root, Unit(mutant.file, mutant.function), [f"-wp-prop={mutant.breaks}"])
    goals = read_goals(log)
    if not goals:
        raise ToolError(f"{mutant.function} has no clause named {mutant.breaks}")
    return [goal.name for goal in goals if not goal.proved]


def complaints(mutant: Mutant, prover: Prover, root: Path) -> list[str]:
    inventory = take_inventory(root)
    faults = inventory.gaps + [fault for unit in inventory.units if unit.name == mutant.function
                               for fault in prover.prove(root, unit).faults]
    return [fault for fault in faults if mutant.says in fault]


def catch(mutant: Mutant, prover: Prover, root: Path) -> str:
    """Returns what caught the mutant."""
    with tempfile.TemporaryDirectory(dir=prover.work) as scratch:
        plant(mutant, root, Path(scratch))
        if mutant.breaks and broken_goals(mutant, prover, root):
            raise ToolError(f"{mutant.breaks} is not proved even without the bug")
        caught = (broken_goals if mutant.breaks else complaints)(mutant, prover, Path(scratch))
    if not caught:
        raise ToolError("it survives")
    return caught[0]


def run_mutants(settings: Settings) -> list[str]:
    table = tomllib.loads((settings.root / "proofs/mutants.toml").read_text())
    mutants = [Mutant(**row) for row in table["bug"] + table["gap"]
               if settings.function in ("", row["function"], row["file"])]
    if not mutants:
        return [f"no mutant is planted in {settings.function}"]
    prover = Prover(settings.work)
    faults = []
    with ThreadPoolExecutor(settings.jobs) as pool:
        jobs = [pool.submit(catch, mutant, prover, settings.root) for mutant in mutants]
        for mutant, job in zip(mutants, jobs):
            try:
                print(f"caught  {mutant.name}\n        by {job.result()}", flush=True)
            except ToolError as error:
                print(f"FAILED  {mutant.name}", flush=True)
                faults.append(f"{mutant.name}: {error}")
    print(f"{len(mutants) - len(faults)} of {len(mutants)} caught")
    return faults


if __name__ == "__main__":
    main(run_mutants, __doc__)
