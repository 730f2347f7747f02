"""`make bench`: speed, size and memory, against peers in the same run."""

import os
import random
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import commands
import plots
from runner import (Failure, Figures, Runner, chosen, option_parser, positive, require_tools,
                    run_driver, user_path)
from tables import (Target, Verdicts, above, at_least, at_most, byte_size, duration, figure, ratio,
                    table, whole)

# The targets are set for these files. Others are measured without a verdict.
BIBLE, GENOMES, VERSIONS = STANDARD = ("bible.txt", "genomes.txt", "versions.txt")
SMALLEST_FILE, LARGEST_FILE = 1024, 2**31 - 1
READS = {64: ("64 B", at_least(10)), 4096: ("4 KiB", at_least(2)),
         1 << 16: ("64 KiB", None), 1 << 20: ("1 MiB", None)}
STREAM_SIZE = 10**9
NOISE_SIZE = 6 * 10**6
RATIO_COLUMNS = ("In CPU time", "Target", "Verdict")


def on_standard(file: Path, target: Target | None) -> Target | None:
    return target if file.name in STANDARD else None


def times(figures: Figures, *names: str) -> list[str]:
    return [duration(figures[f"{name}.wall"]) for name in names]


def speeds(file: Path, figures: Figures, *names: str) -> list[str]:
    return [f"{figure(file.stat().st_size / figures[f'{name}.wall'] / 1e6)} MB/s" for name in names]


def first_match(pattern: str, path: Path) -> str:
    found = re.search(pattern, path.read_text(errors="replace"))
    return found[1] if found else "unknown"


