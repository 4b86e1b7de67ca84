//! A loop in clutter stands out once the sparse points are gone.

use super::Dataset;

#[test]
#[ignore = "needs the reference data"]
fn the_loop_of_the_densest_half_is_over_twice_as_long_as_the_next() {
    for file in ["real/cell-cycle.npy.gz", "generated/ring-in-clutter.csv.gz"] {
        let bars = Dataset::new(file, "--densest 0.5 --landmarks 1000").0.table("cycle-cat barcode --to csv");
        let loops = bars.iter().filter(|bar| bar.text("dim") == "1");
        let mut lengths: Vec<f64> = loops.map(|bar| bar.number("death") - bar.number("birth")).collect();
        lengths.sort_by(|a, b| b.total_cmp(a));
        assert!(lengths[0] > 2.0 * lengths[1], "{file}: {:?}", &lengths[..2]);
    }
}
