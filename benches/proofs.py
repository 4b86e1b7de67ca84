"""What it costs to store proofs, and to check them."""

from collections.abc import Callable

from measure import geometric_mean, print_table, race, run
from sets import LONG_LOOPS, PAPER, pipeline, scratch, seconds, source


def proofs() -> None:
    cases = [(name, "edge", "") for name in PAPER + LONG_LOOPS]
    cases += [(name, "triangle", "--loss triangle") for name in PAPER]
    cases += [
        (name, "longest volume", "--loss triangle --top 1")
        for name in ["circle-1000", "loop-in-30d"]
    ]
    rows, storing, checking, cycles = [], [], [], scratch("cycles")
    for name, label, emit in cases:
        proving = pipeline(source(name), emit, solve="--strict --proofs")
        run([*proving[:3], f"{proving[3]} -o {cycles}"])
        plain, proved, check = race(
            [pipeline(source(name), emit), proving, [f"cycle-check --proofs {cycles}"]],
            patience=4,
        )
        storing.append(proved.wall / plain.wall)
        checking.append(check.wall / plain.wall)
        rows.append(
            [name, label, seconds(plain), f"{storing[-1]:.2f}", f"{checking[-1]:.2f}"]
        )
    header = ["Set", "Loss", "Pipeline, s", "With `--proofs`, ×", "`cycle-check`, ×"]
    means = (
        f"Geometric means: {geometric_mean(storing)} and {geometric_mean(checking)}."
    )
    print_table("Proofs", header, rows, means)


TABLES: list[Callable[[], None]] = [proofs]
