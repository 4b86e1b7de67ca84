//! A command that runs out of memory says so, and leaves nothing half written.

use crate::common::Sandbox;

/// A picture of rings, whose stages hold far more than its file has.
fn picture(side: usize) -> Sandbox {
    let pixel = |at: usize| if at % 4 == 1 && at / side % 4 == 1 { "1" } else { "0" };
    let rows = (0..side).map(|y| Vec::from_iter((0..side).map(|x| pixel(y * side + x))).join(","));
    let sandbox = Sandbox::new();
    sandbox.write("picture.csv", Vec::from_iter(rows).join("\n"));
    sandbox
}

/// Raises the limit from too little to enough, and tells how often it was too little.
fn shortages(sandbox: &Sandbox, option: &str, command: &str) -> usize {
    sandbox.ok(&format!("{command} -o expected"));
    for (shortages, megabytes) in (0..40).map(|step| 1.15_f64.powi(step) * 24.0).enumerate() {
        sandbox.write("out", "kept");
        let run = sandbox.run(&format!("ulimit {option} {:.0}; {command} --threads 2 -o out", megabytes * 1e3));
        assert_eq!(sandbox.ok("find . -name '.mincycle-*'"), "");
        if run.status == 0 {
            sandbox.ok("cmp out expected");
            return shortages;
        }
        assert_eq!(sandbox.read("out"), b"kept");
        let has_remedy = run.stderr.contains(&format!("error: out of memory: ulimit {option} allows 0.0"))
            || run.stderr.contains(&format!("error: out of memory: ulimit {option} allows 0.1"));
        assert!(run.status == 1 && has_remedy && run.stderr.contains("--threads"), "{command}: {}", run.stderr);
    }
    panic!("no limit was enough for {command}");
}

#[test]
fn each_stage_ends_with_a_remedy_or_with_its_result() {
    let sandbox = picture(720);
    sandbox
        .ok("cube-build picture.csv | tee filtration | persist | lp-emit | tee programs | lp-solve --proofs > cycles");
    for command in ["persist filtration", "lp-solve -q --proofs programs", "cycle-check cycles"] {
        assert!(shortages(&sandbox, "-d", command) > 0, "{command}");
    }
}

#[test]
fn threads_that_cannot_start_are_an_error() {
    let sandbox = picture(9);
    sandbox.fails("ulimit -v 300000; cube-build picture.csv --threads 500", 1, &["out of memory", "fewer --threads"]);
    sandbox.ok("ulimit -v 300000; cube-build picture.csv --threads 4 | persist --threads 4 > barcode");
}

#[test]
fn highs_too_runs_out_with_a_remedy() {
    let script = "ulimit -v 150000; lp-solve programs --threads 1 --time-limit 100 -o cycles";
    crate::hard_volumes().fails(script, 1, &["out of memory: ulimit -v allows 0.15 GB", "--top"]);
}
