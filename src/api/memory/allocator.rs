//! mimalloc, with a say in what happens when it fails, and the same for the allocator of HiGHS.

use std::alloc::{GlobalAlloc, Layout};
use std::ffi::{c_int, c_long};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use mimalloc::MiMalloc;

use super::limit::address_space;

/// From `mi_option_t` in `mimalloc.h`, which keeps its numbers. Both options are in KiB.
const ARENA_RESERVE: c_int = 23;
const ARENA_MAX_OBJECT_SIZE: c_int = 45;

// SAFETY: FFI. These take only integers, or a function that is valid for ever.
unsafe extern "C" {
    safe fn mi_option_set(option: c_int, value: c_long);
    safe fn mi_collect(force: bool);
    /// `std::set_new_handler` of C++.
    #[link_name = "_ZSt15set_new_handlerPFvvE"]
    safe fn set_new_handler(handler: extern "C-unwind" fn()) -> Option<extern "C-unwind" fn()>;
}

/// The global allocator of the commands and of the Python module. Neither function may unwind.
pub struct Allocator {
    /// Whether a block of this many bytes may be had. As a rule, small ones are not asked about.
    pub admits: fn(usize) -> bool,
    /// Is told the size of a block that could not be had, and tells whether to try again.
    pub retries: fn(usize) -> bool,
}

impl Allocator {
    /// The least block that is not small.
    pub const LARGE: usize = 1 << 16;

    /// Says whether [`Self::admits`] is asked about small blocks too, which is slow.
    pub fn ask_about_small_blocks(asks: bool) {
        LEAST_ASKED.store(if asks { 1 } else { Self::LARGE }, Relaxed);
    }

    /// `growth` is what the block adds to the memory in use.
    #[inline(always)]
    fn block(&self, growth: usize, allocate: impl Fn() -> *mut u8) -> *mut u8 {
        let least = LEAST_ASKED.load(Relaxed);
        if growth >= least {
            if least == 0 {
                fit_to_address_space();
            }
            if !(self.admits)(growth) {
                return std::ptr::null_mut();
            }
        }
        loop {
            let block = allocate();
            if !block.is_null() || !(self.retries)(growth) {
                return block;
            }
        }
    }
}

// SAFETY: FFI. Each block is mimalloc's, for the layout that the caller gives, or is null.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        self.block(layout.size(), || unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        self.block(layout.size(), || unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        self.block(size.saturating_sub(layout.size()), || unsafe { MiMalloc.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

/// The least block that [`Allocator::admits`] is asked about. It is 0 until the first block.
static LEAST_ASKED: AtomicUsize = AtomicUsize::new(0);

/// mimalloc takes address space a gigabyte at a time and never returns it, and glibc takes 64 MB for each thread. That
/// costs nothing unless the space is limited. Then both are told to take less, before the first block is asked for.
#[cold]
fn fit_to_address_space() {
    Allocator::ask_about_small_blocks(false);
    let Some(limit) = address_space() else { return };
    let kibibytes = (limit.bytes() / 32).min(1 << 30) >> 10;
    mi_option_set(ARENA_RESERVE, kibibytes as c_long);
    mi_option_set(ARENA_MAX_OBJECT_SIZE, kibibytes as c_long);
    #[cfg(target_env = "gnu")]
    // SAFETY: FFI. It takes two integers.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, (limit.bytes() >> 30).clamp(1, 1024) as c_int)
    };
}

/// Gives the system back the memory that has been freed, which mimalloc otherwise keeps for a while.
pub fn return_freed_memory() {
    mi_collect(true);
}

/// Has C++ call `handler` when it cannot allocate. If that returns, it tries again.
pub fn on_failure_in_highs(handler: extern "C-unwind" fn()) {
    // mimalloc has a weak `std::get_new_handler` that knows no handler. A shared C++ library must not see that one.
    #[cfg(target_os = "linux")]
    // SAFETY: FFI. These tell the linker something, and are no instructions.
    unsafe {
        std::arch::asm!(".weak _ZSt15get_new_handlerv", ".hidden _ZSt15get_new_handlerv")
    };
    set_new_handler(handler);
}
