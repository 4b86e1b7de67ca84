"""Write the study's tables from its reports, which are in a FOLDER for each group.

FOLDER/PROGRAM.csv is from cycle-stats, and FOLDER/ONE~OTHER.csv from cycle-stats --compare --by-bar.

OUT/tables.md has a column for each group, and OUT/sets.csv the same measures for each data set.
Only bars that are proved optimal count. The others are listed in OUT/unproved.csv.
"""

import argparse
import csv
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

Row = dict[str, str]
# The rows of one data set, for each program and each pair of programs.
Reports = dict[str, list[Row]]
Measure = Callable[[Reports], Iterator[float]]

EDGE_PROGRAMS = [
    f"edge-{weight}{basis}{coefficients}"
    for weight in ("uniform", "length")
    for basis in ("", "-filtered")
    for coefficients in ("", "-integer")
]


@dataclass
class Tally:
    total: float = 0
    count: int = 0

    def add(self, total: float, count: int = 1) -> None:
        self.total += total
        self.count += count


def optimal(reports: Reports, program: str) -> list[Row]:
    return [row for row in reports.get(program, []) if row["status"] == "optimal"]


def each(value: Callable[[Row], float], *programs: str) -> Measure:
    """A value for each optimum of these programs."""
    return lambda reports: (
        value(row) for name in programs for row in optimal(reports, name)
    )


def reaches(program: str, column: str, other: str) -> Measure:
    """For each bar, whether a column of one program equals the cost of another."""

    def measure(reports: Reports) -> Iterator[float]:
        # A comparison has the rows of both directions.
        pair = optimal(reports, f"{program}~{other}") or optimal(
            reports, f"{other}~{program}"
        )
        for row in pair:
            if Path(row["file"]).stem == program and row["other_status"] == "optimal":
                yield agree(row[column], row["other_cost"])

    return measure


def agree(a: str, b: str) -> bool:
    return math.isclose(float(a), float(b), rel_tol=1e-6)


def ratio(row: Row) -> float:
    original = float(row["original_cost"])
    return float(row["cost"]) / original if original > 0 else 1


def coefficients(row: Row) -> str:
    """The class of what was solved for: the volume, if there is one."""
    return row["volume_coefficients"] or row["coefficients"]


def by_program(
    title: str, measure: Callable[[str], Measure], *programs: str
) -> dict[str, Measure]:
    return {f"{title}: {program}": measure(program) for program in programs}


MAIN = ("edge-uniform", "edge-length", "triangle-uniform")

# Means of these are shown as percentages.
MEANS = {
    **by_program(
        "Optimal / original", lambda name: each(ratio, name), *MAIN, "triangle-area"
    ),
    **by_program(
        "Original already optimal",
        lambda name: each(lambda row: agree(row["cost"], row["original_cost"]), name),
        *MAIN,
    ),
}

# These are true or false for each bar, and are shown with their counts.
SHARES = {
    "Outside {-1, 0, 1}: all eight edge programs": each(
        lambda row: coefficients(row) != "unit", *EDGE_PROGRAMS
    ),
    **by_program(
        "Fractional",
        lambda name: each(lambda row: coefficients(row) == "fractional", name),
        *MAIN,
    ),
    **by_program(
        "Integer cost equals LP cost",
        lambda name: reaches(f"{name}-integer", "cost", name),
        *MAIN,
        "triangle-area",
    ),
    "Length optimum has fewest edges": reaches("edge-length", "edges", "edge-uniform"),
    "Uniform optimum is shortest": reaches("edge-uniform", "length", "edge-length"),
    **by_program(
        "Death moves",
        lambda name: each(lambda row: row["cycle_death"] != row["death"], name),
        "edge-uniform-filtered",
        "edge-length-filtered",
    ),
    **by_program(
        "More than one loop",
        lambda name: each(lambda row: row["loops"] != "1", name),
        *MAIN,
    ),
    "Interval is repeated": each(lambda row: row["multiplicity"] != "1", "edge-length"),
}

MEASURES = MEANS | SHARES


def read(folders: list[Path], names: list[str]) -> Iterator[tuple[list[str], Reports]]:
    """The group and the name of each data set, with its rows in the reports of these names."""
    for folder in folders:
        sources = (folder / "files").read_text(encoding="utf-8").split()
        sets: dict[str, Reports] = {source: {} for source in sources}
        for name in names:
            with (folder / f"{name}.csv").open(newline="", encoding="utf-8") as file:
                for row in csv.DictReader(file):
                    # A name that a spreadsheet would take for a formula has an apostrophe before it.
                    source = (
                        row["source"] if row["source"] in sets else row["source"][1:]
                    )
                    sets[source].setdefault(name, []).append(row)
        for source, reports in sets.items():
            yield [folder.name, Path(source).name], reports


def cell(title: str, tally: Tally) -> str:
    if title not in MEASURES:
        return f"{tally.total:,.0f}"
    if tally.count == 0:
        return ""
    counts = f" ({tally.total:,.0f} of {tally.count:,})" if title in SHARES else ""
    return f"{100 * tally.total / tally.count:.2f} %{counts}"


def markdown(groups: dict[str, dict[str, Tally]]) -> str:
    lines = [["Measure", *groups], ["---"] + ["---:"] * len(groups)]
    for title in next(iter(groups.values()), {}):
        lines.append([title, *(cell(title, group[title]) for group in groups.values())])
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def write_csv(path: Path, rows: list[list[str]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)


def tally(reports: Reports, programs: list[str], unproved: int) -> dict[str, Tally]:
    tallies = {
        "Data sets": Tally(1, 1),
        "Bars": Tally(max(len(reports.get(n, [])) for n in programs), 1),
        "Programs solved": Tally(sum(len(optimal(reports, n)) for n in programs), 1),
        "Programs unproved": Tally(unproved, 1),
    }
    for title, measure in MEASURES.items():
        values = list(measure(reports))
        tallies[title] = Tally(math.fsum(values), len(values))
    return tallies


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("out", type=Path, metavar="OUT")
    parser.add_argument("folders", type=Path, metavar="FOLDER", nargs="+")
    parser.add_argument("--programs", nargs="+", required=True)
    parser.add_argument("--pairs", nargs="*", default=[])
    args = parser.parse_args()
    # One cell lists all the points of a cycle.
    csv.field_size_limit(2**30)
    groups: dict[str, dict[str, Tally]] = {}
    sets = [["group", "set", "measure", "value", "count"]]
    columns = ["program", "bar", "status", "cost", "lower_bound"]
    unproved = [["group", "set", *columns]]
    for name, reports in read(args.folders, args.programs + args.pairs):
        rows = [row for program in args.programs for row in reports.get(program, [])]
        rows = [row for row in rows if row["status"] not in ("optimal", "essential")]
        unproved += [name + [row[column] for column in columns] for row in rows]
        group = groups.setdefault(name[0], {})
        for title, own in tally(reports, args.programs, len(rows)).items():
            group.setdefault(title, Tally()).add(own.total, own.count)
            if own.count > 0:
                sets.append([*name, title, str(own.total / own.count), str(own.count)])
    write_csv(args.out / "sets.csv", sets)
    write_csv(args.out / "unproved.csv", unproved)
    (args.out / "tables.md").write_text(markdown(groups), encoding="utf-8")
    print(markdown(groups), end="")


if __name__ == "__main__":
    main()
