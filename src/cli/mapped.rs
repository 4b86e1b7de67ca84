//! Mapped input files, and what happens if another program writes over one that is in use.
//!
//! Reading past the new end raises SIGBUS, and other changes show at either end of the file, where a
//! stream has the checksum of all its sections. Both end the command with a message and status 1.

use std::fs::File;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use memmap2::Mmap;

use super::fatal;

/// Bytes at each end that are compared.
const END: usize = 4096;

#[derive(Clone)]
struct Mapped {
    name: String,
    map: Weak<Mmap>,
    ends: u64,
}

static MAPPED: Mutex<Vec<Mapped>> = Mutex::new(Vec::new());

fn in_use() -> Vec<(Mapped, Arc<Mmap>)> {
    let mut all = MAPPED.lock().unwrap_or_else(PoisonError::into_inner);
    all.retain(|file| file.map.strong_count() > 0);
    all.iter().filter_map(|file| Some((file.clone(), file.map.upgrade()?))).collect()
}

fn hash_of_ends(bytes: &[u8]) -> u64 {
    use xxhash_rust::xxh3::{xxh3_64, xxh3_64_with_seed};
    xxh3_64_with_seed(&bytes[..bytes.len().min(END)], xxh3_64(&bytes[bytes.len().saturating_sub(END)..]))
}

pub(super) fn map(file: &File, name: &str) -> Option<Arc<Mmap>> {
    // SAFETY: a memory map. It is read-only, and the commands replace files by renaming. A change by
    // another program is caught here before any result is final.
    let map = Arc::new(unsafe { Mmap::map(file) }.ok()?);
    let mapped = Mapped { name: name.to_owned(), map: Arc::downgrade(&map), ends: hash_of_ends(&map) };
    MAPPED.lock().unwrap_or_else(PoisonError::into_inner).push(mapped);
    Some(map)
}

/// Ends the command if a file in use has changed.
pub(super) fn confirm() {
    if let Some((file, _)) = in_use().iter().find(|(file, map)| hash_of_ends(map) != file.ends) {
        give_up(&file.name);
    }
}

fn give_up(name: &str) -> ! {
    fatal::give_up(format_args!(
        "{name}: the file was cut short or changed while in use; \
         run this again, and replace files with -o or mv, which leave their readers undisturbed"
    ))
}

/// The signal comes from a read of the map itself, during which this thread holds no lock. So the
/// handler may allocate and lock as any function does.
extern "C" fn on_bus_error(signal: libc::c_int, info: *mut libc::siginfo_t, _: *mut libc::c_void) {
    // SAFETY: FFI. Under SA_SIGINFO the system passes a valid structure, which for SIGBUS has an address.
    let address = unsafe { (*info).si_addr() }.cast_const().cast();
    match in_use().iter().find(|(_, map)| map.as_ptr_range().contains(&address)) {
        Some((file, _)) => give_up(&file.name),
        None => drop(signal_hook::low_level::emulate_default_handler(signal)),
    }
}

/// Catches the bus error or the panic to which a changed file may lead.
pub(super) fn guard() {
    // SAFETY: FFI. Zeros are a valid `sigaction`, and the handler has the type that SA_SIGINFO calls for.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        (action.sa_sigaction, action.sa_flags) = (on_bus_error as *const () as usize, libc::SA_SIGINFO);
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    }
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        confirm();
        usual(panic);
    }));
}
