//! The kinds of atom in a stream, for the options that name atoms after their file has been read.

use rustc_hash::FxHashMap;

use super::elements::Element;
use super::names::Guess;
use super::select::{Wish, refuse_strangers};
use super::structure::Atom;
use crate::complex::Filtration;
use crate::error::{Error, Result};

/// Atoms are of one species if they have the same element and the same name or type.
pub(crate) struct Species {
    kinds: Vec<(String, Option<Element>)>,
    /// The number of each vertex's species.
    pub of_vertex: Vec<u32>,
}

/// The name or type in a label, as the readers make them: `Si`, `Si:17` or `A:GLY76:CA`.
fn name_in(label: &str) -> &str {
    match label.split_once(':') {
        Some((_, rest)) if rest.contains(':') => rest.rsplit(':').next().unwrap_or(rest),
        Some((name, number)) if number.bytes().all(|byte| byte.is_ascii_digit()) => name,
        _ => label,
    }
}

/// The type of each atom, if all have a number for one and their labels do not show it. Otherwise there are none.
pub(super) fn hidden_types(atoms: &[Atom]) -> Vec<u32> {
    let is_hidden = |atom: &Atom| atom.label.as_deref().is_some_and(|label| name_in(label) != atom.name);
    if !atoms.first().is_some_and(is_hidden) {
        return Vec::new();
    }
    atoms.iter().map(|atom| atom.name.parse().ok()).collect::<Option<_>>().unwrap_or_default()
}

impl Species {
    /// Fails if the points have no names, for the sake of this `option`.
    pub(crate) fn of(filtration: &Filtration, option: &str) -> Result<Self> {
        let Some(labels) = &filtration.labels else {
            return Err(Error::data(format!("{option} names atoms, and these points have no elements or names"))
                .remedy("build the filtration from a file of atoms, or join the points by --at T and count them all"));
        };
        let (elements, types) =
            filtration.points.as_ref().map(|it| (&it.elements[..], &it.types[..])).unwrap_or_default();
        let (mut kinds, mut numbers, mut of_vertex) = (Vec::new(), FxHashMap::default(), Vec::new());
        for (vertex, label) in labels.iter().enumerate() {
            let (name, element, hidden) = (name_in(label), elements.get(vertex).copied(), types.get(vertex));
            of_vertex.push(*numbers.entry((name, element, hidden)).or_insert_with(|| {
                let element = element.and_then(|number| Element::numbered(number.into()));
                kinds.push((hidden.map_or(name.to_owned(), u32::to_string), element));
                kinds.len() as u32 - 1
            }));
        }
        Ok(Self { kinds, of_vertex })
    }

    /// Whether each species is meant by a name, which is read as in `--atoms`. Fails if none is.
    pub(crate) fn named(&self, name: &str, option: &str) -> Result<Vec<bool>> {
        let specimens = self.kinds.iter().map(|(own, element)| Atom::new(own, [0.0; 3], Guess::certain(*element)));
        let specimens: Vec<Atom> = specimens.collect();
        let wish = Wish::among(&specimens, name).ok_or_else(|| refuse_strangers(option, &[name], &specimens))?;
        Ok(specimens.iter().map(|atom| wish.fits(atom)).collect())
    }
}
