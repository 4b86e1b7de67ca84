//! Which point of the lengths each vertex is: the one with its label, or else the one in its row.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::builders::Content;
use crate::complex::Filtration;
use crate::error::{Error, Result};
use crate::input::text::{one_spelling, quote};
use crate::observer::Observer;
use crate::words::counted;

pub(crate) enum Matching {
    ByRow,
    /// For each vertex, the row of the lengths that has its label, if one has.
    ByLabel(Vec<Option<u32>>),
}

/// Whether the labels are just 0, 1, 2, …, as pandas and networkx name points that were given no names.
pub(super) fn count_the_rows(labels: &[String]) -> bool {
    labels.iter().enumerate().all(|(row, label)| label.parse() == Ok(row))
}

/// The place of each label, and the first label that comes twice.
fn places(labels: &[String]) -> (FxHashMap<Cow<'_, str>, u32>, Option<&str>) {
    let (mut places, mut repeated) = (FxHashMap::default(), None);
    for (place, label) in (0..).zip(labels) {
        if places.insert(one_spelling(label), place).is_some() {
            repeated.get_or_insert(label.as_str());
        }
    }
    (places, repeated)
}

impl Matching {
    /// Matches the `content` of the lengths, whose points may have `labels`. Unless it `has_rows`, the order of its
    /// points means nothing, as in a list of edges between names.
    pub(crate) fn new(
        filtration: &Filtration,
        content: &Content,
        labels: Option<&[String]>,
        has_rows: bool,
        observer: &dyn Observer,
    ) -> Result<Self> {
        if let (Some(ours), Some(theirs)) = (&filtration.labels, labels) {
            // Spare coordinates are no lengths, so an atlas may have more points than the data.
            let may_have_more = matches!(content, Content::Points(_));
            match Self::by_label(ours, theirs, may_have_more, observer) {
                Ok(Some(matching)) => return Ok(matching),
                Ok(None) => {}
                Err(_) if has_rows && (count_the_rows(ours) || count_the_rows(theirs)) => {}
                Err(error) => return Err(error),
            }
        }
        if let Some([first, ..]) = labels
            && !has_rows
        {
            let cause = format!("the edges join names, such as {}, which the points of the data lack", quote(first));
            return Err(Error::data(cause).remedy("name the points of the data too, or number the ends from 0"));
        }
        require_rows(filtration.vertex_count, content).map(|()| Self::ByRow)
    }

    /// `None` if the labels are kinds and no names, as the elements of atoms are, so that only the rows can tell.
    fn by_label(
        ours: &[String],
        theirs: &[String],
        may_have_more: bool,
        observer: &dyn Observer,
    ) -> Result<Option<Self>> {
        let ((our_places, our_repeat), (their_places, their_repeat)) = (places(ours), places(theirs));
        let rows: Vec<Option<u32>> = ours.iter().map(|label| their_places.get(&one_spelling(label)).copied()).collect();
        if let Some(label) = our_repeat.or(their_repeat) {
            if ours == theirs || rows.iter().all(Option::is_none) {
                return Ok(None);
            }
            let whose = if our_repeat.is_some() { "the data" } else { "the lengths" };
            return Err(Error::data(format!("two points of {whose} have the label {}", quote(label)))
                .remedy("give each point a label of its own, or list the same labels in the same order"));
        }
        let spare: Vec<&String> =
            theirs.iter().filter(|label| !our_places.contains_key(&one_spelling(label))).collect();
        if let Some(first) = spare.first() {
            let mut cause = format!("the label {} matches no point of the data", quote(first));
            match rows.iter().position(Option::is_none) {
                Some(at) => cause += &format!(", whose {} is not in the lengths", quote(&ours[at])),
                None if may_have_more => {
                    let points = counted(spare.len(), "point");
                    observer
                        .warn(&format!("--lengths has {points} that the data lacks, starting with {}", quote(first)));
                    return Ok(Some(Self::ByLabel(rows)));
                }
                None => {}
            }
            return Err(
                Error::data(cause).remedy("spell the labels alike, and leave out the points that the data lacks")
            );
        }
        Ok(Some(Self::ByLabel(rows)))
    }

    /// The row of the lengths for a vertex.
    pub(crate) fn row_of(&self, vertex: u32) -> Option<u32> {
        match self {
            Self::ByRow => Some(vertex),
            Self::ByLabel(rows) => rows[vertex as usize],
        }
    }
}

/// Fails unless the rows of the lengths can be the data's `count` points. A list need not reach the last point.
fn require_rows(count: usize, content: &Content) -> Result<()> {
    let points = counted(count, "point");
    let unmatched = |[a, b]: [u32; 2]| {
        Error::data(format!("the edge {a} {b} is unmatched, as the data has only {points}"))
            .remedy("number the points from 0, in the order of the data")
    };
    let is_beyond = |ends: &[u32; 2]| ends[1] as usize >= count;
    let (what, found) = match content {
        Content::Points(points) | Content::Mesh(points, _) => ("the coordinates", points.len()),
        Content::Matrix(matrix) => ("a matrix", matrix.rows.len()),
        Content::Sequences(words) => ("the sequences", words.len()),
        Content::Graph(edges, _) => {
            return edges.iter().map(|edge| edge.ends()).find(is_beyond).map_or(Ok(()), |ends| Err(unmatched(ends)));
        }
        Content::List(list) => {
            let mut ends = list.entries.iter().filter_map(|entry| Some(entry.edge()?.ends()));
            return ends.find(is_beyond).map_or(Ok(()), |ends| Err(unmatched(ends)));
        }
        Content::Cubes(_) | Content::Subset(_) => unreachable!("the reader of lengths gives neither"),
    };
    if found == count {
        return Ok(());
    }
    Err(Error::data(format!("the data has {points}, but the lengths are {what} of {found}"))
        .remedy("give a row for each point, or say with --lengths-format what the lengths are"))
}
