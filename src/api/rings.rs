//! The rings of a material.

use crate::complex::Filtration;
use crate::error::{Error, Result};
use crate::input::Species;
use crate::observer::Ambient;
use crate::rings::{Bond, BondTable, NamedAtoms, RingOptions, Rings};

use crate::stream::Stream;

/// Lists every ring of a network of bonds, as `cycle-rings` does. It takes a filtration or any later stream, and gives
/// the rings their lifespans if that has a barcode.
///
/// ```
/// use mincycle::{Bond, BuildOptions, RingOptions, Source};
///
/// let graphene = b"2\nLattice=\"2.46 0 0 1.23 2.1304 0 0 0 20\"\nC 0 0 0\nC 1.23 0.7101 0\n";
/// let mut no_edges = BuildOptions::default();
/// no_edges.data.threshold = Some(0.0);
/// let atoms = mincycle::build_rips(Source::bytes(graphene.to_vec()), &no_edges)?;
/// let mut options = RingOptions::default();
/// options.bonds = vec![Bond::new("C", "C", 1.6)];
/// let rings = mincycle::rings(atoms, &options)?;
/// assert_eq!(rings.iter().map(|ring| ring.size).collect::<Vec<_>>(), [6]);
/// # Ok::<(), mincycle::Error>(())
/// ```
pub fn rings(stream: impl Into<Stream>, options: &RingOptions) -> Result<Rings> {
    options.check()?;
    let base = stream.into().into_base();
    let filtration = base.filtration();
    if !filtration.is_simplicial() {
        return Err(Error::data("an image has no bonds, and so no rings")
            .remedy("run persist | lp-emit | lp-solve for the loops round its holes"));
    }
    let bonds = if options.bonds.is_empty() { None } else { Some(bond_table(filtration, &options.bonds)?) };
    let is_counted = counted_atoms(filtration, &options.count)?;
    crate::rings::find(base, NamedAtoms { bonds, is_counted }, options, &Ambient)
}

fn bond_table(filtration: &Filtration, bonds: &[Bond]) -> Result<BondTable> {
    let species = Species::of(filtration, "--bonds")?;
    let rule = |Bond { names: [first, second], length }: &Bond| {
        Ok(([species.named(first, "--bonds")?, species.named(second, "--bonds")?], *length))
    };
    let rules = bonds.iter().map(rule).collect::<Result<_>>()?;
    Ok(BondTable { species: species.of_vertex, rules })
}

/// Whether each vertex has one of these names, or else true for all.
fn counted_atoms(filtration: &Filtration, names: &[String]) -> Result<Vec<bool>> {
    if names.is_empty() {
        return Ok(vec![true; filtration.vertex_count]);
    }
    let species = Species::of(filtration, "--count")?;
    let named: Vec<Vec<bool>> =
        names.iter().map(|name| species.named(name.trim(), "--count")).collect::<Result<_>>()?;
    Ok(species.of_vertex.iter().map(|&own| named.iter().any(|is_named| is_named[own as usize])).collect())
}

/// One of the [`Rings`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ring {
    /// Its place in the list, which is by size.
    pub number: usize,
    /// How many of its atoms are counted.
    pub size: usize,
    /// All its atoms, in walking order. In a small cell one may come several times, in different images.
    pub vertices: Vec<u32>,
    /// The coordinates of each, with the ring in one piece. Empty if the points have none.
    pub positions: Vec<Vec<f64>>,
    /// The sum of the lengths of its bonds, if they have any.
    pub length: Option<f64>,
    /// The values at which it is born and dies, if there is a barcode and each bond is an edge of its complex.
    pub lifespan: Option<(f64, f64)>,
    /// The bar that it dies with.
    pub bar: Option<usize>,
}

impl Rings {
    /// The ring with this number.
    pub fn get(&self, number: usize) -> Option<Ring> {
        if number < self.len() { Some(self.view(number)) } else { None }
    }

    /// All the rings, by ascending size.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Ring> + '_ {
        (0..self.len()).map(|number| self.view(number))
    }

    fn view(&self, number: usize) -> Ring {
        let rows = |it: nalgebra::DMatrix<f64>| it.row_iter().map(|row| row.iter().copied().collect()).collect();
        Ring {
            number,
            size: self.size(number),
            vertices: self.vertices(number).collect(),
            positions: self.positions(number).map_or(Vec::new(), rows),
            length: self.length(number),
            lifespan: self.lifespan(number),
            bar: self.bar(number),
        }
    }
}
