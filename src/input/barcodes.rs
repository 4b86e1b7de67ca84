//! Other tools' barcodes, as tables with the columns `birth`, `death` and perhaps `dim`.

use super::text::{Dialect, NamedTable, Sheet, Text, quote};
use crate::error::Result;

/// A table with a header, or GUDHI's lines: `[[field] dimension] birth death`.
pub(crate) fn table<'a>(text: &'a Text) -> Result<NamedTable<'a>> {
    const COLUMNS: [&str; 4] = ["field", "dim", "birth", "death"];
    let sheet = Sheet::of(text)?.filled()?;
    let width = match Dialect::of_numbers(&sheet, None) {
        _ if NamedTable::is_in(&sheet, &COLUMNS[2..]) => 2,
        // An empty last cell is a death that never comes.
        Ok(dialect) => {
            let width = |text| match dialect.cells(text).count() {
                2 if dialect.ends_in_separator(text) => 3,
                width => width,
            };
            sheet.lines.iter().map(|line| width(line.text)).max().unwrap_or(0).clamp(2, 4)
        }
        Err(_) => 3,
    };
    NamedTable::in_sheet(text, sheet, &COLUMNS[4 - width..])
}

/// What Ripser prints, with each bar as `dim birth death` on its own line, and the other lines blank.
pub(crate) fn of_ripser(text: &Text) -> Result<Option<Text<'static>>> {
    let (mut dim, mut table) = (None, String::new());
    for line in text.lines() {
        let words = line.text.trim();
        if let Some(heading) = words.to_ascii_lowercase().strip_prefix("persistence intervals in dim ") {
            dim = Some(heading.trim_end_matches(':').to_owned());
        } else if let Some(dim) = &dim
            && !words.is_empty()
        {
            let ends = words.strip_prefix('[').and_then(|bar| bar.split_once(')')?.0.split_once(','));
            let (birth, death) = ends.ok_or_else(|| line.error(format!("{} is no bar such as [1,2)", quote(words))))?;
            table += &format!("{dim} {birth} {}", if death.trim().is_empty() { "inf" } else { death });
        }
        table.push('\n');
    }
    Ok(if dim.is_some() { Some(Text::of_string(table)) } else { None })
}
