//! Every command, chosen by the name under which this is run. A wheel can hold no links, and
//! separate programs would each repeat much of the library.

use std::path::PathBuf;
use std::process::ExitCode;

use mincycle::cli;

#[global_allocator]
static ALLOCATOR: mincycle::memory::Allocator = mincycle::cli::ALLOCATOR;

fn main() -> ExitCode {
    let called = PathBuf::from(std::env::args_os().next().unwrap_or_default());
    let name = called.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let command = match name {
        "alpha-build" => cli::alpha_build::main,
        "cube-build" => cli::cube_build::main,
        "cycle-cat" => cli::cycle_cat::main,
        "cycle-check" => cli::cycle_check::main,
        "cycle-plot" => cli::cycle_plot::main,
        "cycle-match" => cli::cycle_match::main,
        "cycle-rings" => cli::cycle_rings::main,
        "cycle-stats" => cli::cycle_stats::main,
        "lp-emit" => cli::lp_emit::main,
        "lp-solve" => cli::lp_solve::main,
        "persist" => cli::persist::main,
        "rips-build" => cli::rips_build::main,
        _ => {
            eprintln!("this program serves mincycle's commands; run one of those, such as rips-build --help");
            return ExitCode::from(2);
        }
    };
    // The name that top and pkill know, where the system is Linux.
    let _ = std::fs::write("/proc/self/comm", name);
    command()
}
