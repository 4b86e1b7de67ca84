//! The network whose rings are listed: atoms that are near enough, or the edges of a filtration.

use rayon::prelude::*;

use super::link::{Link, Network};
use crate::complex::lattice::{Vector, vector_of};
use crate::complex::{EdgeLengths, Filtration, Lattice, Metric, Points};
use crate::error::{Error, Result};
use crate::geometry::{HOME, Neighbours, PeriodicBox, PeriodicImage, moved};
use crate::observer::Observer;
use crate::words::Float;

/// A distance may pass its limit by this factor, so that rounding does not part the equal bonds of a crystal.
const ROUNDING: f64 = 1.0 + 1e-9;

/// An atom with more bonds than this is a sign of a wrong unit.
const MOST_BONDS: usize = 1000;

/// A bond may be this many times as long as the cell is wide.
const MOST_CELLS: f64 = 20.0;

/// Which atoms are bonded, by their species.
pub(crate) struct BondTable {
    /// The species of each vertex, as a number.
    pub species: Vec<u32>,
    /// For each kind of bond, whether each species may be its first end and its second, and its greatest length.
    pub rules: Vec<([Vec<bool>; 2], f64)>,
}

impl BondTable {
    fn is_bonding(&self, atom: u32) -> bool {
        let species = self.species[atom as usize] as usize;
        self.rules.iter().any(|([first, second], _)| first[species] || second[species])
    }

    /// The greatest distance at which two atoms are bonded, if they can be.
    fn length(&self, a: u32, b: u32) -> Option<f64> {
        let [a, b] = [a, b].map(|atom| self.species[atom as usize] as usize);
        let fitting = self.rules.iter().filter(|([first, second], _)| first[a] && second[b] || first[b] && second[a]);
        fitting.map(|&(_, length)| length).reduce(f64::max)
    }
}

/// The box whose sides the offsets of links count, if the points wrap.
pub(crate) fn periodic_box(filtration: &Filtration) -> Option<PeriodicBox<'_>> {
    let points = filtration.points.as_ref()?;
    PeriodicBox::all(points, 0..points.columns).into_iter().next()
}

/// Points, with the box in which they wrap.
struct Material<'a> {
    points: &'a Points,
    periodic_box: Option<PeriodicBox<'a>>,
    /// The distance between the walls that each side of the box crosses; infinite for a side that it lacks.
    heights: [f64; 3],
}

/// A link with its length.
type Measured = (Link, f64);

impl<'a> Material<'a> {
    fn new(filtration: &'a Filtration, points: &'a Points) -> Result<Self> {
        let periods: Vec<f64> = points.period.iter().copied().filter(|period| period.is_finite()).collect();
        if periods.len() > 3 {
            return Err(Error::data(format!(
                "the points wrap in {} directions, and rings in at most 3",
                periods.len()
            ))
            .remedy("build the filtration from fewer --columns"));
        }
        let heights = match &points.lattice {
            Some(lattice) => lattice.faces().map(|(_, height)| height),
            None => [0, 1, 2].map(|side| periods.get(side).copied().unwrap_or(f64::INFINITY)),
        };
        Ok(Self { points, periodic_box: periodic_box(filtration), heights })
    }

    /// The sides of the box, in at most three coordinates.
    fn sides(&self) -> Vec<Vector> {
        let Some(periodic_box) = self.periodic_box else { return Vec::new() };
        let side = |side: usize| [0, 1, 2].map(|at| periodic_box.shift([0, 1, 2].map(|it| i64::from(it == side)), at));
        (0..periodic_box.sides()).map(side).collect()
    }

    /// From `a` to an image of `b`.
    fn distance(&self, a: u32, b: u32, image: PeriodicImage, metric: Metric) -> f64 {
        let shift = |column| self.periodic_box.map_or(0.0, |periodic_box| periodic_box.shift(image, column));
        let pairs = self.points.row(a).iter().zip(self.points.row(b)).enumerate();
        let gaps = pairs.map(|(column, (x, y))| (y - x + shift(column)).abs());
        match metric {
            Metric::Manhattan => gaps.sum(),
            Metric::Chebyshev => gaps.fold(0.0, f64::max),
            _ => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
        }
    }

    /// The images of `b` that may be within `reach` of `a`, given the `nearest`. Two such images are at most twice that
    /// apart, so in a wide cell there is only the one.
    fn images_around(&self, nearest: PeriodicImage, reach: f64) -> impl Iterator<Item = PeriodicImage> + use<> {
        let [i, j, k] = self.heights.map(|height| (2.0 * reach / height) as i64);
        let steps = (-i..=i).flat_map(move |i| (-j..=j).flat_map(move |j| (-k..=k).map(move |k| [i, j, k])));
        steps.map(move |step| moved(nearest, 1, step))
    }

