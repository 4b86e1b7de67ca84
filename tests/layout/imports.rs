//! Which files of a crate import which, read from their source.
//!
//! A file imports another if a `use`, or a path anywhere in its code, leads to that file. A name that is re-exported
//! is followed to its definition, and each file on the way is imported too, except a `mod.rs` or `lib.rs` that only
//! hands the name on. `mod x;` imports nothing, and unit tests are left out.

use std::collections::{BTreeMap, BTreeSet};

use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Expr, ItemMod, ItemUse, Macro, Token, UseTree, Visibility};

/// A path such as `super::text::Line`, or the place of a module below the crate's root.
type Segments = Vec<String>;

/// For each file, those that it imports.
pub type Imports = BTreeMap<String, BTreeSet<String>>;

#[derive(Default)]
struct Module {
    file: String,
    /// The path behind each name that a `use` brings in.
    uses: BTreeMap<String, Segments>,
    /// Every path in the file.
    paths: Vec<Segments>,
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let extended = |last: &syn::Ident| [prefix, &[last.to_string()]].concat();
        let (path, name) = match tree {
            UseTree::Path(path) => return self.add_use(&extended(&path.ident), &path.tree),
            UseTree::Group(group) => return group.items.iter().for_each(|tree| self.add_use(prefix, tree)),
            UseTree::Glob(_) => return self.paths.push([prefix, &["*".to_owned()]].concat()),
            UseTree::Name(name) if name.ident == "self" => (prefix.to_vec(), prefix[prefix.len() - 1].clone()),
            UseTree::Name(name) => (extended(&name.ident), name.ident.to_string()),
            UseTree::Rename(rename) => (extended(&rename.ident), rename.rename.to_string()),
        };
        self.paths.push(path.clone());
        // In `use name::name`, the first is a module or a crate, and must not be taken for the second.
        if path[0] != name {
            self.uses.insert(name, path);
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &ItemUse) {
        self.add_use(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        // A lone name is a local one, or has come by a `use`.
        if path.segments.len() > 1 {
            self.paths.push(path.segments.iter().map(|segment| segment.ident.to_string()).collect());
        }
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &Macro) {
        if let Ok(arguments) = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated) {
            arguments.iter().for_each(|argument| self.visit_expr(argument));
        }
        visit::visit_macro(self, call);
    }

    fn visit_item_mod(&mut self, item: &ItemMod) {
        assert!(item.content.is_none() || item.ident == "tests", "{}: give mod {} a file", self.file, item.ident);
    }

    /// `pub(in crate::plot)` imports nothing.
    fn visit_visibility(&mut self, _: &Visibility) {}
}

struct Crate(BTreeMap<Segments, Module>);

impl Crate {
    /// Adds to `files` those that `path`, as written in the module `from`, leads to.
    /// If the path names a module, that is returned.
    fn follow(&self, from: &Segments, path: &[String], files: &mut BTreeSet<String>) -> Option<Segments> {
        let mut place = from.clone();
        for (at, segment) in path.iter().enumerate() {
            let module = &self.0[&place];
            let child = [&place[..], std::slice::from_ref(segment)].concat();
            let is_last = at + 1 == path.len();
            if segment == "crate" {
                place.clear();
            } else if segment == "super" {
                place.pop();
            } else if segment == "self" {
                continue;
            } else if self.0.contains_key(&child) && !(is_last && module.uses.contains_key(segment)) {
                place = child;
            } else if let Some(original) = module.uses.get(segment) {
                if !module.file.ends_with("mod.rs") && module.file != "lib.rs" {
                    files.insert(module.file.clone());
                }
                place = self.follow(&place, original, files)?;
            } else {
                // The module defines the name. For a first segment, it may also be another crate's.
                files.insert(module.file.clone());
                return None;
            }
        }
        Some(place)
    }
}

/// `sources` has the text of each file, by its path within `src/`.
pub fn imports(sources: &BTreeMap<String, String>) -> Imports {
    let mut modules = BTreeMap::new();
    for (file, text) in sources {
        let segments = file.trim_end_matches(".rs").split('/').filter(|name| !["mod", "lib"].contains(name));
        let mut module = Module { file: file.clone(), ..Module::default() };
        module.visit_file(&syn::parse_file(text).unwrap_or_else(|error| panic!("{file}: {error}")));
        modules.insert(segments.map(str::to_owned).collect(), module);
    }
    let all = Crate(modules);
    let mut imports = Imports::new();
    for (place, module) in &all.0 {
        let mut files = BTreeSet::new();
        for path in &module.paths {
            all.follow(place, path, &mut files);
        }
        files.remove(&module.file);
        imports.insert(module.file.clone(), files);
    }
    imports
}

/// The circles that a depth-first search closes, each as its files in order.
/// There are none only if no file is on a circle.
pub fn circles(imports: &Imports) -> Vec<String> {
    #[derive(Default)]
    struct Search<'a> {
        trail: Vec<&'a str>,
        seen: BTreeSet<&'a str>,
        circles: Vec<String>,
    }

    fn visit<'a>(file: &'a str, imports: &'a Imports, search: &mut Search<'a>) {
        if let Some(start) = search.trail.iter().position(|&earlier| earlier == file) {
            search.circles.push(format!("{} -> {file}", search.trail[start..].join(" -> ")));
        } else if search.seen.insert(file) {
            search.trail.push(file);
            imports[file].iter().for_each(|next| visit(next, imports, search));
            search.trail.pop();
        }
    }

    let mut search = Search::default();
    imports.keys().for_each(|file| visit(file, imports, &mut search));
    search.circles
}
