//! The one function of Rust's standard library that the module needs and that is not yet stable. `build.rs` compiles this.
//!
//! With no hook, a failed allocation aborts the process, and so the interpreter. The hook may unwind instead.

#![feature(alloc_error_hook)]

/// Has `hook` called when an allocation fails.
pub fn set(hook: fn(std::alloc::Layout)) {
    std::alloc::set_alloc_error_hook(hook);
}
