//! Runs a solver so that neither its processes nor its files outlast the run.

use std::fs::{self, File};
use std::io;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::error::{Error, Result};
use crate::observer::{is_out_of_time, leave_if_stopped};

/// Waits for its input to close, as it does however this process ends, and then cleans up.
const KEEPER: &str = r#"read -r _; command -p rm -rf -- "$1"; kill -s KILL 0"#;

/// A temporary folder and a process group. Both go when this is dropped or the process is killed.
pub(super) struct Workspace {
    folder: TempDir,
    /// The leader of the group.
    keeper: Child,
    solver: Option<Child>,
}

impl Workspace {
    pub(super) fn new() -> Result<Self> {
        let parent = std::path::absolute(std::env::temp_dir())?;
        let folder = tempfile::Builder::new().prefix("mincycle-").tempdir_in(parent).map_err(|error| {
            Error::failure(format!("cannot make a temporary folder: {error}")).remedy("set TMPDIR to a writable one")
        })?;
        let mut keeper = Command::new("/bin/sh");
        keeper.args(["-c", KEEPER, "sh"]).arg(folder.path()).process_group(0);
        let keeper = keeper.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        Ok(Self { folder, keeper, solver: None })
    }

    pub(super) fn folder(&self) -> &Path {
        self.folder.path()
    }

    fn log_path(&self) -> PathBuf {
        self.folder().join("log")
    }

    /// Runs `command` with its output in the log. `None` if it is still running after `patience`. A stopped
    /// session leaves from here, which drops the workspace.
    pub(super) fn run(&mut self, mut command: Command, patience: Duration) -> io::Result<Option<ExitStatus>> {
        let log = File::create(self.log_path())?;
        command.stdin(Stdio::null()).stderr(log.try_clone()?).stdout(log).process_group(self.keeper.id() as i32);
        let (solver, start) = (self.solver.insert(command.spawn()?), Instant::now());
        loop {
            leave_if_stopped();
            let status = solver.try_wait()?;
            // The signal that ends the time may have killed the solver too, which is then no failure.
            if is_out_of_time() && !status.is_some_and(|status| status.success()) {
                return Ok(None);
            }
            if status.is_some() || start.elapsed() > patience {
                return Ok(status);
            }
            std::thread::sleep((start.elapsed() / 10).clamp(Duration::from_millis(1), Duration::from_millis(100)));
        }
    }

    /// All that the command has printed.
    pub(super) fn log(&self) -> String {
        String::from_utf8_lossy(&fs::read(self.log_path()).unwrap_or_default()).into_owned()
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        // Waiting closes the keeper's input.
        let _ = self.keeper.wait();
        if let Some(solver) = &mut self.solver {
            let _ = solver.kill().and_then(|()| solver.wait());
        }
    }
}

/// A shell script in which the n-th of `placeholders` has become the n-th argument, within
/// whatever quotes it stood. So the shell never parses a file name.
pub(super) fn script_of(template: &str, placeholders: &[&str]) -> String {
    let (mut script, mut rest, mut quote, mut escaped) = (String::new(), template, None, false);
    while let Some(next) = rest.chars().next() {
        if let Some(at) = placeholders.iter().position(|placeholder| !escaped && rest.starts_with(placeholder)) {
            let around = quote.map(String::from).unwrap_or_default();
            script += &format!("{around}\"${}\"{around}", at + 1);
            rest = &rest[placeholders[at].len()..];
            continue;
        }
        match (next, quote) {
            ('\'' | '"', None) if !escaped => quote = Some(next),
            (_, Some(open)) if next == open && !escaped => quote = None,
            _ => {}
        }
        escaped = next == '\\' && !escaped && quote != Some('\'');
        script.push(next);
        rest = &rest[next.len_utf8()..];
    }
    script
}
