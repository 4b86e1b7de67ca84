//! The barcode of a filtration.

use crate::complex::Filtration;
use crate::error::Result;
use crate::observer::Ambient;
use crate::persistence::Barcode;

/// The options of [`persist`]. There are none yet.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct PersistOptions {}

/// Computes the barcode over the rationals, as `persist` does.
pub fn persist(filtration: Filtration, _options: &PersistOptions) -> Result<Barcode> {
    crate::persistence::persist(filtration, &Ambient)
}
