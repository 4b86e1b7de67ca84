//! What a user may say about an image's file.

use crate::error::{Error, Result};
use crate::input::options::{DataOptions, Header, Missing, encoding};
use crate::input::signature::ImageFormat;
use crate::input::text::Decimal;
use crate::options::{Heading, options};
use crate::words::choices;

choices! {
    /// What the opacity of a picture means.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Opacity {
        /// Nothing
        Ignore = "ignore",
        /// A pixel that is wholly transparent never enters
        Mask = "mask",
    }
}

options! {
    /// How `cube-build` reads an image's file.
    pub struct ImageOptions {
        /// What the input is
        #[option(flag: "--format")]
        pub format: ImageFormat,
        /// Read only this channel, from 0: of a colour image, a hyperstack, or an array's last axis
        #[option(flag: "--channel", value_name: "N")]
        pub channel: Option<usize>,
        /// What a picture's opacity means, where it varies
        #[option(flag: "--opacity", value_name: "MEANING")]
        pub opacity: Option<Opacity>,
        /// Read this image, from 0, of a TIFF file that holds several
        #[option(flag: "--series", value_name: "N")]
        pub series: Option<usize>,
        /// Stack the pages of a TIFF file as they are stored, whatever its description says
        #[option(flag: "--raw-pages")]
        pub raw_pages: bool,
        /// What NaN or an empty cell means: with inf, the pixel never enters
        #[option(flag: "--missing", value_name: "MEANING")]
        pub missing: Option<Missing>,
        /// Read only these columns of a table, by name or by number from 1, as in pressure or 2-40
        #[option(flag: "--columns", value_name: "LIST", heading: Heading::Text)]
        pub columns: Vec<String>,
        /// Whether the first row of a table is a header
        #[option(flag: "--header", heading: Heading::Text, recorded: false)]
        pub header: Header,
        /// The decimal mark (default: the one that the file shows)
        #[option(flag: "--decimal", value_name: "MARK", heading: Heading::Text, recorded: false)]
        pub decimal: Option<Decimal>,
        /// Do not read the first N lines
        #[option(flag: "--skip-lines", value_name: "N", heading: Heading::Text)]
        pub skip_lines: usize,
        /// The encoding of a file with no byte-order mark, such as shift_jis
        #[option(flag: "--encoding", value_name: "NAME", heading: Heading::Text, rule: encoding, recorded: false)]
        pub encoding: Option<String>,
    }
}

impl ImageOptions {
    /// The options under which the reader of tables reads an image.
    pub(super) fn for_text(&self) -> DataOptions {
        let Self { header, decimal, skip_lines, .. } = *self;
        let (columns, encoding) = (self.columns.clone(), self.encoding.clone());
        DataOptions { columns, header, decimal, skip_lines, encoding, ..DataOptions::default() }
    }

    /// Fails if an option was given that the format cannot obey.
    pub(super) fn admit_format(&self, format: ImageFormat) -> Result<()> {
        let is_table = matches!(format, ImageFormat::Table | ImageFormat::Slices);
        let idle = if !self.columns.is_empty() && !is_table {
            "--columns"
        } else if self.skip_lines > 0 && !is_table && format != ImageFormat::Perseus {
            "--skip-lines"
        } else if self.series.is_some() && format != ImageFormat::Tiff {
            "--series"
        } else if self.raw_pages && format != ImageFormat::Tiff {
            "--raw-pages"
        } else {
            return Ok(());
        };
        Err(Error::usage(format!("{idle} does not apply to {}", format.noun())).remedy("leave it out"))
    }
}
