"""Runs an engine over jobs, keeps their corpora, and reports."""

import re
import shlex
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from engine import Engine, Outcome
from jobs import HANG_SECONDS, SHARES, Job, contents, emptied, files_in, read_log, run, store

ROW = "{:<12} {:<9} {:>8} {:>11} {:>7} {:>7} {:>9}"
# What libFuzzer prints around a story. A sanitizer's report is kept.
ENGINE_CHATTER = re.compile(r"(?s)\A.*?^Running: [^\n]*\n|^==\d+== ERROR: libFuzzer: deadly signal.*",
                            re.MULTILINE)


def share(job: Job, seconds: int) -> int:
    return max(1, round(seconds * SHARES[job.sizes]))


def describe(engine: Engine, job: Job, work: Path, finding: Path) -> str:
    small = engine.minimize_finding(job, work, finding)
    [kept] = store(job.root / "findings" / job.target, [small.read_bytes()])
    log = work / "story.log"
    status = run([job.program(engine.teller), kept], log, {"FUZZ_TELL": "1"}, HANG_SECONDS)
    ending = {0: "It passes when replayed alone.\n", -1: "FINDING: it hangs\n"}.get(status, "")
    story = ENGINE_CHATTER.sub("", read_log(log))
    command = ["make", "fuzz-replay", f"TARGET={job.target}", f"INPUT={kept}"]
    if job.build != Path("build"):
        command.append(f"BUILD={job.build}")
    return (f"\n==== Finding in {job.target}, {job.sizes} sizes ====\n{story}{ending}"
            f"Replay it with: {shlex.join(command)}\n")


def keep(corpus: Path, inputs: list[Path]) -> None:
    """Adds before it removes, so that an interruption loses nothing."""
    wanted = store(corpus, contents(inputs))
    for path in set(files_in(corpus)) - set(wanted):
        path.unlink()


def fuzz(engine: Engine, job: Job, seconds: int) -> Outcome:
    print(f"{engine.name}: {job.target}, {job.sizes} sizes, {seconds} s", flush=True)
    work = job.root / "work" / engine.name / job.name
    interrupted = files_in(work / "inputs") + files_in(work / "output/default/queue")
    inputs = job.seeds() + contents(job.regressions() + job.kept_inputs() + interrupted)
    store(emptied(work) / "inputs", inputs)
    outcome = engine.fuzz(job, work, seconds)
    if outcome.findings:
        print(describe(engine, job, work, outcome.findings[0]), flush=True)
    else:
        keep(job.corpus(engine.name), engine.minimize_corpus(job, work))
        for scratch in work.glob("*/"):
            if scratch.is_dir():
                emptied(scratch).rmdir()
    return outcome


def campaign(engine: Engine, jobs: list[Job], seconds: int, cores: int) -> bool:
    with ThreadPoolExecutor(cores) as pool:
        outcomes = list(pool.map(lambda job: fuzz(engine, job, share(job, seconds)), jobs))
    print("\n" + ROW.format("target", "sizes", "seconds", "runs", "edges", "corpus", "findings"))
    for job, outcome in zip(jobs, outcomes):
        print(ROW.format(job.target, job.sizes, share(job, seconds), f"{outcome.runs:,}",
                         outcome.edges, len(files_in(job.corpus(engine.name))),
                         len(outcome.findings)))
    return not any(outcome.findings for outcome in outcomes)
