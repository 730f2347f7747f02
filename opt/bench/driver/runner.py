"""One run of a driver: its options, its scratch space, its measuring programs and its results."""

import argparse
import lzma
import os
import shutil
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Callable, Hashable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import TypeVar

Figures = dict[str, float]
Key = TypeVar("Key", bound=Hashable)


class Failure(Exception):
    """Ends the run with a message."""


def user_path(word: str) -> Path:
    return Path(word).expanduser().absolute()


def positive(word: str) -> int:
    if not word.isdecimal() or int(word) == 0:
        raise argparse.ArgumentTypeError(f"'{word}' is not a positive whole number")
    return int(word)


def option_parser(target: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"make {target}", usage="see `make help`")
    parser.add_argument("--build", type=user_path, required=True)
    parser.add_argument("--only", default="")
    parser.add_argument("--jobs", type=positive, default=os.cpu_count() or 1)
    parser.add_argument("--seed", default="1")
    return parser


def chosen(variable: str, value: str, known: Sequence[str]) -> list[str]:
    """The known names that `value` lists, in their own order, or all if it lists none."""
    names = value.replace(",", " ").split()
    for name in names:
        if name not in known:
            raise Failure(f"{variable}={name} is unknown. Choose from: {', '.join(known)}.")
    return [name for name in known if name in names or not names]


def require_tools(*tools: str) -> None:
    for tool in tools:
        if shutil.which(tool) is None:
            raise Failure(f"{tool} is not installed. `make setup` installs it.")


class Runner:
    def __init__(self, options: argparse.Namespace, results: str, scratch: Path) -> None:
        self.options = options
        self.build: Path = options.build
        self.command = self.build / "lzend"
        self.results = self.build / "results" / results
        self.results.mkdir(parents=True, exist_ok=True)
        self.scratch = scratch
        self.started = time.monotonic()

    def progress(self, message: str) -> None:
        elapsed = int(time.monotonic() - self.started)
        print(f"[{elapsed // 60}:{elapsed % 60:02}] {message}", file=sys.stderr, flush=True)

    def seed(self, *parts: object) -> int:
        """A job's seed depends on what it measures, not on which other jobs run."""
        return zlib.crc32(" ".join(map(str, (self.options.seed, *parts))).encode())

    def unpacked(self, path: Path) -> Path:
        """The file itself, or a copy of its content if its name ends in .xz."""
        if not path.is_file():
            raise Failure(f"{path} is not a file.")
        if path.suffix != ".xz":
            return path
        copy = Path(tempfile.mkdtemp(dir=self.scratch)) / path.stem
        try:
            with lzma.open(path) as packed, copy.open("wb") as output:
                shutil.copyfileobj(packed, output)
        except (lzma.LZMAError, EOFError) as error:
            raise Failure(f"{path} cannot be unpacked: {error}.") from error
        return copy

    def measure(self, program: str, *arguments: object) -> Figures:
        line = [str(self.build / "bench" / program), *map(str, arguments)]
        with tempfile.TemporaryDirectory(dir=self.scratch) as directory:
            run = subprocess.run(line, cwd=directory, stdout=subprocess.PIPE, text=True,
                                 env={**os.environ, "LZEND": str(self.command)})
        if run.returncode != 0:
            raise Failure(f"this measurement failed: {' '.join(line)}")
        pairs = (row.split("\t") for row in run.stdout.splitlines())
        return {name: float(value) for name, value in pairs}

    def measure_all(self, title: str, program: str,
                    jobs: Mapping[Key, Sequence[object]]) -> dict[Key, Figures]:
        """Runs the jobs side by side, and shows progress about every tenth of them."""
        self.progress(f"{title}: 0/{len(jobs)}")
        pool = ThreadPoolExecutor(self.options.jobs)
        try:
            futures = {key: pool.submit(self.measure, program, *job) for key, job in jobs.items()}
            for done, future in enumerate(as_completed(futures.values()), start=1):
                future.result()
                if done * 10 // len(jobs) > (done - 1) * 10 // len(jobs):
                    self.progress(f"{title}: {done}/{len(jobs)}")
        finally:
            pool.shutdown(cancel_futures=True)
        return {key: future.result() for key, future in futures.items()}

    def publish(self, name: str, title: str, table: str) -> None:
        (self.results / f"{name}.md").write_text(table, encoding="utf-8")
        print(f"\n## {title}\n\n{table}", flush=True)


def run_driver(parser: argparse.ArgumentParser, results: str,
               work: Callable[[Runner], None]) -> None:
    options = parser.parse_args()
    try:
        with tempfile.TemporaryDirectory(dir=options.build / "bench") as scratch:
            runner = Runner(options, results, Path(scratch))
            work(runner)
            runner.progress(f"the results are in {runner.results}")
    except (Failure, OSError) as error:
        sys.exit(f"{parser.prog}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
