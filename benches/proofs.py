"""What it costs to store proofs, and to check them."""

from collections.abc import Callable
from pathlib import Path

from cubes import noise
from measure import geometric_mean, print_table, race, run
from sets import LONG_LOOPS, PAPER, SCRATCH, pipeline, scratch, seconds, source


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


def image_proofs() -> None:
    # The shape, the values, the width of the smoothing, and the options of lp-emit.
    cases: list[tuple[tuple[int, ...], str, int, str]] = [
        ((side, side), "1 bit", width, emit)
        for width, emit in [(2, ""), (0, ""), (0, "--basis persistent")]
        for side in (512, 1024)
    ]
    cases += [((2048, 2048), "floats", 4, ""), ((128,) * 3, "floats", 2, "--top 100")]
    rows = []
    for shape, depth, width, emit in cases:
        stages = pipeline(noise(shape, depth, width), emit, builder="cube-build")[:4]
        plain, proved = (
            run([*stages[:3], f"{stages[3]} {flag} -o {scratch(name)}"])
            for name, flag in [("plain", ""), ("proved", "--proofs")]
        )
        check = run([f"cycle-check --proofs {scratch('proved')}"])
        sizes = [Path(SCRATCH.name, it).stat().st_size for it in ("plain", "proved")]
        name = f"{shape[0]}{' ²³'[len(shape) - 1]}, {depth}, σ = {width}"
        row = [name, f"`{emit}`" if emit else "", f"{sizes[0] / 1e6:.0f}"]
        row += [f"{sizes[1] / sizes[0]:.2f}", f"{plain.wall:.2f}"]
        for usage in (proved, check):
            row += [f"{usage.wall / plain.wall:.2f}", f"{usage.megabytes[-1]:.0f}"]
        rows.append(row)
    header = ["Noise", "`lp-emit`", "Stream, MB", "With proofs, ×", "Pipeline, s"]
    header += ["With `--proofs`, ×", "MB", "`cycle-check`, ×", "MB"]
    print_table("The proofs of images", header, rows)


TABLES: list[Callable[[], None]] = [proofs, image_proofs]
