//! The layers of `src/` are those of docs/architecture.md, and its files import each other in no circle.

mod commands;
mod imports;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use imports::{Imports, circles, imports};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn imports_of_the_library() -> Imports {
    let (src, mut sources) = (root().join("src"), BTreeMap::new());
    for path in files_in(&src).iter().filter(|path| path.extension().is_some_and(|ending| ending == "rs")) {
        sources.insert(path.strip_prefix(&src).unwrap().display().to_string(), std::fs::read_to_string(path).unwrap());
    }
    imports(&sources)
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let page = std::fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let table = page.split("\n## ").find(|section| section.starts_with("Layers")).unwrap();
    let rows = table.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let layers: Vec<&str> = rows.map(|(folder, _)| folder).collect();
    let folders =
        std::fs::read_dir(root().join("src")).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(layers.len(), folders.count());
    let layer_of = |file: &str| {
        let (folder, _) = file.split_once('/')?;
        Some(layers.iter().position(|layer| *layer == folder).expect("the table has every folder"))
    };
    for (file, imported) in imports_of_the_library() {
        let Some(own) = layer_of(&file) else { continue };
        let lower = imported.iter().find(|other| layer_of(other) > Some(own));
        assert_eq!(lower, None, "{file} uses a folder below its own");
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let found = circles(&imports_of_the_library());
    assert!(found.is_empty(), "{}", found.join("\n"));
}

#[test]
fn a_circle_is_found_however_it_is_written() {
    let circles_with = |two: &str| {
        let sources = [
            ("lib.rs", "mod a; mod b; pub use a::One;"),
            ("a/mod.rs", "mod one; pub use one::One;"),
            ("a/one.rs", "use crate::b::Two; pub use std::fmt::Display; pub struct One(Two);"),
            ("b/mod.rs", "mod two; pub use two::Two; use crate::a::One as Renamed;"),
            ("b/two.rs", two),
        ];
        circles(&imports(&sources.map(|(file, text)| (file.to_owned(), text.to_owned())).into()))
    };
    for two in [
        "use crate::a::one::One;",
        "use crate::{a::{One as First}};",
        "use crate::One;",
        "use super::Renamed;",
        "use super::super::a::one::*;",
        "use crate::a::one::Display;",
        "use crate::a; fn f(_: a::One) {}",
        "fn f() { assert!(crate::a::One::is_sound()); }",
    ] {
        assert_eq!(circles_with(two), ["a/one.rs -> b/two.rs -> a/one.rs"], "{two}");
    }
    for two in ["use std::fmt;", "pub(in crate::b) struct Two;", "#[cfg(test)] mod tests { use crate::One; }"] {
        assert_eq!(circles_with(two), [""; 0], "{two}");
    }
}
