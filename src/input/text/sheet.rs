//! The lines of a text that hold data, and its comments.

use memchr::{memchr, memchr2};

use super::Text;
use super::lines::{Line, line_end};
use super::number::{FORMULA_ERRORS, is_numeric, quote};
use crate::error::{Error, Result};

/// What a comment may begin with.
const MARKS: [char; 3] = ['#', '%', '/'];

pub(crate) struct Sheet<'a> {
    /// Every line but comments, blank lines and rows of separators only.
    pub lines: Vec<Line<'a>>,
    /// The comments, without their marks.
    pub comments: Vec<Line<'a>>,
    /// Those whose mark touches a word, as they stand. Some may be rows whose name starts with the mark.
    pub(super) marked: Vec<Line<'a>>,
    /// The separator that a first line such as `sep=;` declares.
    pub(super) declared: Option<u8>,
}

impl<'a> Sheet<'a> {
    /// Lines end at LF, CRLF or CR, except inside a quoted cell.
    pub(crate) fn of(text: &'a Text) -> Result<Self> {
        let mut sheet = Self { lines: Vec::new(), comments: Vec::new(), marked: Vec::new(), declared: None };
        let (mut rest, mut number) = (text.as_str(), text.options.skip_lines.saturating_add(1));
        let has_marks = memchr2(b'"', b'#', rest.as_bytes()).is_some();
        while !rest.is_empty() {
            rest = rest.trim_start_matches('\u{feff}');
            let (mut end, mut height) = (line_end(rest), 1);
            let mut line = Line { number, text: &rest[..end] };
            if let Some(text) = comment(line.text) {
                sheet.comments.push(Line { number, text });
                if !line.text.trim_start().trim_start_matches(MARKS).starts_with(char::is_whitespace) {
                    sheet.marked.push(line);
                }
            } else if sheet.lines.is_empty()
                && let Some(separator) = declaration(line.text)
            {
                sheet.declared = Some(separator);
            } else if !is_blank(line.text) {
                if has_marks {
                    let unclosed = || line.error("a quote opens and is never closed");
                    end = record_end(rest, end).ok_or_else(unclosed)?;
                    height += rest[line.text.len()..end].matches('\n').count();
                    line.text = without_remark(&rest[..end]);
                }
                sheet.lines.push(line);
            }
            if end > text.options.max_line {
                let cause = format!("the line has {end} bytes, and the limit is {}", text.options.max_line);
                return Err(line.error(cause).remedy("raise --max-line"));
            }
            let ending = if rest[end..].starts_with("\r\n") { 2 } else { usize::from(end < rest.len()) };
            (rest, number) = (&rest[end + ending..], number + height);
        }
        Ok(sheet)
    }

    /// Takes for rows the comments, such as `#12,0.5,0.7`, that have just the shape of the rows, where those start with a
    /// name. Fails if one may as well be a row that was commented out, since the rest of its name is like the others.
    pub(crate) fn with_marked_names(mut self) -> Result<Self> {
        let (Some(&first), Some(&last), [.., last_marked]) = (self.lines.first(), self.lines.last(), &self.marked[..])
        else {
            return Ok(self);
        };
        let separator = ['\t', ';', ',', '|'].into_iter().find(|&separator| last.text.contains(separator));
        let cells = |line: &Line<'a>| -> Vec<&'a str> {
            let split =
                |separator| line.text.split(separator).map(|cell: &'a str| cell.trim().trim_matches('"')).collect();
            separator.map_or_else(|| line.text.split_whitespace().collect(), split)
        };
        let shape = |line: &Line<'a>| -> Vec<bool> { cells(line).into_iter().map(is_numeric).collect() };
        // If every name has a mark, only the header is left.
        let has_only_header = !shape(&last).contains(&true) && shape(&last).len() == shape(last_marked).len();
        let row = shape(if has_only_header { last_marked } else { &last });
        if row.first() != Some(&false) || !row.contains(&true) {
            return Ok(self);
        }
        let is_headed = shape(&first) != row;
        let is_row = |line: &&Line<'a>| !(is_headed && line.number < first.number) && shape(line) == row;
        let rows: Vec<Line> = self.marked.iter().filter(is_row).copied().collect();
        let stem = |name: &'a str| name.trim_start_matches(MARKS).trim_end_matches(|c: char| c.is_ascii_digit());
        let others = stem(cells(&last)[0]);
        let is_like_others = |name: &'a str| stem(name) == others && !cells(&last)[0].starts_with(MARKS);
        if let Some(line) = rows.iter().find(|line| is_like_others(cells(line)[0])) {
            return Err(name_or_comment(line, cells(line)[0]));
        }
        self.comments.retain(|comment| rows.binary_search_by_key(&comment.number, |row| row.number).is_err());
        self.lines.extend(rows);
        self.lines.sort_by_key(|line| line.number);
        Ok(self)
    }

    /// Fails if there is no line of data.
    pub(crate) fn filled(self) -> Result<Self> {
        if self.lines.is_empty() {
            let cause = if self.comments.is_empty() { "the input is empty" } else { "the input has only comments" };
            return Err(Error::data(cause).remedy("if this is a pipeline, see the message of the stage before"));
        }
        Ok(self)
    }
}

/// Where the first record ends, given where the first line does. `None` if a quote stays open.
fn record_end(text: &str, mut end: usize) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while let Some(found) = memchr(b'"', &bytes[at..end]) {
        let opens = at + found == 0 || b" \t,;|\"".contains(&bytes[at + found - 1]);
        at += found + 1;
        if opens {
            at += memchr(b'"', &bytes[at..])? + 1;
            if at > end {
                end = at + line_end(&text[at..]);
            }
        }
    }
    Some(end)
}

fn is_blank(line: &str) -> bool {
    line.starts_with("```") || line.chars().all(|c| c.is_whitespace() || ",;|\"\u{1a}".contains(c))
}

fn declaration(line: &str) -> Option<u8> {
    let rest = line.trim_start_matches('"').strip_prefix("sep=")?;
    rest.bytes().next().filter(|&byte| byte == b'\t' || byte.is_ascii_punctuation() && byte != b'"')
}

/// The refusal of a line that starts with a comment's mark, and is otherwise a row.
pub(super) fn name_or_comment(line: &Line, name: &str) -> Error {
    line.error(format!("{} may be a name, or a row that is commented out", quote(name)))
        .remedy("put the name in double quotes, or a space after the comment's mark")
}

/// The words of a comment. A spreadsheet may have quoted it, and padded it with separators.
fn comment(line: &str) -> Option<&str> {
    let mut line = line.trim_start();
    if let Some(quoted) = line.strip_prefix('"') {
        line = quoted.split_once('"').filter(|(_, rest)| is_blank(rest))?.0;
    }
    let words = line.strip_prefix(['#', '%']).or_else(|| line.strip_prefix("//"))?;
    // A lone mark heads a column of row numbers.
    let is_cell = words.starts_with([',', ';']) && !is_blank(words);
    let is_error = FORMULA_ERRORS.iter().any(|error| line.starts_with(error));
    if is_cell || is_error {
        return None;
    }
    Some(words.trim_start().trim_end_matches([' ', '\t', ',', ';']))
}

/// Cuts `# words` from the end of a line of numbers.
fn without_remark(line: &str) -> &str {
    match line.split_once('#') {
        Some((data, words)) if words.starts_with(' ') && data.ends_with([' ', '\t']) && !data.contains('"') => {
            if data.trim_end().ends_with(|c: char| c.is_ascii_digit()) { data } else { line }
        }
        _ => line,
    }
}
