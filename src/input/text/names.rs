//! When two names are one, and when they only look so.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

/// The name as it is compared: composed (NFC), with plain spaces and nothing of zero width.
pub(crate) fn one_spelling(name: &str) -> Cow<'_, str> {
    if name.is_ascii() {
        return name.into();
    }
    let visible = name.chars().filter(|c| !['\u{ad}', '\u{200b}', '\u{2060}', '\u{feff}'].contains(c));
    let spelling: String = visible.map(|c| if c.is_whitespace() { ' ' } else { c }).nfc().collect();
    spelling.trim().to_owned().into()
}

/// The first two of some distinct names that differ only in case, width or a last full stop.
pub(crate) fn first_near_pair(names: &[String]) -> Option<[&str; 2]> {
    let loosely = |name: &str| {
        name.nfkc().flat_map(char::to_lowercase).collect::<String>().trim_end_matches(['.', '。']).to_owned()
    };
    let mut seen = FxHashMap::default();
    names.iter().find_map(|name| Some([seen.insert(loosely(name), name.as_str())?, name]))
}
