//! The layers of `src/` are those of docs/architecture.md.

use std::path::{Path, PathBuf};

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(root.join("docs/architecture.md")).unwrap();
    let rows = page
        .split("## Readers")
        .next()
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("/` |"));
    let layers: Vec<&str> = rows.map(|(folder, _)| folder).collect();
    let folders = std::fs::read_dir(root.join("src")).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(layers.len(), folders.count());
    for (at, layer) in layers.iter().enumerate() {
        for file in sources(&root.join("src").join(layer)) {
            let text = std::fs::read_to_string(&file).unwrap();
            let lower = layers[at + 1..].iter().find(|lower| text.contains(&format!("crate::{lower}::")));
            assert_eq!(lower, None, "{} uses a folder below its own", file.display());
        }
    }
}
