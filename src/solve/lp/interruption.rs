//! Ends a run of HiGHS when the session is stopped, or its time is ended early.

use std::ffi::{c_char, c_int, c_void};

use highs::Model;
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use crate::observer::{is_out_of_time, is_stopped};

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
