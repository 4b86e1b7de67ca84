//! Runs every `sh` block of the manual. Blocks fenced as `console` or `text` are only shown.
//!
//! The blocks of a page run in order, in one folder with a copy of `examples/` and `formats/`.

#[path = "../common/mod.rs"]
mod common;

use std::path::{Path, PathBuf};

use common::Sandbox;

/// A page whose blocks have one of these words needs a peer.
const PEERS: [&str; 8] = ["python3", "ripser ", "glpk", "glpsol", "cbc", "gurobi", "parallel ", "chromium"];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The tutorials begin in Python, so its tests run them.
fn pages() -> Vec<PathBuf> {
    pages_in(&["", "docs", "examples", "formats"])
}

fn pages_in(folders: &[&str]) -> Vec<PathBuf> {
    let entries = folders.iter().flat_map(|folder| std::fs::read_dir(root().join(folder)).unwrap());
    let mut pages: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    pages.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.sort();
    pages
}

/// Each `sh` block, with the number of its first line.
fn blocks(page: &Path) -> Vec<(usize, String)> {
    let text = std::fs::read_to_string(page).unwrap();
    let (mut lines, mut blocks) = (text.lines().zip(1..), Vec::new());
    while let Some((fence, number)) = lines.find(|(line, _)| line.trim() == "```sh") {
        let indent = &fence[..fence.find('`').unwrap()];
        let body = lines.by_ref().map(|(line, _)| line).take_while(|line| line.trim() != "```");
        blocks
            .push((number + 1, body.map(|line| line.strip_prefix(indent).unwrap_or(line).to_owned() + "\n").collect()));
    }
    blocks
}

/// Runs the pages that need peers, or those that do not, and reports every block that fails.
fn run_pages(with_peers: bool) {
    let (mut count, mut failures) = (0, String::new());
    for page in pages() {
        let blocks = blocks(&page);
        if blocks.iter().any(|(_, script)| PEERS.iter().any(|peer| script.contains(peer))) != with_peers {
            continue;
        }
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("cp -R '{0}/examples' '{0}/formats' .", root().display()));
        for (line, script) in blocks {
            // Without this, a `make` in a block would take the options of `make test`.
            let run = sandbox.run(&format!("unset MAKEFLAGS MAKELEVEL\n{script}"));
            if run.status != 0 {
                failures += &format!("{}:{line}: exit status {}\n{script}{}\n", page.display(), run.status, run.stderr);
            }
            count += 1;
        }
    }
    assert!(count > 0 && failures.is_empty(), "of {count} blocks:\n{failures}");
}

#[test]
fn the_commands_of_the_manual_work() {
    run_pages(false);
}

#[test]
#[ignore = "needs the peers"]
fn the_commands_of_the_manual_that_call_peers_work() {
    run_pages(true);
}

#[test]
fn the_links_of_the_manual_lead_to_files() {
    for page in [pages(), pages_in(&["docs/tutorials"])].concat() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://")) {
            assert!(page.parent().unwrap().join(target).exists(), "{} links to {target}", page.display());
        }
    }
}
