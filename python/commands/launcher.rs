//! Becomes the program `mincycle-commands` beside it, which takes this file's name for the command.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let error = match env::current_exe() {
        Ok(own) => Command::new(own.with_file_name("mincycle-commands")).arg0(own).args(env::args_os().skip(1)).exec(),
        Err(error) => error,
    };
    eprintln!("error: cannot run mincycle-commands, which must be in this command's folder: {error}");
    ExitCode::FAILURE
}
