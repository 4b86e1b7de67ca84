//! The one column that a flag names or numbers.

use super::named::key;
use super::number::quote;
use crate::error::{Error, Result};

/// The place, from 0, of the column that a `flag` asks for among `width`. `names` are those that have one.
pub(crate) fn column_place<'a>(
    flag: &str,
    wish: &str,
    names: impl IntoIterator<Item = (usize, &'a str)>,
    width: usize,
) -> Result<usize> {
    const MOST_OFFERED: usize = 12;
    let (wish, names) = (wish.trim(), names.into_iter().filter(|name| !name.1.is_empty()).collect::<Vec<_>>());
    let named = |fits: &dyn Fn(&str) -> bool| names.iter().find(|name| fits(name.1)).map(|name| name.0);
    let found = match wish.parse::<usize>() {
        Ok(number) => number.checked_sub(1),
        Err(_) => {
            named(&|name| name == wish).or_else(|| named(&|name| !key(wish).is_empty() && key(name) == key(wish)))
        }
    };
    found.filter(|&place| place < width).ok_or_else(|| {
        let offered: String = names.iter().take(MOST_OFFERED).map(|name| format!("{}, ", quote(name.1))).collect();
        Error::data(format!("{flag} asks for {}, which the file lacks", quote(wish)))
            .remedy(format!("give {offered}{}a number from 1 to {width}", if names.is_empty() { "" } else { "or " }))
    })
}
