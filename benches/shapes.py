"""One long bar in noise, many bars alive at once, and the volumes of long bars."""

from collections.abc import Callable

from measure import geometric_mean, print_table, race, run
from sets import (
    LONG_LOOPS,
    count_optimal,
    own_time,
    pipeline,
    python_peer,
    redzed,
    report,
    scratch,
    seconds,
    source,
)

CROWDED = [
    "packing",
    "erdos-renyi-200",
    "cloud-40000",
    "torus-1000, H2",
    "cube-surface",
]
VOLUMES = [
    "circle-300",
    "circle-1000",
    "clean-circle-500",
    "polygon",
    "torus-1000",
    "lorenz-2000",
    "loop-in-30d",
]

# A bar may take twice HiGHS's time and this much more, so no quicker bar needs a look.
GRACE = 0.1

# Of the slower ones, this many are exported. A file may have 20,000,000 lines.
MOST_SLOW_BARS = 5


def barcode(name: str) -> str:
    """The file of a set's barcode."""
    path = scratch(f"{name}.barcode")
    run([pipeline(source(name))[0], f"persist --quiet -o {path}"])
    return path


def solving(path: str, emit: str = "", solve: str = "") -> list[str]:
    return pipeline("", f"{path} {emit}", solve=solve)[2:]


def loops() -> None:
    rows, ratios = [], []
    for name in LONG_LOOPS:
        peer, ours = race([redzed(name), pipeline(source(name))])
        ratios.append(ours.wall / own_time(peer))
        times = [f"{own_time(peer):.3f}", seconds(ours), f"{ratios[-1]:.2f}"]
        rows.append([name, count_optimal(ours), *times, f"{max(ours.megabytes):.0f}"])
    header = ["Set", "Optimal", "RedZeD, s", "Pipeline, s", "× RedZeD", "Peak MB"]
    print_table(
        "Long loops", header, rows, f"Geometric mean: {geometric_mean(ratios)}."
    )


def voids() -> None:
    rows = []
    for name in ["torus-500", "sphere-300"]:
        stages = [f"rips-build --quiet --dim 2 {source(name)}", "persist --to csv"]
        peer, ours = race([redzed(name, 2), stages])
        bars = sum(bar["dim"] == "2" for bar in report(ours))
        times = [
            f"{own_time(peer):.3f}",
            seconds(ours),
            f"{ours.wall / own_time(peer):.2f}",
        ]
        rows.append([name, str(bars), *times, f"{max(ours.megabytes):.0f}"])
    print_table(
        "Barcodes up to H2",
        ["Set", "H2 bars", "RedZeD, s", "Barcode, s", "× RedZeD", "Peak MB"],
        rows,
    )


def stages() -> None:
    filtration, programs = scratch("filtration"), scratch("programs")
    run([f"rips-build --quiet {source('circle-3000')} -o {filtration}"])
    run([f"lp-emit --quiet {barcode('packing')} -o {programs}"])
    rows = []
    for label, command in [
        ("`persist` on circle-3000", f"persist {filtration}"),
        ("`lp-solve` on packing", f"lp-solve {programs}"),
    ]:
        one, two = race(
            [[f"{command} --threads {count} -o /dev/null"] for count in (1, 2)]
        )
        rows.append([label, seconds(one), seconds(two), f"{one.wall / two.wall:.2f}"])
    print_table(
        "Threads, for one stage", ["Stage", "One thread, s", "Two, s", "Speed-up"], rows
    )


def against_highs(path: str, bar: str) -> float:
    """A bar's time, less the grace, as a multiple of HiGHS's. HiGHS is stopped once it has lost."""
    programs, model = scratch("programs"), scratch("model.mps")
    run([f"lp-emit --quiet {path} --basis persistent --bar {bar} -o {programs}"])
    run(
        [
            f"lp-emit --quiet {path} --bar {bar} --max-listed 20000000 --to mps -o {model}"
        ]
    )
    # The run with no time only reads and writes.
    idle, ours = race(
        [
            [f"lp-solve {programs} --time-limit {limit} -o /dev/null"]
            for limit in (0, "inf")
        ],
        most_runs=3,
        patience=1,
    )
    taken = ours.wall - idle.wall
    peer = run(python_peer("highs_solve.py", f"{model} {max(taken, GRACE)}"))
    return max(taken - GRACE, 0) / own_time(peer)


def crowded() -> None:
    rows = []
    for name in CROWDED:
        path = barcode(name)
        [ours] = race([solving(path)], most_runs=3)
        # HiGHS gets the paper's linear program, so it is set against the same.
        hurried = report(
            run(solving(path, "--basis persistent", f"--time-limit {GRACE}"))
        )
        slow = [bar["bar"] for bar in hurried if bar["status"] != "optimal"]
        sample = slow[:: len(slow) // MOST_SLOW_BARS + 1]
        worst = f"{max(against_highs(path, bar) for bar in sample):.2f}" if slow else ""
        rows.append(
            [
                name,
                count_optimal(ours),
                seconds(ours),
                f"{max(ours.megabytes):.0f}",
                str(len(slow)),
                worst,
            ]
        )
    header = [
        "Set",
        "Optimal",
        "Wall, s",
        "Peak MB",
        "Bars over 0.1 s",
        "Worst × HiGHS",
    ]
    print_table("Many bars alive, and voids", header, rows)


def volumes() -> None:
    rows = []
    for name in VOLUMES:
        path = barcode(name)
        [early] = report(
            run(solving(path, "--loss triangle --top 1", "--time-limit 2"))
        )
        [ours] = race(
            [solving(path, "--loss triangle --top 1", "--time-limit 20")], most_runs=3
        )
        [bar] = report(ours)
        ratio = float(early["cost"]) / float(early["lower_bound"])
        rows.append([name, bar["cost"], bar["status"], seconds(ours), f"{ratio:.2f}"])
    print_table(
        "The longest bar's volume",
        ["Set", "Triangles", "Status", "Wall, s", "Cost / bound after 2 s"],
        rows,
    )


def hardest() -> None:
    rows = []
    for name, label, emit in [
        ("cyclo-octane", "Every volume", "--loss triangle"),
        ("sphere_3_192", "The void's volume", "--loss triangle --dim 2 --top 1"),
        ("o3_1024", "The longest H3 bar's cycle", "--dim 3 --top 1"),
    ]:
        ours = run(solving(barcode(name), emit))
        bars = [bar for bar in report(ours) if bar["status"] != "essential"]
        worst = max(float(bar["cost"]) / float(bar["lower_bound"]) for bar in bars)
        rows.append(
            [
                name,
                label,
                count_optimal(ours),
                f"{worst:.4f}",
                seconds(ours),
                f"{max(ours.megabytes):.0f}",
            ]
        )
    header = ["Set", "Program", "Optimal", "Cost / bound", "Wall, s", "Peak MB"]
    print_table("The hardest programs", header, rows)


TABLES: list[Callable[[], None]] = [loops, voids, stages, crowded, volumes, hardest]
