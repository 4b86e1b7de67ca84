//! Links the C++ runtime of HiGHS statically, into the module and into the commands, and compiles `alloc_hook.rs`.
//!
//! A Python process uses the first libstdc++ that it loads, and that of a conda environment is often older than the one
//! that built the wheel. highs-sys asks for `-lstdc++`, and the linker takes the first folder that has any library of that
//! name. So this offers it a folder with only the archive, which changes nothing in how the dependencies are compiled.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

const ARCHIVE: &str = "libstdc++.a";

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=CXX");
    let folder = env::var("OUT_DIR").expect("cargo sets OUT_DIR");
    compile_hook(&folder)?;
    if env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("linux") {
        return Ok(());
    }
    let archive = PathBuf::from(compiler(&[&format!("-print-file-name={ARCHIVE}")])?.trim());
    if !archive.is_absolute() {
        println!("cargo::warning=the C++ compiler has no {ARCHIVE}, so this build needs a libstdc++ as new as its own");
        return Ok(());
    }
    fs::copy(archive, Path::new(&folder).join(ARCHIVE))?;
    println!("cargo::rustc-link-search=native={folder}");

    let (source, object) = (format!("{folder}/arc4random.cpp"), format!("{folder}/arc4random.o"));
    fs::write(&source, include_str!("arc4random.cpp"))?;
    compiler(&["-c", "-fPIC", &source, "-o", &object])?;
    println!("cargo::rustc-link-arg={object}");
    Ok(())
}

/// Makes the crate `alloc_hook`. It alone may use an unstable function of the standard library.
fn compile_hook(folder: &str) -> io::Result<()> {
    let [rustc, target] = ["RUSTC", "TARGET"].map(|name| env::var(name).expect("cargo sets RUSTC and TARGET"));
    let source = format!("{folder}/alloc_hook.rs");
    fs::write(&source, include_str!("alloc_hook.rs"))?;
    let arguments = [
        "--edition=2024",
        "--crate-name=alloc_hook",
        "--crate-type=rlib",
        "--target",
        &target,
        "--out-dir",
        folder,
        &source,
    ];
    if !Command::new(rustc).env("RUSTC_BOOTSTRAP", "alloc_hook").args(arguments).status()?.success() {
        return Err(io::Error::other("rustc failed on alloc_hook.rs"));
    }
    println!("cargo::rustc-link-search=crate={folder}");
    Ok(())
}

/// Runs the C++ compiler, and gives what it printed. `CXX` may hold several words, as in "ccache g++".
fn compiler(arguments: &[&str]) -> io::Result<String> {
    let mut command = Command::new("sh");
    let output = command.args(["-c", r#"${CXX:-c++} "$@""#, "sh"]).args(arguments).stderr(Stdio::inherit()).output()?;
    if !output.status.success() {
        return Err(io::Error::other(format!("the C++ compiler failed on {arguments:?}")));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
