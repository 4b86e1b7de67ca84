"""Reading a million atoms beside ASE, and landmarks among many points."""

from collections.abc import Callable

from measure import print_table, race, run
from sets import count_optimal, own_time, pipeline, python_peer, scratch, seconds

ATOMS = 1_000_000

# With one landmark, next to nothing is built. Every coordinate and label is still written.
READING = "rips-build --quiet --no-periodic --landmarks 1 -o /dev/null"


def sample(count: int, name: str) -> str:
    path = scratch(name)
    run(python_peer("ase_write.py", f"{count} {path}"))
    return path


def atoms() -> None:
    rows = []
    for label, name in [
        ("XYZ", "plain.xyz"),
        ("Extended XYZ", "cell.extxyz"),
        ("PDB", "atoms.pdb"),
        ("LAMMPS dump", "atoms.lammpstrj"),
    ]:
        path = sample(ATOMS, name)
        peer, ours = race(
            [python_peer("ase_read.py", path), [f"{READING} {path}"]], patience=5
        )
        times = [f"{own_time(peer):.2f}", seconds(ours)]
        ratio = f"{ours.wall / own_time(peer):.3f}"
        rows.append([label, *times, ratio, f"{max(ours.megabytes):.0f}"])
    header = ["Format", "ASE, s", "`rips-build`, s", "× ASE", "Peak MB"]
    print_table("Reading a million atoms", header, rows)


def landmarks() -> None:
    rows = []
    for count in [ATOMS // 4, ATOMS, 4 * ATOMS]:
        stages = pipeline(f"--landmarks 1000 {sample(count, 'points.npy')}")
        build, whole = race([[f"{stages[0]} -o /dev/null"], stages], patience=3)
        megabytes = max(build.megabytes)
        rows.append(
            [
                f"{count:,}",
                seconds(build),
                f"{megabytes:.0f}",
                f"{1e6 * megabytes / count:.0f}",
                count_optimal(whole),
                seconds(whole),
            ]
        )
    header = ["Points", "`rips-build`, s", "Peak MB", "Bytes a point"]
    print_table("1,000 landmarks", [*header, "Optimal", "Pipeline, s"], rows)


TABLES: list[Callable[[], None]] = [atoms, landmarks]
