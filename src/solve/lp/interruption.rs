//! Ends a run of HiGHS when the session is stopped, its time is ended early, or its memory runs out.

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};

use highs::{HighsStatus, Model, SolvedModel};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use crate::observer::{is_out_of_time, is_stopped};

thread_local! {
    static IS_SOLVING: Cell<bool> = const { Cell::new(false) };
}

/// Solves a model.
pub(super) fn run(model: Model) -> Result<SolvedModel, HighsStatus> {
    IS_SOLVING.set(true);
    let solved = model.try_solve();
    IS_SOLVING.set(false);
    solved
}

/// Whether HiGHS is solving on this thread. It then catches C++'s exception for a failed allocation, and returns an error.
pub fn highs_catches_bad_alloc() -> bool {
    IS_SOLVING.get()
}

/// HiGHS has one thread here, so it calls back on the thread that runs it.
pub(super) fn allow(model: &mut Model) {
    let occasions = [
        highs_sys::kHighsCallbackSimplexInterrupt,
        highs_sys::kHighsCallbackIpmInterrupt,
        highs_sys::kHighsCallbackMipInterrupt,
    ];
    // SAFETY: FFI, as the `highs` crate has no callbacks. The model is alive, and the callback needs no data.
    unsafe {
        highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(answer), std::ptr::null_mut());
        for occasion in occasions {
            highs_sys::Highs_startCallback(model.as_mut_ptr(), occasion);
        }
    }
}

extern "C" fn answer(
    _occasion: c_int,
    _message: *const c_char,
    _state: *const HighsCallbackDataOut,
    reply: *mut HighsCallbackDataIn,
    _data: *mut c_void,
) {
    // SAFETY: FFI. HiGHS passes null, or a structure that is ours to fill during the call.
    if let Some(reply) = unsafe { reply.as_mut() } {
        reply.user_interrupt = (is_stopped() || is_out_of_time()).into();
    }
}
