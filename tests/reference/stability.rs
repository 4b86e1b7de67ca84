//! What must not change a result: selection, shards and threads.

use proptest::prelude::any;
use proptest::sample::Index;

use crate::cases::{any_case, any_formulation, for_all};
use crate::product::Product;

#[test]
fn selection_never_changes_a_result() {
    for_all(25, (any_case(), any_formulation(), any::<[Index; 2]>()), |(case, formulation, picks)| {
        let (product, formulation) = (Product::new(&case), formulation.on(&case));
        let (all, loops) = (product.solve(formulation), product.complex.loops());
        if all.is_empty() {
            return;
        }
        let mut picks = picks.map(|pick| pick.index(all.len())).to_vec();
        picks.sort_unstable();
        picks.dedup();
        let first = product.stream("barcode").rows("BARS", 0, 5).len();
        let options: String = picks.iter().map(|at| format!(" --bar {}", first + at)).collect();
        assert!(
            product.solve(format!("{formulation}{options}")).iter().eq(picks.iter().map(|&at| &all[at])),
            "{options}"
        );

        let top = product.complex.bars[loops].iter().zip(&all).filter(|(bar, _)| bar.dim == case.top);
        assert!(
            product.solve(format!("{formulation} --dim {}", case.top)).iter().eq(top.map(|(_, solution)| solution))
        );

        let shards: Vec<_> =
            (1..=2).flat_map(|part| product.solve(format!("{formulation} --shard {part}/2"))).collect();
        assert!(shards.len() == all.len() && all.iter().all(|solution| shards.contains(solution)));
    });
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    for_all(15, (any_case(), any_formulation()), |(case, formulation)| {
        let (product, formulation) = (Product::new(&case), formulation.on(&case));
        let [one, several] = [1, 5].map(|count| {
            let threads = format!("--threads {count}");
            product.sandbox.ok(&format!(
                "persist filtration {threads} | lp-emit {formulation} {threads} | lp-solve {threads} > out"
            ));
            product.sandbox.read("out")
        });
        assert!(one == several);
    });
}