    /// Adds the forward links from `a` to the images of `b` within `reach`, but for one that is `known`.
    fn join(
        &self,
        (a, b): (u32, u32),
        (reach, metric): (f64, Metric),
        known: Option<PeriodicImage>,
        found: &mut Vec<Measured>,
    ) -> Result<()> {
        let gap = |column: usize| self.points.row(b)[column] - self.points.row(a)[column];
        let nearest = self.periodic_box.map_or(HOME, |periodic_box| periodic_box.nearest(gap));
        for image in self.images_around(nearest, ROUNDING * reach) {
            let length = self.distance(a, b, image, metric);
            if length <= ROUNDING * reach && Some(image) != known && (a, HOME) < (b, image) {
                found.push((link(a, b, image)?, length));
            }
        }
        Ok(())
    }

    fn check_reach(&self, reach: f64, option: &str) -> Result<()> {
        if self.heights.iter().all(|height| height.is_infinite() || reach <= MOST_CELLS * height) {
            return Ok(());
        }
        Err(Error::data(format!("a bond of length {} would cross more than {MOST_CELLS} cells", Float(reach)))
            .remedy(format!("lower {option}, whose unit is that of the coordinates")))
    }
}

fn link(a: u32, b: u32, image: PeriodicImage) -> Result<Link> {
    Link::new(a, b, image).ok_or_else(|| {
        Error::data(format!("points {a} and {b} are more than {} cells apart", i32::MAX))
            .remedy("give the points and the cell in one unit")
    })
}

fn network(mut found: Vec<Measured>, has_lengths: bool) -> Network {
    found.par_sort_unstable_by_key(|&(link, _)| link);
    let (links, lengths) = found.into_iter().unzip();
    Network { links, lengths: if has_lengths { Some(lengths) } else { None } }
}

/// The bonds of `--bonds`, from the coordinates and the cell alone.
pub(super) fn of_atoms(filtration: &Filtration, table: &BondTable) -> Result<Network> {
    let points = match &filtration.points {
        Some(points) if points.columns <= 3 => points,
        _ => return Err(Error::data("--bonds needs points in space or in the plane").remedy("use --at instead")),
    };
    let material = Material::new(filtration, points)?;
    let (reach, sides) = (table.rules.iter().map(|&(_, length)| length).fold(0.0, f64::max), material.sides());
    material.check_reach(reach, "the lengths of --bonds")?;
    if !sides.is_empty() && Lattice::new(&sides).is_none() {
        return Err(Error::data("the sides of the cell differ too much in length")
            .remedy("give the builder a --period of inf for a side that need not wrap"));
    }
    let atoms: Vec<u32> = filtration.kept_rows().into_iter().filter(|&atom| table.is_bonding(atom)).collect();
    // The cell list only rules pairs out, so it has more room for rounding than the bonds have.
    let mut neighbours = Neighbours::new(&sides, 1.001 * reach);
    atoms.iter().for_each(|&atom| neighbours.insert(vector_of(points.row(atom)), atom));
    let bonds_of = |atoms: &[u32]| {
        let (mut found, mut copies, mut near) = (Vec::new(), Vec::new(), Vec::new());
        for &a in atoms {
            near.clear();
            near.extend(neighbours.around(vector_of(points.row(a))).map(|(_, &b)| b));
            near.sort_unstable();
            near.dedup();
            if near.iter().any(|&b| b < a && points.row(a) == points.row(b)) {
                copies.push(a);
            }
            let before = found.len();
            for &b in near.iter().filter(|&&b| b >= a) {
                let Some(length) = table.length(a, b) else { continue };
                material.join((a, b), (length, Metric::Euclidean), None, &mut found)?;
                if found.len() - before > MOST_BONDS {
                    return Err(Error::data(format!("atom {a} would have more than {MOST_BONDS} bonds"))
                        .remedy("lower the lengths of --bonds, whose unit is that of the coordinates"));
                }
            }
        }
        Ok((found, copies))
    };
    // A wrong unit shows at the first atoms, and so the message does not depend on the threads.
    let (first, rest) = atoms.split_at(atoms.len().min(64));
    let mut parts = vec![bonds_of(first)?];
    parts.extend(rest.par_chunks(512).map(bonds_of).collect::<Result<Vec<_>>>()?);
    let (found, copies): (Vec<Vec<Measured>>, Vec<Vec<u32>>) = parts.into_iter().unzip();
    // An atom in the very place of an earlier one is that atom, listed on two walls of the cell.
    let (mut found, copies) = (found.concat(), copies.concat());
    found.retain(|(link, _)| [link.from, link.to].iter().all(|atom| copies.binary_search(atom).is_err()));
    Ok(network(found, true))
}

