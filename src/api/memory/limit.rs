//! The limits on a process's memory, and what a user is told of them.

use std::fmt;

use super::groups::Group;
use crate::error::Error;

/// What a user can do when memory runs out.
pub const REMEDY: &str = "allow more memory, or ask for less: fewer --threads, a lower --threshold or --dim when \
                          building, or fewer bars at a time with --top or --shard";

/// A limit, in bytes. It displays as the cause of an error, and takes no memory to do so.
#[derive(Clone, Copy)]
pub enum Limit {
    Machine(usize),
    Group(usize),
    /// With the option of `ulimit` that sets it.
    AddressSpace(usize, &'static str),
}

impl Limit {
    /// The limit behind an allocation that the system has refused.
    pub fn of_refusal() -> Self {
        address_space().unwrap_or_else(|| Self::Machine(machine()))
    }

    pub(super) fn bytes(self) -> usize {
        let (Self::Machine(bytes) | Self::Group(bytes) | Self::AddressSpace(bytes, _)) = self;
        bytes
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let gigabytes = self.bytes() as f64 / 1e9;
        match self {
            Self::Machine(_) => write!(f, "out of memory: the machine has {gigabytes:.2} GB"),
            Self::Group(_) => write!(f, "out of memory: the job or container (its cgroup) may use {gigabytes:.2} GB"),
            Self::AddressSpace(_, option) => write!(f, "out of memory: ulimit {option} allows {gigabytes:.2} GB"),
        }
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Self::out_of_memory(limit).remedy(REMEDY)
    }
}

/// The lesser of `ulimit -v` and `ulimit -d`, if either is set.
pub(crate) fn address_space() -> Option<Limit> {
    let of = |(resource, option)| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: FFI. `getrlimit` only fills the structure that it is given.
        unsafe { libc::getrlimit(resource, &mut limit) };
        if limit.rlim_cur == libc::RLIM_INFINITY {
            return None;
        }
        Some(Limit::AddressSpace(limit.rlim_cur.try_into().ok()?, option))
    };
    [(libc::RLIMIT_AS, "-v"), (libc::RLIMIT_DATA, "-d")].into_iter().filter_map(of).min_by_key(|limit| limit.bytes())
}

pub(super) fn machine() -> usize {
    // SAFETY: FFI. `sysconf` takes an integer.
    let sizes = unsafe { [libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)] };
    match sizes.map(usize::try_from) {
        [Ok(pages), Ok(page_size)] => pages.saturating_mul(page_size),
        _ => usize::MAX,
    }
}

/// The least of the machine's memory, the limits of the process's control groups and the address space allowed, in bytes.
pub(in crate::api) fn available() -> usize {
    let groups = Group::own().into_iter().map(|group| group.limit);
    groups.chain(address_space().map(Limit::bytes)).fold(machine(), usize::min)
}

/// The most memory that the process has held so far, in bytes.
pub(in crate::api) fn peak() -> usize {
    // SAFETY: FFI. Zeros are a valid `rusage`, and `getrusage` only fills it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    usize::try_from(usage.ru_maxrss).unwrap_or(0) * unit
}
