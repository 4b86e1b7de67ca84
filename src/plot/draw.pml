# Cycles from mincycle. Load the structure first: pymol protein.pdb cycles.pml
python
from chempy import cpv
from pymol import cgo, cmd


def select_atoms(name, places):
    """Select the loaded atoms at these places, whatever they are called."""
    marks = cmd.get_unused_name("marks")
    for place in places:
        cmd.pseudoatom(marks, pos=place)
    cmd.select(name, f"(not {marks}) within 0.01 of {marks}", enable=0)
    cmd.delete(marks)


def draw_cycle(name, colour, atoms, edges, faces, state=0):
    """Each atom is where it is drawn, where the file has it, and its colour. A frame has a state."""
    at = [atom[0] for atom in atoms]
    sides = {tuple(sorted((f[i - 1], f[i]))) for f in faces for i in range(3)}
    lines = edges or sorted(sides)
    unit = sum(cpv.distance(at[a], at[b]) for a, b in lines) / len(lines)
    radius = unit * (0.07 if edges else 0.012)
    shape = []
    for a, b in lines:
        shape += [cgo.CYLINDER, *at[a], *at[b], radius, *colour, *colour]
    for place, _, tint in atoms:
        shape += [cgo.COLOR, *tint, cgo.SPHERE, *place, unit * (0.14 if edges else 0.07)]
    if faces:
        # A negative volume means that the faces look inward.
        if sum(cpv.dot_product(at[a], cpv.cross_product(at[b], at[c])) for a, b, c in faces) < 0:
            faces = [face[::-1] for face in faces]
        shape += [cgo.ALPHA, 0.6, cgo.BEGIN, cgo.TRIANGLES, cgo.COLOR, *colour]
        for a, b, c in faces:
            normal = cpv.cross_product(cpv.sub(at[b], at[a]), cpv.sub(at[c], at[a]))
            shape += [cgo.NORMAL, *cpv.normalize(normal)]
            shape += [cgo.VERTEX, *at[a], cgo.VERTEX, *at[b], cgo.VERTEX, *at[c]]
        shape += [cgo.END]
    view, has_structure = cmd.get_view(), cmd.count_atoms("all") > 0
    if not state:
        cmd.delete(name)
    cmd.load_cgo(shape, name, state, zoom=0)
    cmd.set("two_sided_lighting", 1, name)
    if state:
        # Otherwise a cycle that only the first frame has would be shown in all.
        cmd.set("static_singletons", 0, name)
        if state == 1 and not has_structure:
            cmd.zoom("all")
    elif has_structure:
        select_atoms(f"{name}_atoms", [atom[1] for atom in atoms])
        cmd.set_view(view)
    else:
        cmd.zoom("all")
