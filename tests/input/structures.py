"""Writes seeded random structures with ASE, gemmi and plyfile, and prints a line of JSON for each case.

What a case expects is what the same tool reads back from the file.
"""

import gzip
import json
from pathlib import Path

import ase
import ase.io
import gemmi
import numpy as np
import plyfile
from ase.spacegroup import crystal

rng = np.random.default_rng(12)


def case(arguments, points, tolerance=1e-9, **more):
    fields = {"points": np.asarray(points, float).tolist(), "tolerance": tolerance}
    print(json.dumps({"arguments": arguments, **fields, **more}))


def packed(name):
    Path(f"{name}.gz").write_bytes(gzip.compress(Path(name).read_bytes()))
    return f"{name}.gz"


def random_frame(pbc):
    cell = [*rng.uniform(6, 12, 3), *rng.uniform(62, 112, 3)]
    symbols = ["Si", *rng.choice(["Si", "O", "Ca", "C", "H", "S"], 11)]
    atoms = ase.Atoms(symbols, cell=cell, pbc=pbc)
    atoms.set_scaled_positions(rng.random((12, 3)))
    atoms.new_array("forces_ref", rng.random((12, 3)))
    atoms.info["note"] = 'pbc="F F F" and more'
    return atoms


def periodic_case(arguments, atoms, tolerance=1e-9):
    distances = atoms.get_all_distances(mic=True).tolist()
    # Only the cell of a macromolecule has to be asked for.
    flag = "--periodic" if ".pdb" in arguments or "gemmi" in arguments else ""
    case(f"{arguments} {flag}", atoms.positions, tolerance, distances=distances)


def ase_files(turn):
    pbc = [[True] * 3, [True, False, True]][turn % 2]
    frames = [random_frame(pbc) for _ in range(3)]
    for ending, form in [("extxyz",) * 2, ("xyz",) * 2, ("pdb", None), ("cif", None)]:
        name = f"ase{turn}.{ending}"
        ase.io.write(name, frames, format=form)
        back = ase.io.read(name, index=":", format=form)
        symbols = back[0].get_chemical_symbols() if "xyz" in ending else None
        case(name, back[0].positions, labels=symbols)
        silicon = back[2].positions[back[2].numbers == 14]
        case(f"{packed(name)} --frame 3 --atoms Si", silicon)
        if ending != "xyz" and back[1].pbc.any():
            periodic_case(f"{name} --frame 2", back[1])
            periodic_case(f"{name} --repeat 2,1,2", back[0].repeat((2, 1, 2)))


def dumps(turn):
    """ASE writes no dumps, so these are written here, and ASE says what they hold."""
    name, columns = f"dump{turn}", ["x y z", "xs ys zs", "xu yu zu"][turn % 3]
    with open(name, "w") as out:
        for step in range(2):
            atoms = random_frame(True)
            (x, _, _), (xy, y, _), (xz, yz, z) = atoms.cell
            shifts = [0, xy, xz, xy + xz]
            out.write(f"ITEM: TIMESTEP\n{step}\nITEM: NUMBER OF ATOMS\n12\n")
            out.write("ITEM: BOX BOUNDS xy xz yz pp pp pp\n")
            out.write(f"{min(shifts)} {x + max(shifts)} {xy}\n")
            out.write(f"{min(0, yz)} {y + max(0, yz)} {xz}\n0 {z} {yz}\n")
            out.write(f"ITEM: ATOMS id element {columns}\n")
            rows = atoms.get_scaled_positions() if "xs" in columns else atoms.positions
            for at in rng.permutation(12):
                print(at + 1, atoms[at].symbol, *rows[at], file=out)
    back = ase.io.read(name, index=1, format="lammps-dump-text")
    periodic_case(f"{packed(name)} --frame 2", back)


def random_model(number):
    model = gemmi.Model(number)
    for chain_name in ["A", "B", "AB", "BB"]:
        chain = gemmi.Chain(chain_name)
        for at, kind in enumerate(["GLY", "SER", "DA", "CA"]):
            residue = gemmi.Residue()
            residue.name, residue.seqid = kind, gemmi.SeqId(at - 1, " A"[at == 1])
            atoms = {"CA": [("CA", "Ca", "")], "DA": [("O5'", "O", "")]}.get(
                kind, [("N", "N", ""), ("CA", "C", "A"), ("CA", "C", "B")]
            )
            for name, element, location in atoms:
                atom = gemmi.Atom()
                atom.name, atom.element = name, gemmi.Element(element)
                atom.occ = 0.5 if location else 1
                atom.altloc = location or "\0"
                atom.pos = gemmi.Position(*rng.uniform(-150, 150, 3))
                residue.add_atom(atom)
            chain.add_residue(residue)
        model.add_chain(chain)
    return model


