//! How much memory this process can hope for, and how much it has taken.

use std::fs::read_to_string;
use std::path::Path;

/// The least of the machine's memory, the limits of the process's control groups and the address space allowed, in bytes.
pub(super) fn available() -> usize {
    let mut address_space = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
    // SAFETY: FFI. `sysconf` takes an integer, and `getrlimit` only fills the structure it is given.
    let sizes = unsafe {
        libc::getrlimit(libc::RLIMIT_AS, &mut address_space);
        [libc::sysconf(libc::_SC_PHYS_PAGES), libc::sysconf(libc::_SC_PAGESIZE)]
    };
    let machine = match sizes.map(usize::try_from) {
        [Ok(pages), Ok(page_size)] => pages.checked_mul(page_size),
        _ => None,
    };
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_else(|_| "0::/".to_owned());
    let container = least_limit(&groups, Path::new("/sys/fs/cgroup"));
    [machine, container, address_space.rlim_cur.try_into().ok()].into_iter().flatten().min().unwrap_or(usize::MAX)
}

/// The most memory that the process has held so far, in bytes.
pub(super) fn peak() -> usize {
    // SAFETY: FFI. Zeros are a valid `rusage`, and `getrusage` only fills it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    let unit = if cfg!(target_os = "macos") { 1 } else { 1024 };
    usize::try_from(usage.ru_maxrss).unwrap_or(0) * unit
}

/// The least limit from each of the process's groups up to the root. `groups` has a line
/// `id:controllers:path` for each hierarchy, with no controllers for version 2. In a container the
/// path may be the host's, of which only the root is there.
fn least_limit(groups: &str, mounts: &Path) -> Option<usize> {
    let of_group = |line: &str| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (mounts.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (mounts.join(controllers), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let limit = |group: &Path| read_to_string(root.join(group).join(file)).ok()?.trim().parse().ok();
        Path::new(path.trim_start_matches('/')).ancestors().filter_map(limit).min()
    };
    groups.lines().filter_map(of_group).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_the_least_along_the_own_group() {
        let mounts = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("memory.max", "9000"),
            ("slurm/memory.max", "max"),
            ("slurm/job_7/memory.max", "4000\n"),
            ("slurm/job_7/step_0/memory.max", "5000"),
            ("slurm/job_8/memory.max", "10"),
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/batch/memory.limit_in_bytes", "3000"),
        ] {
            let path = mounts.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, limit).unwrap();
        }
        for (groups, limit) in [
            ("0::/slurm/job_7/step_0\n", Some(4000)),
            ("0::/elsewhere/on/the/host\n", Some(9000)),
            ("5:cpu,cpuacct:/slurm/job_8\n4:memory:/batch/task\n0::/\n", Some(3000)),
            ("1:name=systemd:/\n", None),
        ] {
            assert_eq!(least_limit(groups, mounts.path()), limit, "{groups}");
        }
    }
}
