//! Aligned sequences.

use super::data::{Content, Dataset};
use super::options::Format;
use super::reader::Reader;
use super::text::{Line, Sheet, quote};
use crate::complex::Metric;
use crate::error::Result;
use crate::words::counted;

/// Old files have comments that begin with a semicolon.
fn lines<'s, 'a>(sheet: &'s Sheet<'a>) -> impl Iterator<Item = &'s Line<'a>> {
    sheet.lines.iter().filter(|line| !line.text.starts_with(';'))
}

pub(super) fn is_fasta(sheet: &Sheet) -> bool {
    lines(sheet).next().is_some_and(|line| line.text.starts_with('>'))
}

/// Each sequence in capitals, with the line that names it. A gap is a letter like any other.
fn records<'a>(sheet: &Sheet<'a>) -> Result<Vec<(Line<'a>, Vec<u8>)>> {
    let mut records: Vec<(Line, Vec<u8>)> = Vec::new();
    for line in lines(sheet) {
        if let Some(name) = line.text.strip_prefix('>') {
            records.push((Line { text: name.trim(), ..*line }, Vec::new()));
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
    pub(super) fn fasta(&self, sheet: &Sheet) -> Result<Dataset> {
        let metric =
            self.options.metric.filter(|&metric| metric != Metric::Hamming).map(|_| "any --metric but hamming");
        let period = (!self.options.period.is_empty()).then_some("--period");
        self.refuse(metric.or(period).or(self.options.for_matrices()), "FASTA")?;
        let (names, sequences): (Vec<Line>, Vec<Vec<u8>>) = records(sheet)?.into_iter().unzip();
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
