//! The operations of the space group that a file names, from a table of the 530 settings of the International Tables.

use super::symmetry::{Operation, generated};
use super::syntax::{Block, Value};
use crate::complex::lattice::Vector;
use crate::input::atoms::residues::is_trivial;

const TABLE: &str = include_str!("space_groups.txt");

const SYMBOL: [&str; 2] = ["_space_group_name_h-m_alt", "_symmetry_space_group_name_h-m"];
const HALL: [&str; 2] = ["_space_group_name_hall", "_symmetry_space_group_name_hall"];
const NUMBER: [&str; 2] = ["_space_group_it_number", "_symmetry_int_tables_number"];

/// A cell suits a group if no operation changes the products of its sides by more than this share.
const MOST_STRAIN: f64 = 0.02;

/// A space group with a choice of axes and origin.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    number: u8,
    /// Hermann and Mauguin's.
    pub symbol: &'static str,
    /// The origin, `1` or `2`, or the axes, `H` or `R`, if the group has both.
    choice: &'static str,
    hall: &'static str,
    generators: &'static str,
}

impl Setting {
    fn all() -> impl Iterator<Item = Self> {
        TABLE.lines().filter_map(|line| {
            let [number, symbol, choice, hall, generators] = line.split('|').collect::<Vec<_>>().try_into().ok()?;
            Some(Self { number: number.parse().ok()?, symbol, choice, hall, generators })
        })
    }

    fn generators(&self) -> Vec<Operation> {
        self.generators.split(' ').filter_map(Operation::parse).collect()
    }

    /// The identity comes first.
    pub(super) fn operations(&self) -> Vec<Operation> {
        generated(&self.generators())
    }

    fn strain(&self, sides: &[Vector; 3]) -> f64 {
        self.generators().iter().map(|operation| operation.strain(sides)).fold(0.0, f64::max)
    }

    /// Whether it has this compact name. Monoclinic symbols may lack their ones, and old cubic ones their bar. Newer
    /// ones have `e` for a glide along two axes.
    fn is_called(&self, name: &str) -> bool {
        let own = compact(self.symbol);
        match self.number {
            _ if own == name => true,
            3..=15 => compact(&self.symbol.replace(" 1", "")) == name,
            39 | 41 | 64 | 67 | 68 => {
                let fits = |(own, given)| own == given || given == 'e' && "abc".contains(own);
                own.len() == name.len() && own.chars().zip(name.chars()).all(fits)
            }
            200..=206 | 221..=230 => own.replace('-', "") == name,
            _ => false,
        }
    }
}

fn compact(name: &str) -> String {
    name.replace([' ', '_', '(', ')'], "").to_ascii_lowercase()
}

/// The name or else the number of the space group, if it says that there is symmetry.
pub(super) fn space_group<'a>(block: &Block<'a>) -> Option<Value<'a>> {
    [SYMBOL, HALL, NUMBER].iter().find_map(|tags| block.value(tags)).filter(|group| !is_trivial(group.text))
}

/// The settings that the block may mean, in a cell with these sides: one, or one for each origin. There are none if the
/// group is not known, or does not suit the cell.
pub(super) fn settings(block: &Block, sides: &[Vector; 3]) -> Vec<Setting> {
    let mut named = named_settings(block);
    named.retain(|setting| setting.strain(sides) <= MOST_STRAIN);
    // A short symbol does not say which axis is unique, but the cell does.
    let best = named.iter().min_by_key(|setting| (1e6 * setting.strain(sides)) as u64).map(|setting| setting.symbol);
    named.retain(|setting| Some(setting.symbol) == best);
    let code = block.value(&["_space_group_it_coordinate_system_code"]).map_or("", |code| code.text);
    if named.iter().any(|setting| code.starts_with(setting.choice)) {
        named.retain(|setting| code.starts_with(setting.choice));
    }
    named
}

fn named_settings(block: &Block) -> Vec<Setting> {
    if let Some(hall) = block.value(&HALL) {
        let words =
            |text: &str| text.to_ascii_lowercase().replace('_', " ").split_whitespace().collect::<Vec<_>>().join(" ");
        let found = Setting::all().find(|setting| words(setting.hall) == words(hall.text));
        // Brackets hold a change of basis, of which the other symbol says nothing.
        if found.is_some() || hall.text.contains('(') {
            return Vec::from_iter(found);
        }
    }
    if let Some(symbol) = block.value(&SYMBOL) {
        return settings_called(symbol.text);
    }
    let number = block.value(&NUMBER).and_then(|number| number.text.parse().ok());
    Setting::all().filter(|setting| Some(setting.number) == number).collect()
}

/// From such as `P21/c`, `F d -3 m :2`, `F d -3 m Z` or `P 21/n 21/m 21/a`.
fn settings_called(text: &str) -> Vec<Setting> {
    let text = text.trim().to_ascii_uppercase();
    let (symbol, choice) = match text.split_once(':') {
        Some((symbol, choice)) => (symbol, choice.trim()),
        None => {
            let endings = [('S', "1"), ('Z', "2"), ('H', "H"), ('R', "R")];
            let stripped = endings.into_iter().find_map(|(ending, choice)| Some((text.strip_suffix(ending)?, choice)));
            stripped.unwrap_or((&text, ""))
        }
    };
    let symbol = symbol.strip_prefix('H').map_or(symbol.to_owned(), |rest| format!("R{rest}"));
    // A full symbol has an axis before each plane. The short one keeps that of the first direction, or none.
    let keeping_axes = |words: usize| {
        let short = |(at, word): (usize, &str)| {
            compact(if at < words { word } else { word.rsplit('/').next().unwrap_or(word) })
        };
        symbol.split_whitespace().enumerate().map(short).collect::<String>()
    };
    for name in [usize::MAX, 2, 0].map(keeping_axes) {
        let fits =
            |setting: &Setting| setting.is_called(&name) && (choice.is_empty() || choice.starts_with(setting.choice));
        let found: Vec<Setting> = Setting::all().filter(fits).collect();
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}
