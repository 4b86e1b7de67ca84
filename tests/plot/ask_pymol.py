"""Run within PyMOL: print the atoms and the extent of each cycle, as JSON."""

import json

from pymol import cmd


def rows(selection):
    ranks = []
    cmd.iterate(selection, "ranks.append(rank)", space={"ranks": ranks})
    return sorted(ranks)


found = {
    name: {
        "atoms": rows(f"{name}_atoms"),
        "extent": cmd.get_extent(name),
    }
    for name in cmd.get_names("objects")
    if cmd.get_type(name) == "object:cgo"
}
with open("found.json", "w") as file:
    json.dump(found, file)
