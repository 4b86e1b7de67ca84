//! Work that runs out of memory unwinds, which frees what it held, and its caller gets a `MemoryError`.
//!
//! A large block that cannot be had unwinds at once. A small one may be wanted where unwinding would abort, so it is served
//! from a reserve, and the work is stopped at its next report.

extern crate alloc_hook;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use mincycle::memory::{self, Allocator, Limit};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator { admits, retries };

/// A block of this size is refused if filling it would get the process killed.
const HUGE: usize = 16 << 20;

/// A thread whose session has run out of memory may take this much more before it is refused. So work that makes no report
/// for a while ends all the same, and the few small blocks of rayon and of an error are served.
const ALLOWANCE: usize = 2 << 20;

thread_local! {
    static TAKEN: Cell<usize> = const { Cell::new(0) };
}

/// Address space that is never touched, in pieces.
static RESERVE: Mutex<[Option<memory::Piece>; 4]> = Mutex::new([const { None }; 4]);
const PIECE: usize = 8 << 20;

/// What a failed allocation unwinds with. Work in a session reports the limit instead.
const SHORTAGE: &str = "out of memory; allow more memory, or use less data";

// SAFETY: FFI. It takes nothing, and throws.
unsafe extern "C-unwind" {
    /// `std::__throw_bad_alloc` of C++.
    #[link_name = "_ZSt17__throw_bad_allocv"]
    safe fn throw_bad_alloc() -> !;
}

pub(crate) fn install() {
    alloc_hook::set(|_| resume_unwind(Box::new(SHORTAGE)));
    memory::on_failure_in_highs(fail_in_highs);
}

fn reserve() -> MutexGuard<'static, [Option<memory::Piece>; 4]> {
    RESERVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets aside what is missing of the reserve, as far as that can be had.
pub(crate) fn fill_reserve() {
    reserve().iter_mut().filter(|piece| piece.is_none()).for_each(|piece| *piece = memory::Piece::map_anon(PIECE).ok());
}

/// Gives up a piece of the reserve, and tells whether there was one. The last is kept for unwinding, which allocates too.
fn draw_on_reserve() -> bool {
    let kept = usize::from(!std::thread::panicking());
    reserve()[kept..].iter_mut().rev().find_map(Option::take).is_some()
}

/// Leaves the interpreter all the memory that work has freed.
pub(crate) fn recover() {
    Allocator::ask_about_small_blocks(false);
    reserve().fill_with(|| None);
    memory::return_freed_memory();
}

fn admits(bytes: usize) -> bool {
    if std::thread::panicking() {
        return true;
    }
    if bytes >= HUGE
        && let Err(limit) = memory::room_for(bytes)
    {
        memory::run_out_of_memory(limit);
        return false;
    }
    if !memory::is_out_of_memory() {
        return true;
    }
    let taken = TAKEN.get().saturating_add(bytes);
    TAKEN.set(if taken < ALLOWANCE { taken } else { 0 });
    taken < ALLOWANCE
}

fn retries(bytes: usize) -> bool {
    let is_unwinding = std::thread::panicking();
    let is_relieved = (bytes < Allocator::LARGE || is_unwinding) && draw_on_reserve();
    memory::run_out_of_memory(Limit::of_refusal());
    if is_unwinding && !is_relieved {
        wait_for_other_threads();
    }
    is_relieved || is_unwinding
}

/// While HiGHS solves, it catches its own exception and returns an error. At other times one would abort.
extern "C-unwind" fn fail_in_highs() {
    memory::run_out_of_memory(Limit::of_refusal());
    if memory::highs_catches_bad_alloc() {
        throw_bad_alloc();
    }
    if !draw_on_reserve() {
        wait_for_other_threads();
    }
}

/// They free their memory as they unwind, and the caller goes on without a thread that is still waiting.
fn wait_for_other_threads() {
    std::thread::sleep(Duration::from_millis(20));
}

/// Does work that takes much memory on the interpreter's own thread.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        if panic.downcast_ref() != Some(&SHORTAGE) {
            resume_unwind(panic);
        }
        recover();
        PyMemoryError::new_err(SHORTAGE)
    })
}
