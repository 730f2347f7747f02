"""Measurements of whole commands, as a user would type them."""

import filecmp
import json
import math
import os
import random
import re
import resource
import shlex
import subprocess
import time
from collections.abc import Iterator, Mapping
from pathlib import Path

from runner import Failure, Figures, Runner


def shell(script: str, output: Path, *arguments: object) -> tuple[float, float]:
    """Runs a script, which sees the arguments as $1, $2... Returns its wall and CPU time."""
    def clocks() -> tuple[float, float]:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), usage.ru_utime + usage.ru_stime

    with output.open("wb") as stream:
        wall, cpu = clocks()
        run = subprocess.run(["sh", "-c", script, "sh", *map(str, arguments)], stdout=stream,
                             stdin=subprocess.DEVNULL, env={**os.environ, "LC_ALL": "C"})
        wall_after, cpu_after = clocks()
    if run.returncode != 0:
        raise Failure(f"this command failed with status {run.returncode}: {script}")
    return wall_after - wall, cpu_after - cpu


def race(runner: Runner, scripts: Mapping[str, str], rounds: int, *arguments: object) -> Figures:
    """The least times of each script. Its output stays in the scratch space, under its name."""
    best: Figures = {}
    for _ in range(rounds):
        for name, script in scripts.items():
            spent = shell(script, runner.scratch / name, *arguments)
            for key, seconds in zip((f"{name}.wall", f"{name}.cpu"), spent):
                best[key] = min(best.get(key, math.inf), seconds)
    return best


def packed_size(runner: Runner, file: Path, tool: str, options: str = "") -> int:
    packed, unpacked = runner.scratch / "packed", runner.scratch / "unpacked"
    shell(f'{tool} {options} -c <"$1"', packed, file)
    shell(f'{tool} -dc <"$1"', unpacked, packed)
    if not filecmp.cmp(file, unpacked, shallow=False):
        raise Failure(f"{tool} does not restore {file}.")
    return packed.stat().st_size


def occurrences(text: bytes, string: bytes, step: int) -> list[int]:
    """`step` is how far past a match the search goes on."""
    offsets = []
    offset = text.find(string)
    while offset >= 0:
        offsets.append(offset)
        offset = text.find(string, offset + step)
    return offsets


def search_strings(text: bytes, seed: int) -> Iterator[bytes]:
    """Stretches of the text that a command line can carry, and a string that it lacks."""
    dice = random.Random(seed)
    for size in (6, 16, 40):
        pattern = re.compile(rb"[0-9A-Za-z][ -~]{%d}" % (size - 1))
        if stretch := pattern.search(text, dice.randrange(len(text))):
            yield stretch.group()
    yield b"Quixotic zebra"


def find(runner: Runner, file: Path, rounds: int) -> list[Figures]:
    text = file.read_bytes()
    archive, packed = runner.scratch / "text.lze", runner.scratch / "text.gz"
    shell('"$1" compress <"$2"', archive, runner.command, file)
    shell('bgzip -c <"$1"', packed, file)
    # Both tools exit with 1 when they find nothing.
    scripts = {"lzend": '"$1" find "$2" "$4" || [ $? = 1 ]',
               "grep": 'bgzip -dc "$3" | grep -aboF "$4" || [ $? = 1 ]'}
    searches: list[Figures] = []
    for string in search_strings(text, runner.seed("find")):
        figures = race(runner, scripts, rounds, runner.command, archive, packed, string.decode())
        expected = {"lzend": occurrences(text, string, 1),
                    "grep": occurrences(text, string, len(string))}
        for name, offsets in expected.items():
            lines = (runner.scratch / name).read_bytes().splitlines()
            if [int(line.partition(b":")[0]) for line in lines] != offsets:
                raise Failure(f"{name} finds the wrong offsets of {string!r} in {file}.")
        searches.append({**figures, "size": len(string), "matches": len(expected["lzend"])})
    return searches


def rival(runner: Runner, file: Path, command: str) -> Figures:
    """One round, as rivals take minutes. `agrees` says whether it prints our phrase count."""
    line = command if "{}" in command else command + " {}"
    scripts = {"lzend": '"$1" compress --best <"$2"',
               "rival": line.replace("{}", shlex.quote(str(file))) + " 2>&1"}
    figures = race(runner, scripts, 1, runner.command, file)
    archive, report = runner.scratch / "lzend", runner.scratch / "report"
    shell('"$1" decompress <"$2" | cmp - "$3" >&2 && "$1" info "$2" --json', report,
          runner.command, archive, file)
    phrases = str(json.loads(report.read_bytes())["phrases"]).encode()
    numbers = re.findall(rb"\d+", (runner.scratch / "rival").read_bytes())
    return {**figures, "agrees": phrases in numbers}
