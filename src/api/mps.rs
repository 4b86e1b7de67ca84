//! Programs as MPS files, for a solver that runs later and in any order.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Once;

use super::disk;
use super::remarks::note_restatement;
use crate::error::{Error, Result};
use crate::external::each_listing;
use crate::external::mps::Mps;
use crate::observer::{Ambient, Observer};
use crate::options::{Heading, options};
use crate::program::{Basis, DEFAULT_MAX_LISTED, Lister, Programs};
use crate::solve::anchor_twins;

options! {
    /// The options of [`Programs::save_mps`] and [`Programs::each_mps`].
    pub struct MpsOptions {
        /// Multiply each file's costs by a power of two that brings them near 1, even if they are not far from it
        #[option(flag: "--rescale", heading: Heading::Export)]
        pub rescale: bool,
        /// Refuse to export a program of more than N simplices
        #[option(flag: "--max-listed", value_name: "N", heading: Heading::Export)]
        pub max_listed: usize = DEFAULT_MAX_LISTED,
    }
}

/// The program of one bar, ready to be written as MPS.
pub struct MpsFile<'a>(Mps<'a>);

impl MpsFile<'_> {
    /// The number of its bar.
    pub fn bar(&self) -> usize {
        self.0.listing.program.id
    }

    /// The name of its file, such as `bar-7.mps`. The solution belongs in `bar-7.sol`.
    pub fn name(&self) -> String {
        format!("bar-{}.mps", self.bar())
    }

    /// Writes the file's content.
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        Ok(self.0.write(out)?)
    }

    /// The folder for the files of an `item` of a batch, within the folder for all. That of a single run is the latter.
    pub fn folder_of(folder: &Path, item: Option<usize>) -> PathBuf {
        item.map_or(folder.to_owned(), |number| folder.join(format!("item-{number}")))
    }

    /// Makes the folder for such files, unless it is there.
    pub(crate) fn make_folder(folder: &Path) -> Result<()> {
        let cannot = |error| Error::from(error).in_attempt("make", folder.display());
        std::fs::create_dir_all(folder).map_err(cannot)
    }
}

impl Programs {
    /// Writes a file for each program into a folder, which is made if need be, as `lp-emit --mps` does.
    ///
    /// A shortest basis is no linear program, so its programs are restated as [`Basis::Persistent`].
    /// Bars that share an interval are solved here first, and the programs keep those solutions. So it is these very
    /// programs that [`solve`](crate::solve) must get with the other solver's `solutions`.
    pub fn save_mps(&mut self, folder: impl AsRef<Path>, options: &MpsOptions) -> Result<()> {
        let folder = folder.as_ref();
        MpsFile::make_folder(folder)?;
        self.each_mps(options, |file| disk::write(&folder.join(file.name()), |out| file.write(out)))
    }

    /// As [`Self::save_mps`], but gives each file to `visit`, from several threads at once.
    pub fn each_mps(&mut self, options: &MpsOptions, visit: impl Fn(&MpsFile) -> Result<()> + Sync) -> Result<()> {
        if self.formulation.basis == Basis::Shortest {
            self.restate_as_persistent();
            note_restatement();
        }
        let lister = Lister::new(self, options.max_listed);
        self.complete(false)?;
        lister.check_sizes(self)?;
        if let twins @ 1.. = anchor_twins(self, &Ambient)? {
            Ambient.note(&format!(
                "bars that share their interval ({twins}) were solved here first, so that any answers to their \
                 files form a basis; give lp-solve the programs from lp-emit --mps"
            ));
        }
        let remark = Once::new();
        each_listing(self, &lister, &Ambient, |listing| {
            let mps = Mps::new(listing);
            if !options.rescale && !mps.is_well_scaled() {
                let message = "costs this far from 1 defeat solvers' tolerances, so they are multiplied by the factor \
                               in each file's second line";
                remark.call_once(|| Ambient.note(message));
            }
            let mps = if options.rescale || !mps.is_well_scaled() { mps.rescaled() } else { mps };
            visit(&MpsFile(mps))
        })
    }

    /// How many files there are to write. Under triangle loss, a bar that never dies has none.
    pub fn mps_count(&self) -> usize {
        let dropped = self.twins_cut_by_number();
        self.bars.iter().filter(|&id| self.has_program(*id) && dropped.binary_search(id).is_err()).count()
    }
}
