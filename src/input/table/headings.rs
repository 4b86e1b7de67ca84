//! What the heading of a column says that it holds.

use crate::input::text::key;

/// Headings of columns that name or number the rows, as [`key`] spells them.
const INDEX_NAMES: [&str; 10] =
    ["id", "index", "idx", "name", "names", "label", "rowname", "rownames", "rowid", "unnamed0"];

/// What may stand before `id` with nothing between. Any word will not do, as `centroid` and `lipid` show.
const IDENTIFIED: [&str; 24] = [
    "atom", "cell", "class", "cluster", "frame", "gene", "group", "item", "mol", "molecule", "node", "obj", "object",
    "particle", "patient", "point", "sample", "spot", "subject", "track", "u", "user", "uu", "vertex",
];

/// The words of a heading in lower case, without a unit in brackets: `posX [nm]` has `pos` and `x`.
fn words(heading: &str) -> Vec<String> {
    let name = heading.split(['[', '(']).next().unwrap_or(heading);
    let (mut spaced, mut follows_lower) = (String::new(), false);
    for letter in name.chars() {
        if follows_lower && letter.is_uppercase() {
            spaced.push(' ');
        }
        spaced.extend(letter.to_lowercase());
        follows_lower = letter.is_lowercase();
    }
    spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

pub(super) fn is_index_name(heading: &str) -> bool {
    let (key, words) = (key(heading), words(heading));
    INDEX_NAMES.contains(&&*key)
        || [words.first(), words.last()].into_iter().flatten().any(|word| ["id", "ids", "idx"].contains(&&**word))
        || key.strip_suffix("id").is_some_and(|stem| IDENTIFIED.contains(&stem))
}

/// The other words of a heading that names this axis: `pos` for `pos_x` and `xpos`, and none for `X (µm)`.
fn beside_axis(heading: &str, axis: &str) -> Option<Vec<String>> {
    let mut words = words(heading);
    let at = words.iter().position(|word| {
        let rest = word.strip_prefix(axis).or(word.strip_suffix(axis));
        rest.is_some_and(|rest| ["", "pos", "coord"].contains(&rest))
    })?;
    words[at] = words[at].replacen(axis, "", 1);
    words.retain(|word| !word.is_empty());
    Some(words)
}

pub(super) fn is_axis_name(heading: &str) -> bool {
    ["x", "y", "z"].iter().any(|axis| beside_axis(heading, axis).is_some())
}

/// The places of the headings x, y and perhaps z, ascending. They are spelt alike, and the plainest such are taken.
pub(super) fn axes(headings: &[impl AsRef<str>]) -> Option<Vec<usize>> {
    let beside = |at: usize, axis| beside_axis(headings[at].as_ref(), axis);
    let xs = (0..headings.len()).filter_map(|at| Some((at, beside(at, "x")?)));
    let (x, others) = xs.min_by_key(|(_, others)| others.len())?;
    let like_x = |axis| (0..headings.len()).find(|&at| beside(at, axis).as_ref() == Some(&others));
    let mut axes = vec![x, like_x("y")?];
    axes.extend(like_x("z"));
    axes.sort_unstable();
    Some(axes)
}