class SpeedBench:
    def __init__(self, runner: Runner) -> None:
        self.runner = runner
        self.rounds: int = runner.options.rounds
        self.files = [runner.unpacked(path) for path in runner.options.files]
        self.verdicts = Verdicts()
        self.panels: list[str] = []
        for file in self.files:
            if not SMALLEST_FILE <= file.stat().st_size <= LARGEST_FILE:
                raise Failure(f"{file.name} has {file.stat().st_size} bytes. The benchmark takes "
                              "files from 1 KiB to just under 2 GiB.")

    def each(self, name: str, *arguments: object) -> Iterator[tuple[Path, Figures]]:
        for file in self.files:
            self.runner.progress(f"{name}: {file.name}")
            yield file, self.runner.measure("speed", name, file, *arguments)

    def quotient(self, figures: Figures, over: str, under: str, target: Target | None) -> list[str]:
        """One time over another, by the wall clock and in CPU time. The first earns the verdict."""
        wall, cpu = (figures[f"{over}.{clock}"] / figures[f"{under}.{clock}"]
                     for clock in ("wall", "cpu"))
        return [figure(wall), figure(cpu), *self.verdicts.judge(target, wall)]

    def panel(self, title: str, runs: Sequence[tuple[Path, Figures]], quantity: str,
              show: Callable[[float], str] = duration) -> None:
        groups = {file.name: [figures[f"{name}.{quantity}"] for name in ("lzend", "zstd", "bgzip")]
                  for file, figures in runs}
        series = {"lzend": plots.BLUE, "zstd blocks": plots.ORANGE, "bgzip": plots.GREY}
        self.panels.append(plots.bar_panel(title, groups, series, show))

    def size(self) -> None:
        runs = list(self.each("sizes"))
        for file, figures in runs:
            figures["bgzip.size"] = commands.packed_size(self.runner, file, "bgzip")
            figures["long.size"] = commands.packed_size(self.runner, file, "zstd", "--long")
            figures["slow.size"] = commands.packed_size(self.runner, file, "zstd", "--long -19")
        self.panel("Compressed size", runs, "size", byte_size)
        columns = {"lzend": "lzend", "exact": "lzend --best", "zstd": "zstd blocks",
                   "bgzip": "bgzip", "long": "zstd --long", "slow": "zstd --long -19"}
        self.runner.publish("size", "Size", table(["File", "Original", *columns.values()], [
            [file.name, byte_size(file.stat().st_size),
             *(byte_size(figures[f"{name}.size"]) for name in columns)] for file, figures in runs]))
        rows = []
        for file, figures in runs:
            hashed, exact = figures["lzend.phrases"], figures["exact.phrases"]
            rows.append([file.name, whole(hashed), whole(exact), ratio(hashed / exact),
                         *self.verdicts.judge(on_standard(file, at_most(1.10)), hashed / exact)])
        self.runner.publish("phrases", "Phrases", table(
            ["File", "Default parser", "Exact parser", "Ratio", "Target", "Verdict"], rows))

    def throughput(self, name: str, target: Callable[[Path], Target]) -> None:
        runs = list(self.each(name, self.rounds))
        self.panel(f"Time to {name}", runs, "wall")
        self.runner.publish(name, name.capitalize(), table(
            ["File", "lzend", "zstd blocks", "bgzip", "Times faster than bgzip", *RATIO_COLUMNS],
            [[file.name, *speeds(file, figures, "lzend", "zstd", "bgzip"),
              *self.quotient(figures, "bgzip", "lzend", on_standard(file, target(file)))]
             for file, figures in runs]))

    def compress(self) -> None:
        self.throughput("compress", lambda file: at_least(1 if file.name == BIBLE else 3))

    def decompress(self) -> None:
        self.throughput("decompress", lambda file: at_least(1))

    def exact(self) -> None:
        self.runner.publish("exact", "Exact parse", table(
            ["File", "lzend --best", "libdivsufsort", "Times slower", *RATIO_COLUMNS],
            [[file.name, *speeds(file, figures, "lzend", "sort"),
              *self.quotient(figures, "lzend", "sort", on_standard(file, at_most(2)))]
             for file, figures in self.each("exact", self.rounds)]))

    def rival(self) -> None:
        if not self.runner.options.rival:
            print("\nSkipped rival, which needs RIVAL=command, an installed LZ-End parser.")
            return
        rows = []
        for file in self.files:
            self.runner.progress(f"rival: {file.name}")
            figures = commands.rival(self.runner, file, self.runner.options.rival)
            rows.append([file.name, *times(figures, "lzend", "rival"),
                         *self.quotient(figures, "rival", "lzend", None)[:2],
                         "yes" if figures["agrees"] else "no"])
        self.runner.publish("rival", "Exact parse against a research parser", table(
            ["File", "lzend --best", "Rival", "Times faster", "In CPU time",
             "Prints our phrase count"], rows))

    def scaling(self) -> None:
        self.runner.publish("scaling", "Ten times the input", table(
            ["File", "Parser", "Times slower than on its first tenth", *RATIO_COLUMNS],
            [[file.name, parser, *self.quotient(figures, f"{parser}.whole", f"{parser}.tenth",
                                                on_standard(file, at_most(15)))]
             for file, figures in self.each("scaling", self.rounds)
             for parser in ("default", "exact")], 2))

    def hard(self) -> None:
        file = next((file for file in self.files if file.name == GENOMES), self.files[0])
        rows = []
        for parser in ("default", "exact"):
            self.runner.progress(f"hard: {parser} parser")
            figures = self.runner.measure("speed", "hard", file, self.rounds, parser)
            names = [key.removesuffix(".wall") for key in figures if key.endswith(".wall")]
            rows += [[name, parser, *speeds(file, figures, name), *self.quotient(
                figures, name, "file", at_most(3) if file.name == GENOMES else None)]
                for name in names if name != "file"]
        self.runner.publish("hard", "Hard inputs", table(
            ["Input", "Parser", "Speed", f"Time / that of {file.name}", *RATIO_COLUMNS], rows, 2))

    def read(self) -> None:
        rows = []
        for size, (label, target) in READS.items():
            self.runner.progress(f"read: {label}")
            runs = [(file, self.runner.measure("speed", "read", file, self.rounds, size))
                    for file in self.files if file.stat().st_size >= size]
            if size == min(READS):
                self.panel(f"Time for a warm {size}-byte read", runs, "wall")
            rows += [[label, file.name, *times(figures, "lzend", "cold", "zstd", "bgzip"),
                      *self.quotient(figures, "zstd", "lzend", on_standard(file, target))]
                     for file, figures in runs]
        self.runner.publish("read", "Random reads", table(
            ["Read", "File", "lzend", "lzend, cold", "zstd blocks", "bgzip",
             "Times faster than zstd", *RATIO_COLUMNS], rows, 2))

    def open(self) -> None:
        noise = self.runner.scratch / "Random bytes"
        noise.write_bytes(random.Random(self.runner.seed("open")).randbytes(NOISE_SIZE))
        runs = [*self.each("open", self.rounds),
                (noise, self.runner.measure("speed", "open", noise, self.rounds))]
        self.runner.publish("open", "Open, then read 64 bytes", table(
            ["File", "Archive", "Time", "Small archive", "Time", "Times slower", *RATIO_COLUMNS],
            [[file.name, byte_size(figures["large.size"]), *times(figures, "large"),
              byte_size(figures["small.size"]), *times(figures, "small"),
              *self.quotient(figures, "large", "small", on_standard(file, at_most(3)))]
             for file, figures in runs]))

    def edit(self) -> None:
        targets = {(VERSIONS, "zstd"): above(1), (BIBLE, "exact"): at_least(500)}
        peers = {"zstd": "rewriting a zstd block", "exact": "an exact parse"}
        runs = list(self.each("edit", self.rounds))
        self.runner.publish("edit", "Replacing 8 bytes in memory", table(
            ["File", "Against", "lzend", "lzend, first edit", "Peer", "Times faster",
             *RATIO_COLUMNS],
            [[file.name, title, *times(figures, "lzend", "cold", peer),
              *self.quotient(figures, peer, "lzend", targets.get((file.name, peer)))]
             for file, figures in runs for peer, title in peers.items()], 2))

    def find(self) -> None:
        rows = []
        for file in self.files:
            self.runner.progress(f"find: {file.name}")
            target = at_least(5) if file.name == VERSIONS else None
            rows += [[file.name, whole(figures["size"]), whole(figures["matches"]),
                      *times(figures, "lzend", "grep"),
                      *self.quotient(figures, "grep", "lzend", target)]
                     for figures in commands.find(self.runner, file, self.rounds)]
        self.runner.publish("find", "Find", table(
            ["File", "Bytes sought", "Matches", "lzend find", "bgzip | grep", "Times faster",
             *RATIO_COLUMNS], rows))

    def memory(self) -> None:
        parses, handles = [], []
        for file, figures in self.each("exact-memory"):
            per_byte = figures["peak"] / file.stat().st_size
            parses.append([file.name, figure(per_byte),
                           *self.verdicts.judge(on_standard(file, at_most(13)), per_byte)])
        for file, figures in self.each("caches"):
            held = (figures["reads"], figures["edits"])
            handles.append([file.name, byte_size(figures["opened"]), figure(figures["peak"]),
                            *map(figure, held),
                            *self.verdicts.judge(on_standard(file, at_most(32)), *held)])
        self.runner.publish("exact-memory", "Memory of the exact parse", table(
            ["File", "Bytes per input byte", "Target", "Verdict"], parses))
        self.runner.publish("caches", "Memory of a handle, in bytes per phrase", table(
            ["File", "On opening, in all", "Peak within a call", "Held after reads",
             "Held between edits", "Target", "Verdict"], handles))

    def stream(self) -> None:
        self.runner.progress("stream")
        figures = self.runner.measure("speed", "stream", STREAM_SIZE)
        target = at_most(round(256 + 32 * figures["phrases"] / 1e6, 1))
        self.runner.publish("stream", f"{byte_size(STREAM_SIZE)} through a pipe", table(
            ["Command", "Phrases", "Peak memory, MB", "Target", "Verdict"],
            [[name, whole(figures["phrases"]), figure(figures[name] / 1e6),
              *self.verdicts.judge(target, figures[name] / 1e6)]
             for name in ("compress", "decompress")]))