def macromolecules(turn):
    structure = gemmi.Structure()
    structure.cell = gemmi.UnitCell(*rng.uniform(90, 200, 3), *rng.uniform(70, 110, 3))
    structure.spacegroup_hm = "P 1"
    for number in (1, 2):
        structure.add_model(random_model(number))
    structure.setup_entities()
    structure.write_pdb(f"gemmi{turn}.pdb")
    structure.make_mmcif_document().write_file(f"gemmi{turn}.cif")
    for name in [f"gemmi{turn}.pdb", f"gemmi{turn}.cif"]:
        back = gemmi.read_structure(name)
        back.remove_alternative_conformations()
        sites = list(back[1].all())
        points = np.array([site.atom.pos.tolist() for site in sites])
        labels = [
            f"{site.chain.name}:{site.residue.name}{site.residue.seqid}:{site.atom.name}"
            for site in sites
        ]
        case(f"{packed(name)} --frame 2", points, labels=labels)
        elements = np.array([site.atom.element.name for site in sites])
        case(f"{name} --frame 2 --atoms CA", points[elements == "C"])
        case(f"{name} --frame 2 --atoms Ca", points[elements == "Ca"])
        atoms = ase.Atoms(positions=points, cell=back.cell.parameters, pbc=True)
        periodic_case(f"{name} --frame 2", atoms)


def crystals(number):
    """gemmi writes the sites and the operations of a space group, and ASE fills the cell from its own tables."""
    group = gemmi.find_spacegroup_by_number(number)
    cell = {
        "triclinic": [7, 8, 9, 70, 100, 110],
        "monoclinic": [7, 8, 9, 90, 112, 90],
        "orthorhombic": [7, 8, 9, 90, 90, 90],
        "tetragonal": [8, 8, 9, 90, 90, 90],
        "cubic": [19, 19, 19, 90, 90, 90],
    }.get(group.crystal_system_str(), [8, 8, 19, 90, 90, 120])
    basis = [(0.061, 0.173, 0.359), (0, 0, 0)]
    small = gemmi.SmallStructure()
    small.cell, small.spacegroup_hm = gemmi.UnitCell(*cell), group.xhm()
    for label, place in zip(["O1", "Zn1"], basis):
        site = gemmi.SmallStructure.Site()
        site.label, site.type_symbol = label, label[:-1]
        site.element, site.fract = gemmi.Element(label[:-1]), gemmi.Fractional(*place)
        small.add_site(site)
    block = small.make_cif_block()
    loop = block.init_loop("_space_group_symop_", ["operation_xyz"])
    for operation in group.operations():
        loop.add_row([gemmi.cif.quote(operation.triplet())])
    block.name = "crystal"
    block.write_file(f"group{number}.cif")
    atoms = crystal(["O", "Zn"], basis, spacegroup=number, cellpar=cell)
    atoms.wrap(eps=1e-9)
    case(f"group{number}.cif", atoms.positions, 1e-6, any_order=True)


def named_group(at, group):
    """A file names one of the 530 settings and lists no operations. gemmi has the images."""
    lengths = {"cubic": [31] * 3, "trigonal": [31, 31, 37], "hexagonal": [31, 31, 37]}
    system = group.crystal_system_str()
    cell = [*lengths.get(system, [31, 31 if system == "tetragonal" else 34, 37])]
    cell += [90, 90, 120 if system in ("trigonal", "hexagonal") else 90]
    if group.ext == "R":
        cell = [31, 31, 31, 70, 70, 70]
    elif system == "monoclinic":
        cell[3 + "abc".index(group.monoclinic_unique_axis())] = 105
    tags = ["length_a", "length_b", "length_c"]
    tags += ["angle_alpha", "angle_beta", "angle_gamma"]
    names = [f"H-M '{group.xhm()}'", f"Hall ' {group.hall} '"]
    name = f"named{at}.cif"
    with open(name, "w") as out:
        print(f"data_x\n_symmetry_space_group_name_{names[at % 3 // 2]}", file=out)
        for tag, value in zip(tags, cell):
            print(f"_cell_{tag} {value}", file=out)
        print("loop_ _atom_site_label", file=out)
        print(*(f"_atom_site_fract_{axis}" for axis in "xyz"), file=out)
        print("O1 0.061 0.173 0.359", file=out)
    images = [op.apply_to_xyz([0.061, 0.173, 0.359]) for op in group.operations()]
    atoms = ase.Atoms(scaled_positions=np.mod(images, 1), cell=cell)
    case(f"{name} --threshold 0", atoms.positions, 1e-6, any_order=True)


def scans(turn):
    kind = ["f4", "f8", "i2"][turn % 3]
    fields = [("red", "u1"), ("x", kind), ("y", kind), ("z", kind), ("nx", "f4")]
    vertices = np.zeros(20, fields)
    for field, _ in fields:
        vertices[field] = rng.uniform(0 if field == "red" else -99, 99, 20)
    triangles = sorted(
        {tuple(sorted(rng.choice(20, 3, False).tolist())) for _ in range(9)}
    )
    faces = np.array([(each,) for each in triangles], [("vertex_indices", "i4", 3)])
    elements = [
        plyfile.PlyElement.describe(rows, name)
        for rows, name in [(vertices, "vertex"), (faces, "face")]
    ]
    points = np.column_stack([vertices[axis] for axis in "xyz"])
    for at, (text, order) in enumerate([(True, "="), (False, "<"), (False, ">")]):
        name = f"scan{turn}{at}.ply"
        plyfile.PlyData(elements[:: 1 - 2 * (turn % 2)], text, order).write(name)
        case(packed(name), points)
        case(f"{name} --format mesh", points, triangles=triangles)


for turn in range(4):
    for write in [ase_files, dumps, macromolecules, scans]:
        write(turn)
for number in [2, 14, 15, 62, 92, 139, 152, 167, 194, 205, 225, 230]:
    crystals(number)
for at, group in enumerate(gemmi.spacegroup_table_itb()):
    if at % 4 == 0:
        named_group(at, group)
