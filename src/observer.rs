//! How computations report to a person without doing I/O themselves.

/// Receives progress and remarks. Every method does nothing by default.
pub(crate) trait Observer: Sync {
    /// Starts a phase of `total` steps, ending the one before it.
    fn begin(&self, _phase: &str, _total: usize) {}

    /// Counts `steps` of the current phase as done.
    fn advance(&self, _steps: usize) {}

    /// The best cost and bound so far of a bar that takes long.
    fn working_on(&self, _bar: usize, _cost: f64, _bound: f64) {}

    /// Something worth knowing, such as the format that was guessed.
    fn note(&self, _message: &str) {}

    /// The reason for a guess, for those who ask.
    fn explain(&self, _message: &str) {}

    /// Something that makes the result less than what was asked for.
    fn warn(&self, _message: &str) {}
}

/// The observer of library calls.
pub(crate) struct Silent;

impl Observer for Silent {}
