//! A failure while writing leaves the old file whole, and no other.

use std::os::unix::process::ExitStatusExt;

use super::*;

/// Points whose filtration as CSV is larger than any pipe or buffer.
fn large(count: usize) -> Sandbox {
    let sandbox = holding(csv(&random_points(1, count, 2)));
    sandbox.write("out", "old");
    sandbox
}

fn is_untouched(sandbox: &Sandbox) -> bool {
    sandbox.read("out") == b"old" && sandbox.ok("ls -A") == "data\nout\n"
}

#[test]
fn a_full_disk_is_reported() {
    let sandbox = large(400);
    sandbox.fails("rips-build data > /dev/full", 1, &["standard output", "No space"]);
    for flags in ["-o out", "--to csv -o out", "-o new.gz"] {
        sandbox.fails(&format!("ulimit -f 16; rips-build data {flags}"), 1, &["cannot write", "too large"]);
        assert!(is_untouched(&sandbox));
    }
}

#[test]
fn bad_data_or_a_bad_path_writes_nothing() {
    let sandbox = large(4);
    sandbox.fails("echo 1,NaN,2 | rips-build -o out", 1, &["standard input"]);
    sandbox.fails("rips-build data -o nowhere/out", 1, &["cannot write nowhere/out"]);
    assert!(is_untouched(&sandbox));
}

