#!/bin/bash
# Write a few valid inputs for each target into corpus/. The commands must be on PATH.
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
    seeds filtration 'value;simplex\n0;0\n0;1\n-0;2\n1,5;[0, 1]\n2;1 2\n2;0 2\n3;0 1 2\n'
    seeds arrays "$(npy '<f8' 1,2)$one$one" "$(npy '>i2' '3, ')\0\x01\0\x02\0\x03" "$(npy '<f2' 2,1)\0\x3c\0\x40" \
        "\0\x46\xd7\xe0\x01\0\0\0\x07$zeros\x02$zeros\0$zeros$one$one\0$zeros" '\0\0\x80\x3f\0\0\0\x40\0\0\x80\x3f'
    seeds shapes 'OFF\n4 2 0\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n3 0 1 2\n4 0 1 2 3\n' 'nOFF\n2 2 0 0\n0 0\n1 1\n' \
        '>a\nAC-T\n>b\nac\ngt\n' '0\n0\n0\n1 0 1\n1 1 2\n1 0 2\n2 3 4 5\n' "\x01$zeros\0$zeros\0$zeros"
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
    for loss in edge triangle; do
        printf '%b' "$square" | rips-build -q --period 9 | seed stream | persist | seed stream |
            lp-emit --loss $loss | seed stream | lp-solve --proofs | seed stream
    done
} >/dev/null