/// The greatest value of an edge that is a bond.
fn level(filtration: &Filtration, at: Option<f64>) -> Result<f64> {
    match (at, filtration.threshold) {
        (Some(at), Some(threshold)) if at > threshold => {
            Err(Error::data(format!("--at {} is past the filtration's threshold, {}", Float(at), Float(threshold)))
                .remedy("build it with a greater --threshold, or lower --at"))
        }
        (Some(at), _) => Ok(at),
        (None, Some(threshold)) if filtration.is_clique_complex() => Ok(threshold),
        (None, _) => Err(Error::usage("nothing says which points are bonded").remedy(
            "give --bonds, as in --bonds Si-O=2, or --at T for the edges up to T, or give rips-build a --threshold",
        )),
    }
}

/// Whether the builder may have left out edges up to `at`. A Rips filtration stops at its enclosing radius, where one
/// vertex is joined to all others, since no later edge changes a bar.
fn stops_early(filtration: &Filtration, at: f64) -> bool {
    let (count, edges) = (filtration.tables()[0].len(), &filtration.tables()[1]);
    let is_past = filtration.values.last().is_some_and(|&last| at > last);
    is_past && edges.len() != count * count.saturating_sub(1) / 2 && filtration.ends_as_cone()
}

/// The edges of the complex at the value `at`, or else at its threshold.
pub(super) fn of_complex(filtration: &Filtration, at: Option<f64>, observer: &dyn Observer) -> Result<Network> {
    let at = level(filtration, at)?;
    let material = filtration.points.as_ref().map(|points| Material::new(filtration, points)).transpose()?;
    let periodic_box = periodic_box(filtration);
    let mut found = Vec::new();
    for edge in filtration.tables()[1].simplices().take_while(|&edge| filtration.value(edge) <= at) {
        let (a, b) = edge.ends();
        let length = match filtration.edge_lengths() {
            EdgeLengths::Distances(points) => points.distance(a, b),
            EdgeLengths::Given(lengths) => lengths.of(edge),
            _ => filtration.value(edge),
        };
        found.push((link(a, b, periodic_box.map_or(HOME, |periodic_box| periodic_box.crossed(a, b)))?, length));
    }
    let was_listed = filtration.history.first().is_some_and(|stage| {
        stage.options.iter().any(|(option, value)| option == "format" && ["sparse", "filtration"].contains(&&**value))
    });
    let stored = found.len();
    match material {
        _ if was_listed || !filtration.is_clique_complex() => {}
        Some(material) if material.points.measured => complete_rips(filtration, &material, at, &mut found)?,
        _ if stops_early(filtration, at) => observer.warn(&format!(
            "the filtration stops at {}, where one point is joined to all others, so no longer edge is a bond",
            Float(filtration.values[filtration.last_rank() as usize])
        )),
        _ => {}
    }
    if filtration.lengths.is_some() && found.len() > stored {
        observer
            .warn("some bonds are no edges of the filtration, and --lengths gave them none, so rings have no length");
        return Ok(network(found, false));
    }
    Ok(network(found, filtration.negative_edge().is_none() && !filtration.lacks_lengths()))
}

/// Adds the pairs of points within `at` that a Rips filtration does not store: those past its enclosing radius, and in
/// a small cell those that join a further image than the nearest.
fn complete_rips(filtration: &Filtration, material: &Material, at: f64, found: &mut Vec<Measured>) -> Result<()> {
    material.check_reach(at, "--at or --threshold")?;
    let (points, periodic_box) = (material.points, material.periodic_box);
    let vertices: Vec<u32> = filtration.tables()[0].rows().map(|row| row[1]).collect();
    if stops_early(filtration, at) {
        let mut stored: Vec<(u32, u32)> = found.iter().map(|(link, _)| (link.from, link.to)).collect();
        stored.sort_unstable();
        for (a, b) in vertices.iter().flat_map(|&a| vertices.iter().map(move |&b| (a, b))).filter(|(a, b)| a < b) {
            let length = points.distance(a, b);
            if length <= ROUNDING * at && stored.binary_search(&(a, b)).is_err() {
                found.push((link(a, b, periodic_box.map_or(HOME, |it| it.crossed(a, b)))?, length));
            }
        }
    }
    if periodic_box.is_none() || material.images_around(HOME, ROUNDING * at).count() <= 1 {
        return Ok(());
    }
    for edge in 0..found.len() {
        let (link, _) = found[edge];
        material.join((link.from, link.to), (at, points.metric), Some(link.image()), found)?;
    }
    vertices.into_iter().try_for_each(|vertex| material.join((vertex, vertex), (at, points.metric), None, found))
}
