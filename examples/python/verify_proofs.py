"""Verifies the bounds of a small run from its tables, exactly, listing every column.

It follows formats/proofs.md, for rational coefficients and for uniform weights or the
values of a simplex's edges. The barcode and cycles are taken as given.
usage: verify_proofs.py FOLDER
"""

import csv
import sys
from collections import defaultdict
from fractions import Fraction as Q
from itertools import combinations
from pathlib import Path

Cell = tuple[int, ...]
Chain = defaultdict[Cell, Q]


def table(name: str, **wanted: int) -> list[dict[str, str]]:
    lines = Path(sys.argv[1], f"{name}.csv").read_text().splitlines()
    rows = csv.DictReader(line for line in lines if not line.startswith("#"))
    return [row for row in rows if all(int(row[k]) == wanted[k] for k in wanted)]


def cell(text: str) -> Cell:
    return tuple(map(int, text.split()))


def chain(name: str, **wanted: int) -> Chain:
    rows = table(name, **wanted)
    return Chain(Q, {cell(row["simplex"]): Q(row["coefficient"]) for row in rows})


def delta(y: Chain, c: Cell) -> Q:
    if not is_cubical:
        return Q(sum((-1) ** i * y.get(c[:i] + c[i + 1 :], 0) for i in range(len(c))))
    total = Q(0)
    for i, bit in enumerate(reversed(range(dimension(c)))):
        for side, sign in enumerate([-1, 1]):
            face = tuple(v for at, v in enumerate(c) if at >> bit & 1 == side)
            total += (-1) ** i * sign * y.get(face, 0)
    return total


def dimension(c: Cell) -> int:
    return len(c).bit_length() - 1 if is_cubical else len(c) - 1


def longest(c: Cell) -> float:
    return max(value.get(edge, float("inf")) for edge in combinations(c, 2))


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"bar {j}: {fault}")


value = {cell(row["simplex"]): float(row["value"]) for row in table("filtration")}
bars = table("barcode")
life = [(int(bar["dim"]), float(bar["birth"]), float(bar["death"])) for bar in bars]
text = Path(sys.argv[1], "filtration.csv").read_text()
is_cubical = text.startswith("# mincycle cubical")
if text.startswith("# mincycle flag"):
    points = sorted(c[0] for c in value if len(c) == 1)
    for size in range(3, life[-1][0] + 3):
        value |= {c: longest(c) for c in combinations(points, size)}

print("bar,bound")
for proof in table("proofs"):
    j, scale = int(proof["bar"]), Q(float(proof["scale"]))
    (n, b, d), formulation = life[j], table("programs", bar=j)[0]
    weights = ["uniform"] if is_cubical else ["uniform", "length"]
    require(formulation["weight"] in weights, "this example lacks its weights")
    above = [c for c in value if dimension(c) == n + 1]

    is_stable = bool(formulation.get("stable")) and d < float("inf")
    b += float(formulation["stable"]) if is_stable else 0
    sigma, tau = cell(bars[j]["birth_simplex"]), cell(bars[j]["death_simplex"])

    y, t = chain("duals", bar=j), chain("flows", bar=j)
    for row in table("multipliers", bar=j):
        for c, x in chain("cocycles", bar=int(row["cocycle"])).items():
            t[c] += Q(row["multiplier"]) * x * (value[c] <= b)
    require(not any(delta(t, c) for c in above if value[c] <= b), "t is no cocycle")
    for i, (dim, born, dies) in enumerate(life):
        rule = {"persistent": dies <= d, "filtered": dies <= d or born < b}
        if is_stable:
            rule["persistent"] = (dies, cell(bars[i]["death_simplex"])) < (d, tau)
        if i != j and dim == n and born <= b < dies and rule.get(formulation["basis"]):
            z = chain("initial", bar=i)
            if i < j and life[i] == life[j] and t and not is_stable:
                z = chain("cycles", bar=i) or chain("twins", bar=j, twin=i)
            require(not sum(t[c] * z[c] for c in z), f"t sees {i}, which may be added")

    own = chain("cycles" if is_stable else "initial", bar=j)
    total, fixed = sum(t[c] * x for c, x in own.items()), []
    if formulation["loss"] == "edge":
        columns = [c for c in value if dimension(c) == n and value[c] <= b]
        activities = {c: delta(y, c) + t[c] for c in columns}
    elif formulation["ties"] == "any":
        require(all(value[c] > b for c in y), "y is on a free simplex")
        activities = {c: delta(y, c) + delta(t, c) for c in above if value[c] <= d}
    else:
        later = [value[c] > b if is_stable else (value[c], c) > (b, sigma) for c in y]
        require(all(later), "y is on a free simplex")
        activities = {c: delta(y, c) for c in above if (value[c], c) < (d, tau)}
        total, fixed = delta(y, tau), [tau]
    is_uniform = formulation["weight"] == "uniform"
    w = {c: Q(1 if is_uniform else longest(c)) for c in [*activities, *fixed]}
    for c, activity in activities.items():
        require(abs(activity) <= scale * w[c], f"it fails on the column {c}")

    bound = sum(w[c] for c in fixed) + abs(Q(total)) / scale
    require(Q(float(proof["lower_bound"])) <= bound, "its lower bound is not proved")
    is_near = Q(float(proof["cost"])) * (1 - Q(1, 10**6)) <= bound
    require(is_near or proof["status"] != "optimal", "its optimum is not proved")
    print(f"{j},{float(bound)}")
