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
