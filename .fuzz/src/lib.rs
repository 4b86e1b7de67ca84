//! What the targets share.

use std::sync::{Once, OnceLock};

use mincycle::cli::fuzz::{self, Flags, ImageFlags};

/// Defines a target from a function of the input's bytes. Under cargo-fuzz, libFuzzer calls that function.
/// Otherwise the target is a plain program, which calls it on each file that it is given.
#[macro_export]
macro_rules! target {
    (|$bytes:ident: &[u8]| $body:expr) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|$bytes: &[u8]| {
            $body;
        });

        #[cfg(not(fuzzing))]
        fn main() {
            $crate::replay(|$bytes: &[u8]| $body);
        }
    };
}

/// Calls `target` on each file that the command line names. The name is printed first, so that a panic shows its input.
pub fn replay(target: impl Fn(&[u8])) {
    for path in std::env::args().skip(1) {
        eprintln!("{path}");
        target(&std::fs::read(&path).expect("the arguments are files"));
    }
}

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
