//! Cutting a CIF file into its frames: its blocks, and the models of a macromolecule.

use rustc_hash::FxHashMap;

use super::sites::Sites;
use super::syntax::{Blocks, CATEGORIES};
use crate::error::{Error, Result};
use crate::input::atoms::structure::{Cut, Excerpt, Extent};
use crate::input::text::{Line, Lines};

/// The frames of the first block. All models are rows of one loop, so their block is held whole.
pub(in crate::input::atoms) fn cut(start: Lines, is_whole: bool) -> Result<Option<Cut>> {
    let (mut rest, mut is_in_text, mut has_content) = (start.clone(), false, false);
    let next_block = rest.seek(|line| {
        is_in_text ^= line.text.starts_with(';');
        let is_next = has_content && !is_in_text && opens_block(line);
        has_content |= line.has_content();
        is_next
    });
    if next_block.is_none() && !is_whole {
        return Ok(None);
    }
    let lines = Lines::after(start.before(), start.up_to(&rest));
    // A block that cannot be read counts as a frame, whose reader then says why.
    let Ok(models) = models_of(lines.clone()) else { return Ok(Some(Cut::one(&start, rest, None))) };
    Ok(Some(match models {
        Models::None => Cut::none(rest),
        Models::One => Cut::one(&start, rest, None),
        Models::Several(rows) => Cut { frames: part(lines, &rows)?, rest },
    }))
}

fn opens_block(line: Line) -> bool {
    line.text.trim_start().get(..5).is_some_and(|start| start.eq_ignore_ascii_case("data_"))
}

enum Models {
    None,
    One,
    Several(Vec<Row>),
}

/// A row of the loop of atoms.
struct Row {
    /// Its model, counted from 0 in the order of their first rows.
    model: usize,
    first_line: usize,
    last_line: usize,
}

fn models_of(lines: Lines) -> Result<Models> {
    let mut blocks = Blocks::of(lines);
    while let Some(block) = blocks.next(&CATEGORIES)? {
        let Some(sites) = Sites::of(&block)? else { continue };
        if !sites.are_of_macromolecule() {
            return Ok(Models::One);
        }
        let (name, mut numbers, mut rows) = (sites.models()?, FxHashMap::default(), Vec::new());
        for (at, (first_line, last_line)) in block.row_lines("_atom_site_pdbx_pdb_model_num").into_iter().enumerate() {
            let next = numbers.len();
            rows.push(Row { model: *numbers.entry(name(at)).or_insert(next), first_line, last_line });
        }
        return Ok(if numbers.len() > 1 { Models::Several(rows) } else { Models::One });
    }
    Ok(Models::None)
}

/// A frame for each model: the block without the rows of the others.
fn part<'a>(start: Lines<'a>, rows: &[Row]) -> Result<Vec<Extent<'a>>> {
    let mut lines = start.clone();
    lines.seek(|line| line.number == rows[0].first_line);
    let shared = Excerpt { text: start.up_to(&lines).into(), first_line: start.before() + 1 };
    let mut frames: Vec<Extent> = Vec::new();
    for run in rows.chunk_by(|a, b| a.model == b.model) {
        if run[0].first_line <= lines.before() {
            let error = Error::data("two models share this line").at_line(run[0].first_line);
            return Err(error.remedy("start each row on a line of its own, or read one model with --frame"));
        }
        let from = lines.clone();
        lines.seek(|line| line.number > run[run.len() - 1].last_line);
        let own = from.up_to(&lines);
        match frames.get_mut(run[0].model) {
            Some(frame) => frame.own.to_mut().push_str(own),
            None => frames.push(Extent {
                shared: Some(shared.clone()),
                own: own.into(),
                lines_before: from.before(),
                closing: "",
            }),
        }
    }
    frames.iter_mut().for_each(|frame| frame.closing = lines.rest());
    Ok(frames)
}
