//! Boundary matrices and barcodes, as other tools read them.

use crate::{ROOT, barcodes};

#[test]
fn the_square_has_the_matrix_of_its_edges() {
    let sandbox = barcodes();
    let market = sandbox.ok("cycle-cat square.barcode --boundary 1 --to mtx");
    assert_eq!(market.lines().skip(2).take(5).collect::<Vec<_>>(), ["4 6 12", "1 1 -1", "2 1 1", "1 2 -1", "4 2 1"]);
    assert_eq!(sandbox.table("cycle-cat square.barcode --boundary 2 --to csv").len(), 12);
    sandbox.fails("cycle-cat square.barcode --boundary 3", 1, &["--dim 2"]);
    sandbox.fails("cycle-cat square.barcode --boundary 1 --max-listed 5", 1, &["6 simplices", "--max-listed"]);
    sandbox.fails("cycle-cat square.barcode --to mtx", 2, &["--boundary"]);
}

#[test]
fn phat_comes_back_with_the_same_pairs() {
    let sandbox = barcodes();
    let back = "cycle-cat cloud.barcode --to phat -o m; rips-build m --format phat --dim 1 | tee f | persist --to csv";
    let back = sandbox.table(back);
    sandbox.ok("cycle-cat f --to phat | cmp - m");
    for bar in sandbox.table("cycle-cat cloud.barcode --to csv") {
        let is_same =
            |other: &crate::Record| ["birth_simplex", "death_simplex"].iter().all(|&c| bar.0[c] == other.0[c]);
        assert!(back.iter().any(is_same), "{bar:?}");
    }
}

#[test]
#[ignore = "needs scipy"]
fn scipy_reads_both_forms_and_their_product_is_zero() {
    let sandbox = barcodes();
    sandbox.write(
        "check.py",
        "import sys
from scipy.io import mmread
from map_boundary import map_boundary
text, mapped = [mmread(f'{k}.mtx').tocsc() for k in (1, 2, 3)], [map_boundary(f'{k}.bin') for k in (1, 2, 3)]
assert all(a.nnz == (k + 2 + k * int(sys.argv[1])) * a.shape[1] > 0 and (a != b).nnz == 0 for k, (a, b) in enumerate(zip(text, mapped)))
print((text[0] @ text[1]).count_nonzero(), (text[1] @ text[2]).count_nonzero())",
    );
    for (build, has_cubes) in
        [("rips-build cloud.csv --dim 2", 0), ("cube-build volume.txt --pixels vertices --periodic=0,2", 1)]
    {
        let script = format!(
            "{build} -o f
             for k in 1 2 3; do cycle-cat f --boundary $k -o $k.bin; cycle-cat f --boundary $k --to mtx -o $k.mtx; done
             PYTHONPATH={ROOT}/examples/python python3 -B check.py {has_cubes}"
        );
        assert_eq!(sandbox.ok(&script), "0 0\n");
    }
}

#[test]
#[ignore = "needs gudhi"]
fn gudhi_reads_the_barcode_that_it_computes() {
    let sandbox = barcodes();
    sandbox.write(
        "check.py",
        "import gudhi, numpy
read = gudhi.read_persistence_intervals_grouped_by_dimension(persistence_file='cloud.pers')
tree = gudhi.RipsComplex(points=numpy.loadtxt('cloud.csv', delimiter=',')).create_simplex_tree(2)
tree.compute_persistence()
for dim in (0, 1):
    numpy.testing.assert_allclose(sorted(read[dim]), sorted(map(tuple, tree.persistence_intervals_in_dimension(dim))))
print(len(read[0]))",
    );
    assert_eq!(sandbox.ok("rips-build cloud.csv | persist --to gudhi -o cloud.pers; python3 check.py"), "26\n");
}
