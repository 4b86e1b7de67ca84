//! Numbers as people and programs write them.

use smallvec::SmallVec;

use crate::error::Error;
use crate::words::choices;

/// What a spreadsheet leaves in a cell whose formula failed. Such a row is no comment.
pub(super) const FORMULA_ERRORS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];

choices! {
    /// The mark between the whole part of a number and its fraction.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Decimal {
        /// 1234.5 or 1,234.5
        Point = "point",
        /// 1234,5 or 1.234,5
        Comma = "comma",
    }
}

impl Decimal {
    /// The value of a whole cell. Not a number is no value, nor is one too large for a float.
    pub(super) fn parse(self, text: &str) -> Option<f64> {
        let direct = if self == Self::Point { fast_float2::parse(text).ok() } else { None };
        let value: f64 = direct.or_else(|| fast_float2::parse(self.respell(text)?).ok())?;
        let is_word_for_infinity = value.is_infinite() && !text.contains(|c: char| c.is_ascii_digit());
        if value.is_finite() || is_word_for_infinity { Some(value) } else { None }
    }

    /// Turns decimal commas, typographic minus signs and Fortran's exponents into plain ones.
    fn respell(self, text: &str) -> Option<SmallVec<[u8; 32]>> {
        let has_mark = text.contains(['.', ',']);
        let respell = |c| match (c, self) {
            (',', Self::Comma) => Some(b'.'),
            ('.', Self::Comma) => None,
            ('\u{2212}', _) => Some(b'-'),
            ('d' | 'D', _) if has_mark => Some(b'e'),
            _ => u8::try_from(c).ok(),
        };
        if text.ends_with(',') { None } else { text.chars().map(respell).collect() }
    }

    /// As [`Self::parse`], and also with marks between thousands that can be nothing else.
    pub(super) fn parse_plain(self, text: &str) -> Option<f64> {
        if let Some(value) = self.parse(text) {
            return Some(value);
        }
        let is_plain =
            text.contains('.') == text.contains(',') || text.contains(if self == Self::Point { '.' } else { ',' });
        if is_plain { self.parse_grouped(text) } else { None }
    }

    /// The value of a number with marks between its thousands, such as `1,234.5`.
    pub(super) fn parse_grouped(self, text: &str) -> Option<f64> {
        let (decimal, mark) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let is_mark = |c| c == mark || ['\u{a0}', '\u{202f}', '\''].contains(&c);
        let (whole, fraction) = text.split_once(decimal).unwrap_or((text, ""));
        let mut groups = whole.trim_start_matches(['-', '+', '\u{2212}']).split(is_mark);
        let leads = groups.next().is_some_and(|group| (1..=3).contains(&group.len()) && !group.starts_with('0'));
        let grouped = leads && groups.all(|group| group.len() == 3) && !fraction.contains(is_mark);
        if grouped { self.parse(&text.replace(is_mark, "")) } else { None }
    }
}

/// Whether the cell is a number under either decimal mark.
pub(super) fn is_number(text: &str) -> bool {
    Decimal::Point.parse_plain(text).or_else(|| Decimal::Comma.parse_plain(text)).is_some()
}

/// Whether the cell is empty, or a word for a missing value.
pub(crate) fn is_missing(text: &str) -> bool {
    let words = ["", "na", "n/a", "nan", "-nan", "<na>", "null", "none", "missing", "?", "-"];
    words.iter().chain(&FORMULA_ERRORS).any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether the cell is meant as a number, even if it is none: `1.5`, `NA`, `$3`, `(2)`, `1.5 cm`.
/// Such a cell is never taken for a name, which would drop its column in silence.
pub(crate) fn is_numeric(text: &str) -> bool {
    let core = text.trim_start_matches(|c| "[({$€£¥<>~= ".contains(c)).trim_end_matches(|c| "])}%€°-,; ".contains(c));
    let digits = core.trim_end_matches(|c: char| c.is_alphabetic());
    // `3a` is a name, but `3 m` and `3.5m` are measures.
    let core = if digits.ends_with(' ') || digits.contains(['.', ',']) { digits.trim_end() } else { core };
    let is_grouped = |decimal: Decimal| decimal.parse_grouped(core).is_some();
    !text.is_empty() && is_missing(text) || is_number(core) || is_grouped(Decimal::Point) || is_grouped(Decimal::Comma)
}

/// A finite number between spaces, where a comma can only be a decimal mark. Mathematica's `*^` is
/// an exponent too, as in the QM9 molecules.
#[inline]
pub(crate) fn finite_word(word: &str) -> Option<f64> {
    let unusual = || Decimal::Comma.parse(word).or_else(|| Decimal::Point.parse(&word.replace("*^", "e")));
    Decimal::Point.parse(word).or_else(unusual).filter(|value| value.is_finite())
}

/// A count or an index, also as a float type writes it: `12`, `12.0`, `1.2e+01`.
pub(crate) fn whole_number(text: &str) -> Option<usize> {
    text.parse().ok().or_else(|| {
        let value = Decimal::Point.parse(text).or_else(|| Decimal::Comma.parse(text.strip_suffix(",0")?))?;
        if value.fract() == 0.0 && (0.0..9e15).contains(&value) { Some(value as usize) } else { None }
    })
}

/// A cell for a message: in quotes, and not too long.
pub(crate) fn quote(text: &str) -> String {
    let shown: String = text.chars().take(40).collect();
    format!("{shown:?}{}", if shown.len() < text.len() { "…" } else { "" })
}

/// Why a cell that should hold a number does not.
pub(super) fn fault(text: &str, decimal: Decimal) -> Error {
    let (shown, (mark, other)) = match decimal {
        Decimal::Point => (quote(text), ("points", Decimal::Comma)),
        Decimal::Comma => (quote(text), ("commas", Decimal::Point)),
    };
    match text {
        "" => Error::data("the cell is empty"),
        _ if is_missing(text) => Error::data(format!("{shown} is a missing value, not a number")),
        _ if other.parse(text).is_some() => {
            Error::data(format!("{shown} is ambiguous, since the file is read with decimal {mark}"))
                .remedy("use one decimal mark, and no marks between thousands")
        }
        _ => Error::data(format!("{shown} is not a number")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mark_reads_only_its_own_numbers() {
        assert_eq!(Decimal::Point.parse("\u{2212}1.5D+01"), Some(-15.0));
        assert_eq!(Decimal::Comma.parse("-1,5e1"), Some(-15.0));
        assert_eq!(Decimal::Comma.parse("Inf"), Some(f64::INFINITY));
        assert_eq!(Decimal::Comma.parse_grouped("1.234,5"), Some(1234.5));
        for text in ["1,5", "NaN", "1e999", "1d2", ""] {
            assert_eq!(Decimal::Point.parse(text), None, "{text}");
        }
        assert_eq!([Decimal::Comma.parse("1.5"), Decimal::Comma.parse("1,")], [None, None]);
        assert_eq!(Decimal::Point.parse_grouped("12,34.5"), None);
    }

    #[test]
    fn spoilt_numbers_are_not_names() {
        assert!(["NA", "#DIV/0!", "$3", "(2.5)", "[0", "1.5-", "50%", "3 m", "1,234.5"].into_iter().all(is_numeric));
        assert!(!["", "x", "V1", "3a", "1ABC", "cell 7", "2020-01-31", "e"].into_iter().any(is_numeric));
    }
}
