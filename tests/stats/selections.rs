//! The choice of bars, which `lp-emit`, `cycle-stats` and `cycle-plot` share.

use crate::atoms::glass;
use crate::common::{Record, SQUARE, Sandbox};

fn bars<'a>(rows: impl IntoIterator<Item = &'a Record>) -> Vec<&'a str> {
    rows.into_iter().map(|row| row.text("bar")).collect()
}

#[test]
fn each_command_selects_the_bars_that_a_filter_of_the_rows_would() {
    let sandbox = Sandbox::new();
    sandbox.write("glass.xyz", glass().1).ok("alpha-build glass.xyz --radii Si=0.5,O=1 --dim 1 | persist -o barcode");
    let all = sandbox.table("cycle-stats barcode");
    let (low, high) = (all[5].text("birth"), all[20].text("birth"));
    assert!(low.starts_with('-'));
    let span = |row: &Record| (row.number("birth"), row.number("death"));
    let (first, last) = (all[5].number("birth"), all[20].number("birth"));
    type Filter<'a> = &'a dyn Fn((f64, f64)) -> bool;
    let cases: [(&str, Filter); 5] = [
        (&format!("--birth {low}:{high}"), &|(birth, _)| (first..=last).contains(&birth)),
        (&format!("--birth :{high} --finite"), &|(birth, death)| birth <= last && death.is_finite()),
        ("--death 1.5:", &|(_, death)| death >= 1.5),
        ("--death 1.5: --finite", &|(_, death)| death >= 1.5 && death.is_finite()),
        ("--death inf:", &|(_, death)| death.is_infinite()),
    ];
    for (options, is_wanted) in cases {
        let wanted = Vec::from_iter(all.iter().filter(|row| is_wanted(span(row))).cloned());
        assert!((1..all.len()).contains(&wanted.len()), "{options}");
        assert_eq!(sandbox.table(&format!("cycle-stats barcode {options}")), wanted, "{options}");
        let solved = sandbox.table(&format!("lp-emit barcode {options} | lp-solve | cycle-stats"));
        assert_eq!(bars(&solved), bars(&wanted), "{options}");
        let named = format!("cycle-plot barcode --to obj --bar {}", bars(&wanted).join(","));
        sandbox.same(&format!("cycle-plot barcode --to obj {options}"), &named);
    }
    let finite = all.iter().filter(|row| row.text("death") != "inf");
    let longest = finite.max_by(|a, b| (span(a).1 - span(a).0).total_cmp(&(span(b).1 - span(b).0)));
    assert_eq!(bars(&sandbox.table("cycle-stats barcode --finite --top 1")), bars(longest));
    assert!(sandbox.ok("lp-emit barcode --birth -1: --finite --top 1 | cycle-cat --info").contains("--birth -1:"));
}

#[test]
fn summaries_and_comparisons_are_of_the_selected_bars() {
    let sandbox = Sandbox::new();
    sandbox.write("points", crate::cloud(3, 60, 2).1).ok("rips-build points | persist -o barcode
        lp-emit barcode | lp-solve -o all; lp-emit barcode --top 3 | lp-solve -o few
        for part in 1 2; do lp-emit barcode --shard $part/2 | lp-solve -o part$part; done");
    sandbox.same("cycle-stats all --top 3 --summary", "cycle-stats few --summary");
    sandbox.same(
        "cycle-stats --compare --by-bar barcode all --top 3 | cut -d, -f3-",
        "cycle-stats --compare --by-bar barcode few | cut -d, -f3-",
    );
    let few = sandbox.table("cycle-stats few");
    let all = sandbox.table("cycle-stats all");
    let other = bars(&all).into_iter().find(|bar| !bars(&few).contains(bar)).unwrap();
    sandbox.fails(&format!("cycle-stats few --bar {other}"), 1, &["few", "is not among these cycles"]);
    assert_eq!(bars(&sandbox.table(&format!("cycle-stats part1 part2 --bar {other}"))), [other]);
}

#[test]
fn a_range_that_makes_no_sense_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).ok("rips-build square | persist -o barcode");
    for range in ["1", "1:2:3", "a:b", "nan:", "1,2"] {
        sandbox.fails(&format!("cycle-stats barcode --birth {range}"), 2, &["--birth", "such as 0.5:2"]);
    }
    sandbox.fails("lp-emit barcode --death 2:1", 2, &["--death", "lower end first"]);
}
