//! The volume within a void of points in space, and the part of that which the balls leave free.

use rayon::prelude::*;

use super::packing::Packing;
use super::solid::{Positions, Solid};
use crate::complex::{Chain, Complex, Filtration, Simplex};
use crate::error::Result;

/// Cones that overlap more than this would need too many rays, so the cells within their surface are found instead.
const MOST_OVERLAP: f64 = 8.0;

/// Two sums for one volume agree to this share.
const SAME_VOLUME: f64 = 1e-6;

/// A cycle of dimension 2.
pub(crate) struct Void<'a> {
    pub surface: &'a Chain,
    /// A chain that it bounds, or an empty one.
    pub volume: &'a Chain,
    /// The cell that fills it, if one does.
    pub death: Option<Simplex>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct VoidSize {
    /// The volume within the surface. `None` if that has no inside, or if the points are not in space.
    pub enclosed: Option<f64>,
    /// The part of it in which the probe can have its centre. `None` also without a [`Packing`].
    pub free: Option<f64>,
}

/// Measures voids of a filtration, for a probe of this radius. `packing` is that of the filtration, if it has one.
pub(crate) fn measure_voids(
    filtration: &Filtration,
    packing: Option<&Packing>,
    voids: &[Void],
    probe: f64,
) -> Result<Vec<VoidSize>> {
    let Some(points) = filtration.points.as_ref().filter(|points| points.measured && points.columns == 3) else {
        return Ok(vec![VoidSize::default(); voids.len()]);
    };
    let gauge = VoidGauge { positions: Positions::new(points), packing, probe };
    let mut sizes: Vec<VoidSize> = voids.par_iter().map(|void| gauge.measure(void)).collect();
    // A few surfaces tell too little by themselves. Only for those is the complex indexed.
    let seed = |void: &Void, size: &VoidSize| if packing.is_some() && size.free.is_none() { void.death } else { None };
    let seeds: Vec<Option<Simplex>> = voids.iter().zip(&sizes).map(|(void, size)| seed(void, size)).collect();
    let Some(last) = seeds.iter().flatten().max() else { return Ok(sizes) };
    let complex = Complex::up_to(filtration, last.rank())?;
    (voids, seeds, &mut sizes).into_par_iter().for_each(|(void, seed, size)| {
        if let Some(seed) = seed
            && complex.contains(seed)
            && let Some(solid) = Solid::flooded(void.surface, seed, &complex, gauge.positions)
            && size.enclosed.is_none_or(|enclosed| (solid.volume() - enclosed).abs() <= SAME_VOLUME * enclosed)
        {
            *size = gauge.size_of(&solid);
        }
    });
    Ok(sizes)
}

struct VoidGauge<'a, 'f> {
    positions: Positions<'a>,
    packing: Option<&'a Packing<'f>>,
    probe: f64,
}

impl VoidGauge<'_, '_> {
    /// The cells of an alpha complex do not overlap, so there a volume is the inside. Elsewhere only the surface tells.
    fn measure(&self, void: &Void) -> VoidSize {
        if void.surface.is_empty() {
            return VoidSize::default();
        }
        if self.packing.is_some() && !void.volume.is_empty() {
            let cells = void.volume.iter().map(|(cell, coefficient)| (*cell, coefficient.to_f64()));
            return self.size_of(&Solid::of_cells(cells, self.positions));
        }
        Solid::within(void.surface, self.positions).map_or(VoidSize::default(), |solid| self.size_of(&solid))
    }

    fn size_of(&self, solid: &Solid) -> VoidSize {
        let enclosed = solid.volume();
        if !enclosed.is_finite() {
            return VoidSize::default();
        }
        let free = match self.packing {
            Some(packing) if enclosed == 0.0 || packing.is_all_free(self.probe) => Some(enclosed),
            Some(packing) if solid.overlap() <= MOST_OVERLAP => Some(enclosed * packing.free_share(solid, self.probe)),
            _ => None,
        };
        VoidSize { enclosed: Some(enclosed), free }
    }
}
