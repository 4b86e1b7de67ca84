//! A command that runs out of memory ends with an error and a remedy, and leaves no unfinished file.

use super::fatal::give_up;
use crate::api::memory::{Allocator, Limit, Lookout, REMEDY, on_failure_in_highs};

/// The global allocator of every command.
pub const ALLOCATOR: Allocator = Allocator { admits: |_| true, retries: |_| end_at(Limit::of_refusal()) };

fn end_at(limit: Limit) -> ! {
    give_up(format_args!("{limit}; {REMEDY}"))
}

extern "C-unwind" fn end_in_highs() {
    end_at(Limit::of_refusal())
}

/// Covers the two ways of running out that the allocator does not see: in HiGHS, and being killed.
pub(super) fn guard() {
    on_failure_in_highs(end_in_highs);
    let keep_watch = || {
        let (mut lookout, mut pause) = (Lookout::default(), Lookout::FIRST_PAUSE);
        loop {
            std::thread::sleep(pause);
            pause = lookout.look().unwrap_or_else(|limit| end_at(limit));
        }
    };
    // Where no thread can be started, `--threads 1` must still work.
    drop(std::thread::Builder::new().stack_size(1 << 18).spawn(keep_watch));
}
