//! The control groups that limit a process's memory, as Slurm, systemd and containers make them.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The names of a group's files in one version of the interface.
struct Files {
    /// The limit and the use of memory, and then of swap.
    memory: [&'static str; 2],
    swap: [&'static str; 2],
    /// Whether the figures for swap count the memory too.
    is_swap_a_sum: bool,
    /// The lines of `memory.stat` for the use that the system can take back, as it only caches files.
    caches: &'static [&'static str],
}

const VERSION_1: Files = Files {
    memory: ["memory.limit_in_bytes", "memory.usage_in_bytes"],
    swap: ["memory.memsw.limit_in_bytes", "memory.memsw.usage_in_bytes"],
    is_swap_a_sum: true,
    caches: &["total_active_file", "total_inactive_file"],
};

const VERSION_2: Files = Files {
    memory: ["memory.max", "memory.current"],
    swap: ["memory.swap.max", "memory.swap.current"],
    is_swap_a_sum: false,
    caches: &["active_file", "inactive_file", "slab_reclaimable"],
};

pub(super) struct Group {
    folder: PathBuf,
    files: &'static Files,
    /// In bytes.
    pub limit: usize,
}

impl Group {
    /// Those of this process.
    pub(super) fn own() -> Vec<Self> {
        let groups = read_to_string("/proc/self/cgroup").unwrap_or_else(|_| "0::/".to_owned());
        Self::listed(&groups, Path::new("/sys/fs/cgroup"))
    }

    /// The groups that have a limit, from each of the process's up to the root. `groups` has a line
    /// `id:controllers:path` for each hierarchy, with no controllers for version 2. In a container the
    /// path may be the host's, of which only the root is there.
    fn listed(groups: &str, mounts: &Path) -> Vec<Self> {
        let mut found = Vec::new();
        for (controllers, path) in groups.lines().filter_map(|line| line.split_once(':')?.1.split_once(':')) {
            let (root, files) = match controllers {
                "" => (mounts.to_owned(), &VERSION_2),
                _ if controllers.split(',').any(|name| name == "memory") => (mounts.join(controllers), &VERSION_1),
                _ => continue,
            };
            for folder in Path::new(path.trim_start_matches('/')).ancestors().map(|group| root.join(group)) {
                found.extend(number(&folder.join(files.memory[0])).map(|limit| Self { folder, files, limit }));
            }
        }
        found
    }

    /// What its processes can still take before one of them is killed, if the machine has this much swap free.
    pub(super) fn room(&self, free_swap: usize) -> Option<usize> {
        let unused = |[limit, used]: [&str; 2]| {
            Some(number(&self.folder.join(limit))?.saturating_sub(number(&self.folder.join(used))?))
        };
        let (memory, swap) = (unused(self.files.memory)?, unused(self.files.swap).unwrap_or(usize::MAX));
        let swap = if self.files.is_swap_a_sum { swap.saturating_sub(memory) } else { swap };
        let caches = sum_of(&read_to_string(self.folder.join("memory.stat")).ok()?, self.files.caches)?;
        Some(memory.saturating_add(caches).saturating_add(swap.min(free_swap)))
    }
}

fn number(path: &Path) -> Option<usize> {
    read_to_string(path).ok()?.trim().parse().ok()
}

/// The sum of the numbers that follow these names at the starts of lines, if there are any.
pub(super) fn sum_of(text: &str, names: &[&str]) -> Option<usize> {
    let value = |line: &str| {
        let mut words = line.split_whitespace();
        if names.contains(&words.next()?) { words.next()?.parse::<usize>().ok() } else { None }
    };
    text.lines().filter_map(value).reduce(usize::saturating_add)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mounts(files: &[(&str, &str)]) -> tempfile::TempDir {
        let mounts = tempfile::tempdir().unwrap();
        for (file, text) in files {
            let path = mounts.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        mounts
    }

    #[test]
    fn the_limit_is_the_least_along_the_own_group() {
        let mounts = mounts(&[
            ("memory.max", "9000"),
            ("slurm/memory.max", "max"),
            ("slurm/job_7/memory.max", "4000\n"),
            ("slurm/job_7/step_0/memory.max", "5000"),
            ("slurm/job_8/memory.max", "10"),
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
            ("memory/batch/memory.limit_in_bytes", "3000"),
        ]);
        for (groups, limit) in [
            ("0::/slurm/job_7/step_0\n", Some(4000)),
            ("0::/elsewhere/on/the/host\n", Some(9000)),
            ("5:cpu,cpuacct:/slurm/job_8\n4:memory:/batch/task\n0::/\n", Some(3000)),
            ("1:name=systemd:/\n", None),
        ] {
            assert_eq!(Group::listed(groups, mounts.path()).iter().map(|group| group.limit).min(), limit, "{groups}");
        }
    }

    #[test]
    fn cached_files_and_swap_count_as_room() {
        let mounts = mounts(&[
            ("job/memory.max", "4000\n"),
            ("job/memory.current", "3900\n"),
            ("job/memory.stat", "anon 3000\nfile 900\nshmem 200\ninactive_file 500\nactive_file 200\n"),
            ("job/memory.swap.max", "50\n"),
            ("job/memory.swap.current", "20\n"),
            ("memory/job/memory.limit_in_bytes", "4000\n"),
            ("memory/job/memory.usage_in_bytes", "3900\n"),
            ("memory/job/memory.stat", "inactive_file 1\ntotal_inactive_file 500\ntotal_active_file 200\n"),
            ("memory/job/memory.memsw.limit_in_bytes", "4050\n"),
            ("memory/job/memory.memsw.usage_in_bytes", "3920\n"),
        ]);
        for groups in ["0::/job", "4:memory:/job"] {
            let group = &Group::listed(groups, mounts.path())[0];
            assert_eq!([0, 10, 1000].map(|free_swap| group.room(free_swap)), [800, 810, 830].map(Some), "{groups}");
        }
    }
}
