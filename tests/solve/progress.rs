//! What long work says, and what an interruption leaves.

use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use super::*;

#[test]
fn a_log_gets_plain_lines_only_under_verbose() {
    let sandbox = hard_volumes();
    let log = |flag| sandbox.run(&format!("lp-solve programs --time-limit 3 {flag} -o cycles")).stderr;
    let (verbose, plain) = (log("--verbose"), log(""));
    let names_a_bar =
        |line: &str| line.starts_with("lp-solve: bars ") && line.contains(": cost ") && line.contains(", bound ");
    assert!(verbose.lines().any(names_a_bar) && !verbose.contains(['\r', '\x1b']), "{verbose}");
    assert!(plain.lines().all(|line| line.starts_with("lp-solve: warning: ")), "{plain}");
}

#[test]
fn a_terminal_shows_the_bar_in_hand() {
    let screen = hard_volumes()
        .ok("TERM=xterm script -qec 'stty cols 150; lp-solve programs --time-limit 3 -o cycles' /dev/null");
    assert!(screen.contains(": cost ") && screen.contains(", bound ") && screen.contains('\r'), "{screen}");
}

#[test]
fn an_interruption_leaves_the_old_file_and_only_a_partial_one_beside_it() {
    let sandbox = hard_volumes();
    sandbox.write("cycles", "old");
    // A runner in the background ignores SIGINT, and its children would too.
    let script = "exec env --default-signal=INT lp-solve programs --verbose -o cycles";
    let mut child = sandbox.shell(script).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(log.next().unwrap().unwrap().starts_with("lp-solve: bars "));
    sandbox.ok(&format!("kill -INT {}", child.id()));
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
    assert_eq!(sandbox.ok("ls -A"), "cycles\ncycles.partial\nprograms\nsphere.csv\n");
    assert_eq!(sandbox.read("cycles"), b"old");
}
