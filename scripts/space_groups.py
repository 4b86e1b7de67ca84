"""Prints src/input/atoms/cif/space_groups.txt: the settings of the 230 space groups of the International Tables.

It asks gemmi for the symbols and operations of each setting, and keeps a few operations that generate the rest.
"""

import gemmi


def generated(generators: list[gemmi.Op]) -> set[str]:
    found, fresh = {"x,y,z"}, [gemmi.Op("x,y,z")]
    while fresh:
        known = fresh.pop()
        for product in ((known * generator).wrap() for generator in generators):
            if product.triplet() not in found:
                found.add(product.triplet())
                fresh.append(product)
    return found


def generators_of(group: gemmi.SpaceGroup) -> list[str]:
    generators: list[gemmi.Op] = []
    for operation in group.operations():
        if operation.wrap().triplet() not in generated(generators):
            generators.append(operation.wrap())
    return [generator.triplet() for generator in generators]


print("# Made by scripts/space_groups.py. A group's standard setting comes first.")
print("# number|Hermann-Mauguin symbol|origin or axes|Hall symbol|generators")
for group in sorted(gemmi.spacegroup_table_itb(), key=lambda group: group.number):
    choice = group.ext.strip("\0")
    fields = [group.number, group.hm, choice, group.hall.strip()]
    print(*fields, " ".join(generators_of(group)), sep="|")
