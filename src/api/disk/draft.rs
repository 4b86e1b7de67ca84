//! Files that appear whole or not at all.

use std::fs::{self, File, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

/// The drafts that exist.
static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A path, and then what each symbolic link points to, whether or not that exists. Linux too stops at 40.
pub(super) fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(41)
}

/// Removes every draft, as the process is about to end. No other is begun while the result lives.
pub(crate) fn remove_drafts() -> impl Sized {
    // This very thread may have run out of memory while it held the list, so it does not wait for ever.
    for _ in 0..1000 {
        if let Ok(paths) = PATHS.try_lock() {
            paths.iter().for_each(|path| drop(fs::remove_file(path)));
            return Some(paths);
        }
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    None
}

/// A temporary file that becomes its target when published, and otherwise disappears.
pub(super) struct Draft {
    pub file: NamedTempFile,
    target: PathBuf,
    _listing: Listing,
}

impl Draft {
    pub(super) fn beside(path: &Path) -> io::Result<Self> {
        let target = std::path::absolute(links(path).last().unwrap_or_default())?;
        if target.is_symlink() {
            return Err(io::Error::from_raw_os_error(libc::ELOOP));
        }
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        // Renaming would pass over the file's own permissions.
        let is_denied = || {
            File::options()
                .append(true)
                .open(&target)
                .is_err_and(|error| error.kind() == io::ErrorKind::PermissionDenied)
        };
        if old.as_ref().is_some_and(|old| old.permissions().readonly() || is_denied()) {
            return Err(io::Error::new(
                io::ErrorKind::PermissionDenied,
                "the file is read-only; remove it, or choose another name",
            ));
        }
        let mut builder = tempfile::Builder::new();
        builder.prefix(".mincycle-").permissions(Permissions::from_mode(0o666));
        let mut paths = listed();
        // The temporary name would only confuse the message.
        let file = builder.tempfile_in(target.parent().unwrap_or(&target)).map_err(|error| error.kind())?;
        paths.push(file.path().to_owned());
        drop(paths);
        let draft = Self { _listing: Listing(file.path().to_owned()), file, target };
        if let Some(old) = old {
            draft.file.as_file().set_permissions(old.permissions())?;
        }
        Ok(draft)
    }

    pub(super) fn publish(self) -> io::Result<()> {
        self.file.persist(&self.target).map(drop).map_err(|error| error.error)
    }
}

/// Takes a path off the list of drafts when dropped.
struct Listing(PathBuf);

impl Drop for Listing {
    fn drop(&mut self) {
        listed().retain(|path| *path != self.0);
    }
}

fn listed() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}
