//! What the targets share.

use std::sync::{Once, OnceLock};

use mincycle::cli::fuzz::{self, Flags, ImageFlags};

/// Keeps all work on the calling thread, so that an input always covers the same paths.
pub fn one_thread() {
    static START: Once = Once::new();
    START.call_once(|| rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().unwrap());
}

/// Reads the bytes as a builder would, under each set of flags.
pub fn data(bytes: &[u8], flags: &[&str]) {
    static PARSED: OnceLock<Vec<Flags>> = OnceLock::new();
    one_thread();
    for flags in PARSED.get_or_init(|| flags.iter().map(|flags| Flags::new(flags)).collect()) {
        fuzz::data(bytes, flags);
    }
}

/// Reads the bytes as `cube-build` would, under each set of flags.
pub fn image(bytes: &[u8], flags: &[&str]) {
    static PARSED: OnceLock<Vec<ImageFlags>> = OnceLock::new();
    one_thread();
    let parsed = PARSED.get_or_init(|| flags.iter().copied().map(ImageFlags::new).collect());
    parsed.iter().for_each(|flags| fuzz::image(bytes, flags));
}
