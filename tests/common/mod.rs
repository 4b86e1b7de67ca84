//! What the integration tests share: a scratch folder in which to run the real commands.

// Each test binary uses its own part of this module.
#![allow(dead_code)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// One H1 bar [1, √2), whose loop has length 4.
pub const SQUARE: &str = "0,0\n1,0\n1,1\n0,1\n";

/// A temporary folder, and a shell there with the commands on its path.
pub struct Sandbox(tempfile::TempDir);

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    /// A bash script that stops at the first failure, in any stage of a pipeline.
    pub fn shell(&self, script: &str) -> Command {
        assert!(!script.contains("<("), "bash ignores a failure within <(…); use Sandbox::same for `{script}`");
        let commands = Path::new(env!("CARGO_BIN_EXE_persist")).parent().unwrap();
        let mut shell = Command::new("bash");
        shell.args(["-e", "-o", "pipefail", "-c", script]).current_dir(self.0.path()).stdin(Stdio::null());
        shell.env("PATH", format!("{}:{}", commands.display(), std::env::var("PATH").unwrap()));
        shell
    }

    pub fn run(&self, script: &str) -> Run {
        let output = self.shell(script).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        let run = Run {
            status: output.status.code().unwrap_or(-1),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        };
        assert!(!run.stderr.contains("panicked"), "`{script}` panicked: {}", run.stderr);
        run
    }

    /// The output of a script that must succeed.
    pub fn ok(&self, script: &str) -> String {
        let run = self.run(script);
        assert_eq!(run.status, 0, "`{script}` failed: {}", run.stderr);
        run.stdout
    }

    /// Asserts that two scripts both succeed, and print the same bytes, of which there are some.
    pub fn same(&self, first: &str, second: &str) {
        self.ok(&format!("({first}) > .first; ({second}) > .second; test -s .first; cmp .first .second >&2"));
    }

    /// Asserts that the stored proofs of a stream hold, and that they prove every optimum but at most `most` that rest on branching.
    pub fn proved_but_for_branching(&self, stream: &str, most: usize) {
        let verdict = self.ok(&format!("cycle-check {stream}"));
        let trusted = verdict.rsplit_once("taken on trust: ").unwrap().1.trim_end();
        let branched = trusted.strip_prefix("the branching in ").map(|rest| rest.split(' ').next().unwrap());
        assert!(trusted == "nothing" || branched.is_some_and(|n| n.parse::<usize>().unwrap() <= most), "{verdict}");
    }

    /// The CSV that a script prints.
    pub fn table(&self, script: &str) -> Vec<Record> {
        records(&self.ok(script))
    }

    /// Asserts that a script exits with `status` and a message that has all of `phrases`.
    pub fn fails(&self, script: &str, status: i32, phrases: &[&str]) {
        let run = self.run(script);
        assert_eq!(run.status, status, "`{script}`: {}", run.stderr);
        for phrase in phrases {
            assert!(run.stderr.contains(phrase), "`{script}` does not say {phrase:?}: {}", run.stderr);
        }
    }
}

/// A row of a CSV table, by column name.
#[derive(Clone, Debug, PartialEq)]
pub struct Record(pub BTreeMap<String, String>);

impl Record {
    pub fn text(&self, column: &str) -> &str {
        self.0.get(column).unwrap_or_else(|| panic!("no column {column} in {self:?}"))
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} is no number in {self:?}"))
    }
}

pub fn records(text: &str) -> Vec<Record> {
    let mut reader = csv::ReaderBuilder::new().comment(Some(b'#')).from_reader(text.as_bytes());
    reader.deserialize().map(|row| Record(row.unwrap())).collect()
}

/// Whether two costs agree to a relative 1e-6.
pub fn close(a: f64, b: f64) -> bool {
    a == b || (a - b).abs() <= 1e-6 * a.abs().min(b.abs())
}

/// The folder with `data/` and `expected/`. Tests that call this are `#[ignore]`d, and run by
/// `make test-data`.
pub fn reference_data() -> PathBuf {
    let folder = std::env::var_os("MINCYCLE_DATA").expect("set MINCYCLE_DATA to the folder of reference data");
    std::fs::canonicalize(folder).expect("MINCYCLE_DATA names a folder")
}
