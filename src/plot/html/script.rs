//! The page's script, joined from its modules.

macro_rules! modules {
    ($($name:literal),* $(,)?) => { [$(include_str!(concat!("../page/", $name, ".js"))),*] };
}

/// Each comes after those that it imports. They end up in one scope, so no two may declare the same name.
const MODULES: &[&str] = &modules![
    "vectors",
    "dom",
    "marks",
    "data",
    "lattice",
    "shapes",
    "polygons",
    "camera",
    "filter",
    "state",
    "slices",
    "framing",
    "axis",
    "draw-image",
    "draw-points",
    "draw-others",
    "draw-cycle",
    "draw-names",
    "draw-keys",
    "scene",
    "pick",
    "actions",
    "tooltip",
    "gestures",
    "keyboard",
    "symbols",
    "diagram",
    "list",
    "list-form",
    "members",
    "copy",
    "heading",
    "save",
    "tools",
    "address",
    "main",
];

/// A file cannot import from itself, so the statements that tie the modules together are left out.
pub(super) fn joined() -> String {
    let (mut script, mut is_import) = (String::new(), false);
    for line in MODULES.iter().flat_map(|module| module.lines()) {
        if is_import || line.starts_with("import ") {
            is_import = !line.ends_with(';');
        } else {
            script.push_str(line.strip_prefix("export ").unwrap_or(line));
            script.push('\n');
        }
    }
    script
}
