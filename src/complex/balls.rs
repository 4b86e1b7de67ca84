//! The balls of an alpha complex.

/// What an alpha filtration knows beyond its simplices and its points, which are the centres of its balls.
#[derive(Clone)]
pub(crate) struct Balls {
    /// A radius for each point, or nothing if all are 0.
    radii: Vec<f64>,
    /// Whether the filtration's values are the signed roots of squared radii, as under `--values radius`.
    pub values_are_roots: bool,
}

impl Balls {
    /// `radii` has one for each point, or is empty if all are 0.
    pub(crate) fn new(radii: Vec<f64>, values_are_roots: bool) -> Self {
        let are_points = radii.iter().all(|&radius| radius == 0.0);
        Self { radii: if are_points { Vec::new() } else { radii }, values_are_roots }
    }

    /// Empty if all are 0.
    pub(crate) fn radii(&self) -> &[f64] {
        &self.radii
    }

    pub(crate) fn radius(&self, point: u32) -> f64 {
        self.radii.get(point as usize).copied().unwrap_or(0.0)
    }

    /// A value of the filtration as a squared radius, which may be negative.
    pub(crate) fn squared(&self, value: f64) -> f64 {
        if self.values_are_roots { value * value.abs() } else { value }
    }
}
