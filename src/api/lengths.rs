//! `--lengths`: a second source gives the edges of a filtration their lengths.

use super::source::Source;
use crate::builders::{Content, LengthTable, attach_lengths};
use crate::complex::{Filtration, Points};
use crate::error::{Error, Result};
use crate::input::{Dataset, Format, Given, LengthOptions, Matching, Reader};
use crate::words::{counted, name_of};

/// Gives a filtration the lengths in `source`. It was built from data of `data_format`, which `reader` has read.
pub(super) fn add_lengths(
    filtration: &mut Filtration,
    mut source: Source,
    options: &LengthOptions,
    reader: Reader,
    data_format: Format,
) -> Result<()> {
    let (given_labels, name) = (source.labels.take(), source.name_or("the lengths").to_owned());
    let add = |lengths: Given| {
        let Dataset { format, content, labels, .. } = reader.read_lengths(lengths, options, filtration, data_format)?;
        let has_rows = format != Format::Sparse || labels.is_none();
        let labels = given_labels.or(labels);
        if let (Some(labels), Some(count)) = (&labels, content.point_count())
            && labels.len() != count
        {
            let (points, labels) = (counted(count, "point"), counted(labels.len(), "label"));
            return Err(Error::data(format!("{points} cannot have {labels}")));
        }
        let matching = Matching::new(filtration, &content, labels.as_deref(), has_rows, reader.observer)?;
        if filtration.labels.is_none() {
            filtration.labels = labels.filter(|labels| labels.len() == filtration.vertex_count);
        }
        attach_lengths(filtration, &LengthTable::of(&content)?, |vertex| matching.row_of(vertex))?;
        if let Content::Points(points) = &content {
            lend_coordinates(points, &matching, filtration);
        }
        if let Some(stage) = filtration.history.last_mut() {
            stage.options.push(("lengths-format".to_owned(), name_of(&format)));
        }
        reader.observer.note(&summary(filtration, &matching));
        Ok(())
    };
    source.read_data(add).map_err(|error| error.in_file(name))
}

/// Points that give the lengths also serve the pictures of a filtration that has no coordinates.
fn lend_coordinates(points: &Points, matching: &Matching, filtration: &mut Filtration) {
    let rows: Option<Vec<u32>> = (0..filtration.vertex_count as u32).map(|vertex| matching.row_of(vertex)).collect();
    if let (None, Some(rows)) = (&filtration.points, rows) {
        filtration.points = Some(Points { measured: false, ..points.among(&rows) });
    }
}

/// Says how the lengths were matched, and counts the zeros, which may have been meant as missing.
fn summary(filtration: &Filtration, matching: &Matching) -> String {
    let lengths = filtration.lengths.as_ref().map_or(&[][..], |lengths| lengths.all());
    let by = if matches!(matching, Matching::ByRow) { "row" } else { "label" };
    let summary = format!("--lengths: matched {} by {by}", counted(lengths.len(), "edge"));
    match lengths.iter().filter(|&&length| length == 0.0).count() {
        0 => summary,
        zeros => format!("{summary}, {zeros} with the length 0"),
    }
}
