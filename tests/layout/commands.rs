//! Flags are parsed in `src/cli/` alone, and the commands reach the library only through `api/`.

use std::path::PathBuf;

use crate::{files_in, root};

/// What `cli/` may name besides itself: the API, and the errors, reports and options that the API deals in.
const OPEN_TO_COMMANDS: [&str; 5] = ["cli", "api", "error", "observer", "options"];

fn rust_files(folder: &str) -> Vec<(PathBuf, String)> {
    let mut paths = files_in(&root().join(folder));
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "rs"));
    assert!(!paths.is_empty(), "{folder} has no source");
    paths.into_iter().map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// The first way past the API in a source that stands `depth` modules below `cli`.
fn way_past_the_api(source: &str, depth: usize) -> Option<String> {
    let out_of_the_folder = "super::".repeat(depth + 1);
    if source.contains(&out_of_the_folder) {
        return Some(out_of_the_folder);
    }
    let mut firsts = source.split("crate::").skip(1).filter_map(|path| path.split([':', ';']).next());
    firsts.find(|first| !OPEN_TO_COMMANDS.contains(first)).map(|first| format!("crate::{first}"))
}

#[test]
fn only_the_commands_mention_clap() {
    // The published crate has no python/.
    let folders = ["src", "bin", "python/src"].into_iter().filter(|folder| root().join(folder).exists());
    for (path, source) in folders.flat_map(rust_files) {
        assert!(path.starts_with(root().join("src/cli")) || !source.contains("clap"), "{} has clap", path.display());
    }
}

#[test]
fn the_commands_call_only_the_api() {
    for (path, source) in rust_files("src/cli") {
        let within = path.strip_prefix(root().join("src/cli")).unwrap();
        let depth = within.components().count() - usize::from(within.ends_with("mod.rs"));
        assert_eq!(way_past_the_api(&source, depth), None, "in {}", path.display());
    }
}

#[test]
fn a_way_past_the_api_is_found_however_it_is_written() {
    for source in
        ["use crate::solve::Job;", "use crate::{api, solve};", "use crate::plot;", "super::super::plot::write()"]
    {
        assert!(way_past_the_api(source, 1).is_some(), "{source}");
    }
    assert_eq!(way_past_the_api("use crate::api::{emit, solve}; use super::input;", 1), None);
}