GROUPS = {group.__name__: group for group in (
    SpeedBench.size, SpeedBench.read, SpeedBench.compress, SpeedBench.decompress, SpeedBench.exact,
    SpeedBench.rival, SpeedBench.scaling, SpeedBench.hard, SpeedBench.open, SpeedBench.edit,
    SpeedBench.find, SpeedBench.memory, SpeedBench.stream)}


def describe_machine(runner: Runner) -> None:
    def version(tool: str) -> str:
        output = runner.scratch / "version"
        commands.shell(f"{tool} --version", output)
        return first_match(r"(\d+\.[\d.]*\d)", output)

    runner.publish("machine", "Machine", table(
        ["Processor", "Cores", "Load over the last 5 minutes", "Rounds", "zstd", "htslib"],
        [[first_match(r"model name\s*: (.*)", Path("/proc/cpuinfo")), str(os.cpu_count()),
          f"{os.getloadavg()[1]:.1f}", str(runner.options.rounds), version("zstd"),
          version("bgzip")]]))


def run(runner: Runner) -> None:
    names = chosen("ONLY", runner.options.only, list(GROUPS))
    if not runner.options.files and names != ["stream"]:
        raise Failure('name the files to measure, as in FILES="notes.txt genomes.txt.xz".')
    require_tools("bgzip", "zstd", "gnuplot")
    bench = SpeedBench(runner)
    for name in names:
        GROUPS[name](bench)
    if bench.panels:
        # The docs show the overview, which a run of some groups must not replace.
        plot = "partial.svg" if runner.options.only else "overview.svg"
        plots.draw(runner.results / plot, bench.panels, min(2, len(bench.panels)),
                   100 + 65 * len(bench.files))
    describe_machine(runner)
    print(bench.verdicts)


if __name__ == "__main__":
    parser = option_parser("bench")
    parser.add_argument("--rounds", type=positive, default=5)
    parser.add_argument("--rival", default="")
    parser.add_argument("files", type=user_path, nargs="*")
    run_driver(parser, "speed", run)
