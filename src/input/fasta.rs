//! Aligned sequences.

use super::data::Dataset;
use super::format::Format;
use super::reader::Reader;
use super::text::{Line, Text, quote};
use crate::builders::Content;
use crate::complex::Metric;
use crate::error::{Error, Result};
use crate::words::counted;

/// Old files have comments that begin with a semicolon.
fn lines<'a>(text: &'a Text) -> impl Iterator<Item = Line<'a>> {
    let is_comment = |line: &Line| [";", "%", "//"].iter().any(|mark| line.text.trim_start().starts_with(mark));
    let is_separators = |line: &Line| line.text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c));
    text.lines().with_content().filter(move |line| !is_comment(line) && !is_separators(line))
}

pub(super) fn is_fasta(text: &Text) -> bool {
    lines(text).next().is_some_and(|line| line.text.starts_with('>'))
}

/// Each sequence in capitals, with the line that names it. A gap is a letter like any other.
fn records<'a>(text: &'a Text) -> Result<Vec<(Line<'a>, Vec<u8>)>> {
    let mut records: Vec<(Line, Vec<u8>)> = Vec::new();
    for line in lines(text) {
        if let Some(name) = line.text.strip_prefix('>') {
            records.push((Line { text: name.trim(), ..line }, Vec::new()));
            continue;
        }
        let (_, letters) = records.last_mut().ok_or_else(|| line.error("a FASTA file begins with > and a name"))?;
        for (letter, column) in line.text.chars().zip(1..).filter(|(letter, _)| !letter.is_whitespace()) {
            if !letter.is_ascii_alphanumeric() && !"-.*?~".contains(letter) {
                return Err(line.error(format!("{letter:?} is no letter of a sequence")).at_column(column));
            }
            letters.push(letter.to_ascii_uppercase() as u8);
        }
    }
    Ok(records)
}

impl Reader<'_> {
    pub(super) fn fasta(&self, text: &Text) -> Result<Dataset> {
        let misfit = if self.options.metric.is_some_and(|metric| metric != Metric::Hamming) {
            Some("any --metric but hamming")
        } else if let Some(option) = self.options.wrapping() {
            Some(option)
        } else if !self.options.repeat.is_empty() {
            Some("--repeat")
        } else {
            self.options.for_matrices()
        };
        self.refuse(misfit, "FASTA")?;
        let (names, sequences): (Vec<Line>, Vec<Vec<u8>>) = records(text)?.into_iter().unzip();
        if names.is_empty() {
            return Err(
                Error::data("the input is empty").remedy("if this is a pipeline, see the message of the stage before")
            );
        }
        let length = sequences.first().map_or(0, Vec::len);
        if let Some(at) = sequences.iter().position(|letters| letters.len() != length || letters.is_empty()) {
            let found = format!("sequence {} has {}", quote(names[at].text), counted(sequences[at].len(), "letter"));
            let cause = if at == 0 { found } else { format!("{found}, and the first has {length}") };
            return Err(names[at].error(cause).remedy("Hamming distance needs aligned sequences"));
        }
        self.announce(
            format_args!("FASTA sequences of {}, under Hamming distance", counted(length, "letter")),
            names.len(),
        );
        let labels = Some(names.iter().map(|name| name.text.to_owned()).collect());
        Ok(Content::Sequences(sequences).read_as(Format::Fasta, labels))
    }
}
