"""Shrinks a finding and tells it.

The engines' own minimizers shorten the input, but a few bytes can describe a large case. This one
shortens the story: the texts, the phrases and the steps that a person has to read.
"""

import re
import shlex
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator

from jobs import HANG_SECONDS, Job, read_log, run, store

SHRINKING_SECONDS = 30
HANG = "FINDING: it hangs"
# What libFuzzer prints around a story. A sanitizer's report is kept.
CHATTER = re.compile(r"\A.*?^Running: [^\n]*\n|^==\d+== ERROR: libFuzzer: deadly signal.*",
                     re.MULTILINE | re.DOTALL)


def symptom(story: str) -> str:
    match = re.search(r"FINDING: (.*)|runtime error: (.*)|ERROR: \w+: ([\w-]+)", story)
    return match[match.lastindex or 0] if match else "it stops"


@dataclass
class Case:
    data: bytes
    fails: bool
    story: str

    def kind(self) -> str:
        return re.sub(r"(0x)?\d[\da-f]*", "", symptom(self.story)) if self.fails else ""

    def weight(self) -> tuple[int, int]:
        sizes = re.findall(r"(\d+) (?:bytes|phrases)", self.story)
        lines = self.story.count("\n")
        return 20 * lines + sum(min(int(size), 10**6) for size in sizes), len(self.data)


def replay(program: Path, work: Path, data: bytes, symbolize: bool = False) -> Case:
    path, log = work / "case", work / "story.log"
    path.write_bytes(data)
    status = run([program, path], log,
                 {"FUZZ_TELL": "1", "ASAN_OPTIONS": f"symbolize={symbolize:d}"}, HANG_SECONDS)
    story = CHATTER.sub("", read_log(log))
    return Case(data, status != 0, story + (f"{HANG}\n" if status is None else ""))


def simpler(data: bytes, at: int, width: int) -> Iterator[bytes]:
    """To the generators a smaller byte is a simpler choice."""
    head, tail = data[:at], data[at + width:]
    yield head + tail
    if any(data[at:at + width]):
        yield head + bytes(len(data) - len(head + tail)) + tail
    if width == 1:
        for value in sorted({data[at] % 4, data[at] % 16, data[at] // 2, data[at] - 1} - {-1, 0}):
            yield head + bytes([value]) + tail


def shrink(program: Path, work: Path, best: Case) -> Case:
    deadline = time.monotonic() + SHRINKING_SECONDS
    width, at, before = max(1, len(best.data) // 2), 0, best
    while time.monotonic() < deadline:
        if at < len(best.data):
            cases = (replay(program, work, data) for data in simpler(best.data, at, width))
            better = next((case for case in cases
                           if case.kind() == best.kind() and case.weight() < best.weight()), None)
            best, at = (better, at) if better else (best, at + width)
        elif width > 1:
            width, at = width // 2, 0
        elif best is not before:
            width, at, before = 4, 0, best
        else:
            break
    return best


def describe(job: Job, toolchain: str, work: Path, finding: Path) -> str:
    program = job.program(toolchain)
    case = replay(program, work, finding.read_bytes())
    if case.fails and HANG not in case.story:
        case = replay(program, work, shrink(program, work, case).data, symbolize=True)
    [kept] = store(job.root / "findings" / job.target, [case.data])
    command = ["make", "fuzz-replay", f"TARGET={job.target}", f"INPUT={kept}"]
    if job.build != Path("build"):
        command.append(f"BUILD={job.build}")
    caveat = "" if case.fails else f"It passes when replayed alone; see {work / 'fuzz.log'}\n"
    return (f"\n==== Finding in {job.target}, {job.sizes} sizes ====\n{case.story}{caveat}"
            f"Replay it with: {shlex.join(command)}\n")
