"""Runs pipelines and records what each process used."""

import contextlib
import os
import shlex
import statistics
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Usage:
    """One run of a pipeline. The lists have an entry for each stage."""

    wall: float
    cpu: list[float]
    megabytes: list[float]
    output: str
    # The most megabytes that all stages held at once, at looks a twentieth of a second apart.
    together: float


def watch(pids: list[int], done: threading.Event, totals: list[float]) -> None:
    while not done.wait(0.05):
        pages = 0
        for pid in pids:
            with contextlib.suppress(OSError):
                pages += int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        totals.append(pages * os.sysconf("SC_PAGE_SIZE") / 1e6)


def run(stages: list[str]) -> Usage:
    """Runs the stages joined by pipes. Fails if any of them does."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as log:
        processes: list[subprocess.Popen[bytes]] = []
        start = time.perf_counter()
        for at, stage in enumerate(stages):
            source = processes[-1].stdout if processes else None
            sink = output.fileno() if at + 1 == len(stages) else subprocess.PIPE
            processes.append(
                subprocess.Popen(
                    shlex.split(stage), stdin=source, stdout=sink, stderr=log
                )
            )
            if source is not None:
                source.close()
        pids, done, totals = [it.pid for it in processes], threading.Event(), [0.0]
        threading.Thread(target=watch, args=(pids, done, totals)).start()
        ends = [os.wait4(process.pid, 0) for process in processes]
        wall = time.perf_counter() - start
        done.set()
        for process, (_, status, _) in zip(processes, ends, strict=True):
            process.returncode = os.waitstatus_to_exitcode(status)
        for stage, process in zip(stages, processes, strict=True):
            if process.returncode != 0:
                log.seek(0)
                raise RuntimeError(f"`{stage}` failed:\n{log.read()}")
        output.seek(0)
        cpu = [usage.ru_utime + usage.ru_stime for _, _, usage in ends]
        megabytes = [usage.ru_maxrss / 1000 for _, _, usage in ends]
        return Usage(wall, cpu, megabytes, output.read(), max(totals))


def race(
    pipelines: list[list[str]],
    most_runs: int = 11,
    patience: float = 10.0,
    key: Callable[[Usage], float] = lambda usage: usage.wall,
) -> list[Usage]:
    """The median run of each pipeline, by `key`. They take turns, and each stops after `patience` seconds."""
    runs: list[list[Usage]] = [[] for _ in pipelines]
    for _ in range(most_runs):
        for stages, done in zip(pipelines, runs, strict=True):
            if sum(usage.wall for usage in done) < patience:
                done.append(run(stages))
    return [sorted(done, key=key)[len(done) // 2] for done in runs]


def geometric_mean(ratios: list[float]) -> str:
    return f"{statistics.geometric_mean(ratios):.3f}"


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [
        line.split(":")[1].strip() for line in lines if line.startswith("model name")
    ]
    return f"{os.cpu_count()} cores, {names[0] if names else os.uname().machine}"


def print_table(
    title: str, header: list[str], rows: list[list[str]], footer: str = ""
) -> None:
    print(f"\n## {title}\n")
    for cells in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(cells) + " |", flush=True)
    if footer:
        print(f"\n{footer}", flush=True)
