"""Verifies the bounds of a small run from its tables, exactly, listing every column.

It follows formats/proofs.md, for the shortest basis or rational coefficients, and for
uniform weights or the lengths in the filtration's table: its column `length`, or else its
values. The barcode and cycles are taken as given.
usage: verify_proofs.py FOLDER
"""

import csv
import math
import sys
from collections import defaultdict
from fractions import Fraction as Q
from heapq import heappop, heappush
from itertools import combinations
from pathlib import Path

Cell = tuple[int, ...]
Chain = defaultdict[Cell, Q]


def table(name: str, **wanted: int) -> list[dict[str, str]]:
    path = Path(sys.argv[1], f"{name}.csv")
    if not path.exists():
        sys.exit(f"{path} is missing: write it with cycle-cat --table {name}")
    lines = path.read_text().splitlines()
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


def on(t: Chain, z: Chain) -> Q:
    return Q(sum(t.get(c, 0) * x for c, x in z.items()))


def dimension(c: Cell) -> int:
    return len(c).bit_length() - 1 if is_cubical else len(c) - 1


def greatest(on_edges: dict[Cell, float], c: Cell) -> float:
    return max(on_edges.get(edge, float("inf")) for edge in combinations(c, 2))


def require(condition: bool, fault: str) -> None:
    if not condition:
        sys.exit(f"bar {j}: {fault}")


def cocycle(name: str, start: Chain) -> Chain:
    """Adds the multiples in a table to `start`, and verifies the sum."""
    for row in (row for row in table(name, bar=j) if row["cocycle"]):
        for c, x in chain("cocycles", bar=int(row["cocycle"])).items():
            start[c] += Q(row["multiplier"]) * x * (value[c] <= b)
    is_closed = not any(delta(start, c) for c in above if value[c] <= b)
    require(is_closed, f"its {name} make no cocycle")
    for i, z in addable.items():
        require(not on(start, z), f"its {name} see {i}, which may be added")
    return start


def witness(twins: list[int]) -> Chain:
    """The cocycle psi, once it tells the bar's cycle from those of earlier turns."""
    psi = cocycle("witnesses", chain("rays", bar=j))
    require(on(psi, chain("cycles", bar=j)) != 0, "psi is zero on its own cycle")
    turns = {int(row["bar"]): int(row["turn"]) for row in table("witnesses")}
    for i in twins:
        if i != j and i in turns and turns[i] <= turns[j]:
            require(turns[i] < turns[j], f"it has the turn of {i}")
            require(not on(psi, chain("cycles", bar=i)), f"psi sees the earlier {i}")
    return psi


def least_value(t: Chain, psi: Chain, twins: list[int]) -> Q:
    """The least |t(x)| of a whole cycle x with psi(x) != 0."""
    result = chain("cycles", bar=j)
    kappa = on(t, result) / on(psi, result)
    for z in (chain("initial", bar=i) for i in twins):
        require(on(t, z) == kappa * on(psi, z), "t is no multiple of psi")
    numerator = math.gcd(*(x.numerator for x in psi.values()))
    return abs(kappa) * Q(numerator, math.lcm(*(x.denominator for x in psi.values())))


def lightest_loop(psi: Chain, w: dict[Cell, Q]) -> Q:
    """The least weight of a loop with psi != 0, by Horton's method."""
    arcs, weights = defaultdict(list), []
    for (u, v), weight in w.items():
        arcs[u].append((v, weight, psi[u, v]))
        arcs[v].append((u, weight, -psi[u, v]))
    for root in {c[0] for c in w if psi[c]}:
        # The distance of each vertex, and the sum of psi along its path.
        tree: dict[int, tuple[Q, Q]] = {}
        queue = [(Q(0), root, Q(0))]
        while queue:
            distance, u, potential = heappop(queue)
            if u not in tree:
                tree[u] = distance, potential
                for v, weight, step in arcs[u]:
                    heappush(queue, (distance + weight, v, potential + step))
            elif potential != tree[u][1]:
                weights.append(distance + tree[u][0])
    return min(weights)


value = {cell(row["simplex"]): float(row["value"]) for row in table("filtration")}
bars = table("barcode")
life = [(int(bar["dim"]), float(bar["birth"]), float(bar["death"])) for bar in bars]
text = Path(sys.argv[1], "filtration.csv").read_text()
is_cubical = text.startswith("# mincycle cubical")
is_flag = text.startswith("# mincycle flag")
if is_flag:
    points = sorted(c[0] for c in value if len(c) == 1)
    for size in range(3, life[-1][0] + 3):
        value |= {c: greatest(value, c) for c in combinations(points, size)}
length = value
if "lengths=column" in text.partition("\n")[0]:
    edges = table("filtration", dim=1)
    length = {cell(row["simplex"]): float(row["length"]) for row in edges}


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

    is_shortest = formulation["basis"] == "shortest" and bool(table("witnesses", bar=j))
    twins = [i for i in range(len(life)) if life[i] == life[j] and not is_stable]

    y, flow = chain("duals", bar=j), chain("flows", bar=j)
    has_cocycle = bool(flow or table("multipliers", bar=j))
    addable = {}
    for i, (dim, born, dies) in enumerate(life):
        may_add = dies <= d and formulation["basis"] != "homologous"
        if is_stable:
            may_add = (dies, cell(bars[i]["death_simplex"])) < (d, tau)
        elif formulation["basis"] == "filtered":
            may_add |= born < b
        elif is_shortest:
            may_add &= i not in twins
        if i != j and dim == n and born <= b < dies and may_add:
            addable[i] = chain("initial", bar=i)
            if i < j and i in twins and has_cocycle:
                addable[i] = chain("cycles", bar=i) or chain("twins", bar=j, twin=i)
    t = cocycle("multipliers", flow)

    total, fixed = on(t, chain("cycles" if is_stable else "initial", bar=j)), []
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
    w = {c: Q(1 if is_uniform else greatest(length, c)) for c in [*activities, *fixed]}
    for c, activity in activities.items():
        require(abs(activity) <= scale * w[c], f"it fails on the column {c}")

    bound = sum(w[c] for c in fixed) + abs(total) / scale
    if is_shortest:
        psi = witness(twins)
        if n == 1 and table("witnesses", bar=j)[0]["by_search"] == "true":
            bound = lightest_loop(psi, w)
        else:
            bound = least_value(t, psi, twins) / scale
        bound = Q(math.ceil(bound)) if is_uniform else bound
    require(Q(float(proof["lower_bound"])) <= bound, "its lower bound is not proved")
    is_near = Q(float(proof["cost"])) * (1 - Q(1, 10**6)) <= bound
    require(is_near or proof["status"] != "optimal", "its optimum is not proved")
    print(f"{j},{float(bound)}")
