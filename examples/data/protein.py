"""Print protein.pdb: a toy protein of two chains, with a ligand and two waters in a buried pocket.

The residues are packed about as densely as in a real protein, but their geometry is not chemistry.
"""

import itertools
import math
import random

Place = tuple[float, ...]

SPACING = 4.6
# The centres of the residues lie between these distances from the origin.
POCKET, RADIUS = 5.0, 12.5
RESIDUES = ["ALA", "ASP", "ILE", "LEU", "PHE", "SER", "THR", "VAL"]
ATOMS = {
    "N": (-0.9, -0.9, 0.8),
    "CA": (0.0, 0.0, 0.0),
    "C": (0.9, 0.9, 0.9),
    "O": (1.2, -1.2, -0.9),
    "CB": (-0.9, 0.9, -0.9),
}


def main() -> None:
    """Print the atoms as a PDB file."""
    rng, serials = random.Random(3), itertools.count(1)

    def write(record: str, residue: str, name: str, place: Place) -> None:
        xyz = "".join(f"{x + rng.uniform(-0.3, 0.3):8.3f}" for x in place)
        head = f"{record:6}{next(serials):5}  {name:3} {residue}"
        print(f"{head}    {xyz}  1.00  0.00{name[0]:>12}")

    numbers = {"A": itertools.count(1), "B": itertools.count(1)}
    steps = [SPACING * (at - 2.5) for at in range(6)]
    for centre in itertools.product(steps, repeat=3):
        if POCKET < math.hypot(*centre) < RADIUS:
            chain = "A" if centre[0] < 0 else "B"
            residue = f"{rng.choice(RESIDUES)} {chain}{next(numbers[chain]):4}"
            for name, offset in ATOMS.items():
                write("ATOM", residue, name, tuple(map(sum, zip(centre, offset))))
    for at in range(6):
        x, y = 1.4 * math.cos(at * math.tau / 6), 1.4 * math.sin(at * math.tau / 6)
        write("HETATM", "BNZ A 101", f"C{at + 1}", (x, y, 0.0))
    for number, z in [(201, -3.4), (202, 3.4)]:
        write("HETATM", f"HOH A {number}", "O", (0.0, 0.0, z))
    print("END")


if __name__ == "__main__":
    main()
