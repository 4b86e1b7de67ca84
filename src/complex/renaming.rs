//! Other numbers for the vertices, in the same order, so that nothing else about a filtration changes.
//!
//! Landmarks and samples keep their row numbers. The fast methods size their tables by the greatest number, so
//! they work on a copy without gaps.

use super::filtration::{ComplexKind, Filtration};
use super::flag::FlagCells;
use super::offsets::Offsets;
use super::points::Points;
use super::simplex::Simplex;
use super::table::Table;
use crate::exact::Chain;

const UNUSED: u32 = u32::MAX;

pub(crate) struct Renaming {
    /// By old number.
    numbers: Vec<u32>,
    /// One more than the greatest new number may be.
    count: usize,
}

impl Renaming {
    /// From 0, 1, 2, … to these ascending numbers, which are below `count`.
    pub(crate) fn onto(numbers: Vec<u32>, count: usize) -> Self {
        Self { numbers, count }
    }

    /// To numbers without gaps and back, if a third or more are unused in a flag filtration or in that of a subset.
    pub(crate) fn without_gaps(filtration: &Filtration) -> Option<(Self, Self)> {
        if !filtration.is_clique_complex() && filtration.kept.is_none() {
            return None;
        }
        let (used, count) = (filtration.tables().first()?.len(), filtration.vertex_count);
        if 3 * used > 2 * count {
            return None;
        }
        let old = filtration.vertices();
        let mut numbers = vec![UNUSED; count];
        (0..).zip(&old).for_each(|(new, &old)| numbers[old as usize] = new);
        Some((Self { numbers, count: used }, Self::onto(old, count)))
    }

    /// `None`, here and below, if some vertex has no new number.
    fn vertex(&self, vertex: u32) -> Option<u32> {
        self.numbers.get(vertex as usize).copied().filter(|&number| number != UNUSED)
    }

    pub(crate) fn simplex(&self, simplex: Simplex) -> Option<Simplex> {
        let vertices: smallvec::SmallVec<[u32; 4]> =
            simplex.vertices().iter().map(|&vertex| self.vertex(vertex)).collect::<Option<_>>()?;
        Some(Simplex::new(simplex.rank(), &vertices))
    }

    pub(crate) fn chain(&self, chain: &Chain<Simplex>) -> Option<Chain<Simplex>> {
        chain.iter().map(|(simplex, value)| Some((self.simplex(*simplex)?, value.clone()))).collect()
    }

    fn offsets(&self, offsets: &Offsets) -> Option<Offsets> {
        let mut rows = offsets.rows().to_vec();
        for vertex in rows.iter_mut().flat_map(|row| &mut row[..2]) {
            *vertex = self.vertex(*vertex as u32)? as i32;
        }
        Offsets::new(rows.into_flattened().into(), self.count)
    }

    /// The filtration of a subset of the data, with the numbers that its rows have in the whole, and with the
    /// coordinates of the `whole` if it has any.
    pub(crate) fn spread(self, part: &Filtration, whole: Option<&Points>) -> Filtration {
        let points = part.points.as_ref().zip(whole).map(|(own, whole)| Points {
            coordinates: whole.coordinates.clone(),
            elements: whole.elements.clone(),
            types: whole.types.clone(),
            offsets: own.offsets.as_ref().and_then(|offsets| self.offsets(offsets)),
            ..own.clone()
        });
        let spread = self.filtration(part).expect("each row that is kept has its number");
        Filtration { points, kept: Some(self.numbers.into()), ..spread }
    }

    /// A simplicial filtration under the new numbers. It keeps no labels or balls, and coordinates only where numbers
    /// are dropped.
    pub(crate) fn filtration(&self, filtration: &Filtration) -> Option<Filtration> {
        let table = |&Table { dim, ref words }: &Table| {
            let mut words = words.to_vec();
            for vertex in words.chunks_exact_mut(dim + 2).flat_map(|row| &mut row[1..]) {
                *vertex = self.vertex(*vertex)?;
            }
            Some(Table { dim, words: words.into() })
        };
        let kind = match &filtration.kind {
            ComplexKind::Flag(FlagCells { tables: [vertices, edges] }) => {
                ComplexKind::flag(table(vertices)?, table(edges)?)
            }
            ComplexKind::Listed(_) => {
                let tables = filtration.tables().iter().map(table).collect::<Option<_>>()?;
                ComplexKind::listed(tables, filtration.defers_chains())
            }
            ComplexKind::Cubical(_) => return None,
        };
        let kept: Vec<u32> = (0..self.numbers.len() as u32).filter(|&vertex| self.vertex(vertex).is_some()).collect();
        let points = match &filtration.points {
            Some(points) if kept.len() == self.count => {
                let offsets = points.offsets.as_ref().and_then(|offsets| self.offsets(offsets));
                Some(Points { offsets, ..points.among(&kept) })
            }
            _ => None,
        };
        let mut renamed = Filtration::new(kind, self.count, filtration.dim, filtration.values.to_vec());
        if let Some(lengths) = &filtration.lengths {
            // The edges keep their order.
            renamed.set_lengths(lengths.all().clone());
        }
        Some(Filtration { threshold: filtration.threshold, history: filtration.history.clone(), points, ..renamed })
    }
}