#[test]
fn a_signal_while_writing_takes_the_draft_away() {
    for signal in [libc::SIGINT, libc::SIGTERM] {
        let sandbox = large(2000);
        sandbox.ok("mv out out.gz");
        // A runner in the background ignores SIGINT, and its children would too.
        let script = "exec env --default-signal=INT rips-build data --quiet --to csv -o out.gz";
        let mut child = sandbox.shell(script).spawn().unwrap();
        let is_draft = |file: std::fs::DirEntry| {
            file.file_name().to_string_lossy().starts_with('.') && file.metadata().is_ok_and(|about| about.len() > 0)
        };
        while !std::fs::read_dir(sandbox.path("")).unwrap().flatten().any(is_draft) {
            assert!(child.try_wait().unwrap().is_none(), "the command ended before it could be interrupted");
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
        sandbox.ok(&format!("kill -{signal} {}", child.id()));
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        sandbox.ok("mv out.gz out");
        assert!(is_untouched(&sandbox));
    }
}

#[test]
fn a_closed_pipe_ends_the_command_in_silence() {
    for target in ["binary", "csv"] {
        let run = large(700).run(&format!("rips-build data --quiet --to {target} | head -c 1 > /dev/null"));
        assert_eq!((run.status, &*run.stderr), (0, ""));
    }
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let sandbox = large(4);
    sandbox.fails("chmod a-w out; rips-build data -o out", 1, &["cannot write out", "read-only"]);
    assert!(is_untouched(&sandbox));
}

#[test]
fn a_link_is_written_through_even_if_its_target_is_missing() {
    let sandbox = large(4);
    sandbox.ok("mkdir a; ln -s second a/first; ln -s ../made a/second; rips-build data -o a/first");
    sandbox.ok("test -L a/first -a -L a/second; rips-build data | cmp - made");
    sandbox.fails("ln -s ring ring; rips-build data -o ring", 1, &["cannot write ring"]);
}

#[test]
fn a_log_that_is_named_by_its_descriptor_is_appended_to() {
    for ending in ["-o /dev/stdout >> out", "-o /dev/stderr 2>> out", "-o /dev/fd/3 3>> out"] {
        let sandbox = large(4);
        sandbox.ok(&format!("rips-build data --quiet --to csv {ending}"));
        assert!(sandbox.read("out").starts_with(b"old# mincycle"), "{ending}");
    }
}

#[test]
fn an_input_that_changes_while_in_use_ends_the_command_with_a_message() {
    // The solver runs while lp-solve has its input mapped, and gives up after spoiling it.
    for spoil in ["truncate -s 0 p", "cat other 1<> p"] {
        let sandbox = large(300);
        sandbox.ok("rips-build data | persist | lp-emit --top 1 -o p; tr '\\0' '\\1' < p > other");
        let solver = format!("{spoil}; : {{mps}}; echo 'Stopped on time - objective value 0' > {{sol}}");
        sandbox.fails(
            &format!("lp-solve p --solver-cmd \"{solver}\" -o out"),
            1,
            &["lp-solve: error: p: ", "while in use"],
        );
        assert_eq!(sandbox.ok("cat out; ls -A"), "olddata\nother\nout\np\n");
    }
}

#[test]
fn a_closed_pipe_does_not_hide_unproved_bars() {
    let sandbox = large(700);
    sandbox.ok("rips-build data | persist | lp-emit -o p; lp-solve p --strict | true");
    sandbox.fails("lp-solve p --strict --time-limit 0 | true", 3, &["time limit"]);
}

#[test]
fn an_input_is_never_replaced_but_by_a_later_stage_of_its_stream() {
    let sandbox = holding(common::SQUARE);
    sandbox.ok("ln -s data soft; ln data hard; rips-build data --to csv > table; rips-build data -o run.gz");
    sandbox.ok("for stage in persist lp-emit lp-solve lp-solve cycle-cat; do $stage run.gz -o run.gz; done");
    let before = sandbox.ok("cksum *");
    for script in [
        "rips-build data -o ./data",
        "alpha-build data -o soft",
        "cube-build data -o hard",
        "rips-build -o data < data",
        "rips-build data --to csv >> data",
        "rips-build table --points data -o data",
        "persist table -o table",
        "cycle-stats run.gz -o run.gz",
        "cycle-plot run.gz -o run.gz",
        "cycle-check run.gz -o run.gz",
        "cycle-cat run.gz --info -o run.gz",
        "lp-solve run.gz --to csv -o run.gz",
    ] {
        sandbox.fails(script, 2, &["also the output"]);
    }
    assert_eq!(sandbox.ok("cksum *"), before);
}

#[test]
fn an_output_has_the_format_that_its_name_says() {
    let sandbox = holding(common::SQUARE);
    sandbox.ok("rips-build data | tee f | persist | tee b | lp-emit | tee p | lp-solve > c");
    for (command, format) in [
        ("rips-build data", "csv"),
        ("persist f", "csv"),
        ("lp-emit b", "mps"),
        ("lp-solve p", "csv"),
        ("cycle-cat c", "json"),
        ("cycle-cat c --info", "json"),
        ("cycle-stats c", "json"),
    ] {
        sandbox
            .same(&format!("{command} -o x.{format}.gz; gunzip < x.{format}.gz"), &format!("{command} --to {format}"));
    }
    for script in ["persist f -o y.json", "cycle-plot c -o y.jpg", "cycle-plot c -o y.EPS", "cycle-check c -o y.csv"] {
        sandbox.fails(script, 2, &["the name asks for"]);
    }
    sandbox.ok("persist f --to binary -o y.json; cmp y.json b");
}

#[test]
fn a_signal_to_the_solver_leaves_the_cycles_so_far() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let sandbox = large(30);
        sandbox.ok("rips-build data | persist | lp-emit -o p; lp-solve p -o whole");
        // The solver's stand-in sends the signal to its parent, which is lp-solve, and then never answers.
        let solver = format!(": {{mps}} {{sol}}; kill -{signal} $PPID; sleep 1000");
        let script = format!("exec env --default-signal lp-solve p --threads 1 --solver-cmd '{solver}' -o out");
        let run = sandbox.shell(&script).output().unwrap();
        assert_eq!(run.status.signal(), Some(signal));
        assert!(String::from_utf8_lossy(&run.stderr).contains("lp-solve out.partial -o out"));
        assert_eq!(sandbox.read("out"), b"old");
        sandbox.ok("cycle-check out.partial");
        sandbox.same("lp-solve out.partial --strict --to csv", "cycle-cat whole --to csv");
    }
}
