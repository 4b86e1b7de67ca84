#!/bin/bash
# Write a few valid inputs for each target into corpus/. The commands must be on PATH, and the
# packages of .ci/requirements.txt installed.
set -euo pipefail
cd "$(dirname "$0")"

# Saves standard input as a seed of the target $1, and passes it on.
seed() {
    mkdir -p "corpus/$1"
    tee "$(mktemp "corpus/$1/seed-XXXXXX")"
}

# Saves each further argument, with its escapes undone, as a seed of the target $1.
seeds() {
    for text in "${@:2}"; do
        printf '%b' "$text" | seed "$1"
    done
}

zeros='\0\0\0\0\0\0\0'
one='\0\0\0\0\0\0\xf0\x3f'
square='name,x,y\na,0,0\nb,1,0\nc,1,1\nd,0,1\n'
grid='0,0\n1,0\n2,0\n0,1\n1,1\n2,1\n'
npy() { printf '%s' "\x93NUMPY\x01\0\x3a\0{'descr': '$1', 'fortran_order': False, 'shape': ($2), }"; }

{
    seeds table "$square" '0,1,2\n1,0,1\n2,1,0\n' '1\n2,1\n1,2,inf\n' ',1,2,1\n,,1,2\n,,,1\n' \
        'Title\n# note\n"";"x";"y"\r\n"1";0,5;1.000,5\r\n"2";NA;2\r\n' ',b,a,c\na,1,0,2\nb,0,1,1\nc,1,2,0\n' \
        '3\na\nb 1\nc 2 1\n' 'sep=|\nid|0|1\n0|1.5|2\n1|3|4e1\n' '\xff\xfe1\0\t\x002\0\n\0' '# id x\n1 2 # c\n2 3\n'
    seeds sparse '0 1 1\n1 2 1.5\n1 0 1\n2 2 0\n' 'source,target,weight\na,b,1\nb,c,inf\n' \
        '%%MatrixMarket matrix coordinate real\n3 3 2\n2 1 1\n3 2 1\n'
    seeds sparse '%%MatrixMarket matrix array real symmetric\n2 2\n0\n1\n0\n' 'i,j,d\n,,km\n0\n0,1,NA\n1,2,.5\n' \
        '%%MatrixMarket matrix coordinate pattern general\n3 3 2\n2 1\n3 2\n' 'from,to,d\nu\xcc\x88,A.,1\na,\xc3\xbc,1\n'
    seeds table '0,1,,1\n1,0,1,\n,1,0,1\n1,,1,0\n' '1,.9,.2\n1,-.8\n1\n' '2\n2\n2\n1\n1\n1\n1\n' 'dim 0\n0 0\n'
    seeds xyz '2\n-1.5\nC 0 0 0\nO 1 0 0\n1\n\n6 1,5 0 1*^2\nVEC1 3 0 0\n' \
        '2\nLattice="3 0 0 1 3 0 1 1 4" Properties=species:S:1:pos:R:3:q:R:1 pbc=[T, T, F]\nC 0 0 0 1\nO 2.5 0 0 1\n'
    atom='ATOM      1  CA AGLY A   1       5.000   0.000   0.000  1.00 20.00           C\n'
    seeds pdb "CRYST1    9.000    8.000    7.000  80.00  95.00 110.00 P 21\n$atom${atom/AG/BG}HETATM    2 Si       X   0       1.500   2.000  -3.000\n" \
        "MODEL 1\n${atom}ENDMDL\nMODEL 2\n${atom}END\n"
    site='_atom_site_fract_x\n_atom_site_fract_y\n_atom_site_fract_z\n'
    seeds cif "data_a\n_t\n;\nx\n;\n_cell_length_a 5(1)\n_cell_length_b 5\n_cell_length_c 7\n_cell_angle_gamma 120\nloop_\n_symmetry_equiv_pos_as_xyz\nx,y,z\n'-y, x-y, 1/3+z'\nloop_\n_atom_site_label\n${site}_atom_site_disorder_group\nSi1 .1 .2 0 .\nO .5 .5 .5 1\n" \
        "data_b\nloop_\n$(printf '_atom_site.%s\\n' label_atom_id label_alt_id label_comp_id Cartn_x Cartn_y Cartn_z pdbx_PDB_model_num)CA A G 0 0 0 1\n\"O5'\" . G 1 0 0 1\nCA . G 0 1 0 2\n"
    dump='ITEM: TIMESTEP\n0\nITEM: NUMBER OF ATOMS\n2\nITEM: BOX BOUNDS'
    seeds lammps "$dump pp pp ff\n0 3\n0 3\n0 3\nITEM: ATOMS id type x y z\n2 1 0 0 0\n1 1 2 0 0\n$dump xy xz yz pp pp pp\n0 5 1\n0 4 -1\n0 3 1\nITEM: ATOMS element xs ys zs\nC 0 0 0\nO .5 .5 0\n" \
        "$dump abc origin pp pp pp\n3 0 0 0\n1 3 0 0\n0 1 3 1\nITEM: ATOMS id type xsu ysu\n7 1 0 0\n3 1 .9 1.1\n"
    ply='element vertex 4\nproperty char x\nproperty uchar y\nelement face 1\nproperty list uchar uchar vertex_indices\nend_header\n'
    seeds ply "ply\nformat ascii 1.0\n${ply/uchar y/float y}0 0\n4 1\n1 1\n1 4\n4 1 2 3 0\n" \
        "ply\nformat binary_big_endian 1.0\n$ply\0\0\x04\x01\x01\x01\x01\x04\x04\x01\x02\x03\0"
    seeds barcode '1 1.41421\n' '2 1 1 1.41421\n2 0 0 inf\n' 'persistence intervals in dim 1:\n [1,1.41421)\n [1, )\n'
    seeds filtration 'value;simplex\n0;0\n0;1\n-0;2\n1,5;[0, 1]\n2;1 2\n2;0 2\n3;0 1 2\n'
    seeds arrays "$(npy '<f8' 1,2)$one$one" "$(npy '>i2' '3, ')\0\x01\0\x02\0\x03" "$(npy '<f2' 2,1)\0\x3c\0\x40" \
        "\0\x46\xd7\xe0\x01\0\0\0\x07$zeros\x02$zeros\0$zeros$one$one\0$zeros" '\0\0\x80\x3f\0\0\0\x40\0\0\x80\x3f'
    seeds pixels '2\n-3\n2\n1\n-1\n2\ninf\n4\n5\n' ',0,1\n0,1.5,2\n1,3,4\n' 't;v\n0;0,5\n1;7\n' \
        '%%MatrixMarket matrix array real general\n2 2\n0\n1\n2\n3\n'
    seeds volumes "\0\x46\xd7\xe0\x01\0\0\0\x01$zeros\x02$zeros\x02$zeros\x01$zeros\x02$zeros$one\0$zeros"
    seeds shapes 'OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1 2\n4 0 1 2 3\n' 'nOFF\n2 2 0 0\n0 0\n1 1\n' \
        '5 1 0\n0 0 0\n4 0 0\n4 4 0\n2 1 0\n0 4 0\n5 2 3 4 0 1\n' '>a\nAC-T\n>b\nac\ngt\n' '0\n0\n0\n1 0 1\n1 1 2\n1 0 2\n2 3 4 5\n' "\x01$zeros\0$zeros\0$zeros"
    printf '%b' "$square" | rips-build -q --to csv --threshold 2 | seed filtration
    printf '%b' "$square" | rips-build -q --to csv | tail -n +2 | rips-build -q | seed stream | persist | seed stream
    seeds solution '# Objective value = 4\np0 1\nn1 0.5\n' 'Optimal - objective value 4\n0 p0 1 0\n** 1 n0 2 1\n' \
        'solution status: optimal\nobjective value: 4\np0 1 (obj:1)\nr0* 2\n' \
        'c Problem: a\ns bas 1 1 f f 4\ni 1 s 0 1\nj 1 b 1 0\ne o f\n' 's mip 1 1 o 4\ni 1 0\nj 1 1\ne\n' \
        'Model status\nOptimal\nObjective 4\n# Columns 1\np0 1\n# Dual\n# Rows 1\nr0 1\n# Basis\n' \
        '{"SolutionInfo":{"Status":2},"Vars":[{"VarName":"p0","X":1}],"Constrs":[{"ConstrName":"r0","Pi":"1"}]}' \
        '<CPLEXSolution><header objectiveValue="4"/><variable name="p0" value="1"/></CPLEXSolution>'
    printf '%b' "$grid" | rips-build -q | persist --to csv | seed barcode | cut -d, -f2-4 | seed barcode
    printf '%b' "$grid" | rips-build -q | persist | lp-emit | lp-solve --to csv | seed cycles | cut -d, -f1,5,6 |
        seed cycles | sed 's|1,|1/2,|' | seed cycles
    printf 'cycle,vertices\nrim,0 1 2 5 4 3\nboth,0 1 4 3 | 1 2 5 4\n' | seed cycles
    printf '%b' "$square" | rips-build -q --box 3,0,1,3 | seed stream
    for options in '--pixels cells --periodic=1' '--threshold 3 --dim 2'; do
        printf '1,2,1\n3,7,1\n1,1,1\n' | cube-build -q $options | seed stream | tee >(cycle-cat --to csv | tail -c +31 | seed cubes >/dev/null) |
            persist | seed stream | lp-emit | lp-solve --proofs | seed stream
    done
    for loss in edge triangle; do
        printf '%b' "$square" | rips-build -q --period 9 | seed stream | persist | seed stream |
            lp-emit --loss $loss | seed stream | lp-solve --proofs | seed stream
    done
} >/dev/null

# The images that the tests write with Python's libraries.
for pair in numpy:volumes nibabel:volumes mrcfile:volumes pillow:png pillow:tiff tifffile:tiff; do
    mkdir -p "corpus/${pair#*:}"
    (cd "corpus/${pair#*:}" && python3 -B ../../../tests/input/image_peers "${pair%:*}" --keep >/dev/null)
done
