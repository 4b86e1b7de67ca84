//! What the declaration of an option says about it.

use super::item::{Item, ItemKind};
use super::value::Value;
use crate::error::{Error, Result};

/// A rule for an item that is narrower than its type's, or that admits another way to write it. It gives the value
/// that the type then reads, or the reason for a refusal.
type Rule = fn(&Value) -> std::result::Result<Value, &'static str>;

/// How many characters of a bad value its message repeats.
const MOST_SHOWN: usize = 80;

/// What `#[option(…)]` can say about an option. Only `flag` must be given.
#[derive(Debug)]
pub struct Spec {
    /// Such as `--skip-lines`. Python's keyword is then `skip_lines`.
    pub flag: &'static str,
    /// The field's doc comment, which `--help` shows.
    pub help: &'static str,
    /// What `--help` calls the value; by default the flag's name in capitals.
    pub value_name: &'static str,
    /// Where `--help` lists the option.
    pub heading: Heading,
    /// How `--help` writes the default, if not as the field's type would.
    pub shown_default: &'static str,
    /// The rule that each item must pass, whoever gives it.
    pub rule: Rule,
    /// The flags that cannot be given with this one.
    pub conflicts: &'static [&'static str],
    /// The flags that must be given with this one.
    pub requires: &'static [&'static str],
    /// What the input must be for a builder to obey the option. With any other input, the option is refused.
    pub needs: &'static [Need],
    /// Whether a stream's history has the option when it is not at its default. True unless it is set.
    pub recorded: bool,
    /// Whether every command has this flag already, so that only Python and Rust need the field.
    pub is_general: bool,
}

/// The sections of `--help`, in their order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heading {
    Options,
    Points,
    Atoms,
    Matrices,
    Lengths,
    Text,
    Vertices,
    Radii,
    Limits,
    Program,
    Selection,
    Export,
}

/// What an option of a builder may need.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// A Rips filtration is being built.
    Rips,
    /// An alpha filtration is being built.
    Alpha,
    /// The input has coordinates.
    Points,
    /// The input has atoms.
    Atoms,
    /// Those are in chains and residues.
    Residues,
    /// The input is a matrix.
    Matrix,
    /// The input is a table of numbers.
    Table,
    /// The input is a file of text.
    Text,
}

impl Spec {
    /// What holds where a declaration says nothing.
    pub const UNSAID: Self = Self {
        flag: "",
        help: "",
        value_name: "",
        heading: Heading::Options,
        shown_default: "",
        rule: |value| Ok(value.clone()),
        conflicts: &[],
        requires: &[],
        needs: &[],
        recorded: true,
        is_general: false,
    };

    /// The flag without its leading dashes, as a history has it.
    pub fn name(&self) -> &'static str {
        self.flag.trim_start_matches('-')
    }

    /// The name in Python.
    pub fn keyword(&self) -> String {
        self.name().replace('-', "_")
    }

    /// What `--help` and messages call the value.
    pub fn placeholder(&self) -> String {
        if self.value_name.is_empty() { self.keyword().to_uppercase() } else { self.value_name.to_owned() }
    }

    /// The item that a value stands for under this option's rule, or the reason why there is none.
    pub(super) fn parse<T: Item>(&self, value: &Value) -> std::result::Result<T, String> {
        T::read(&(self.rule)(value)?)
    }

    /// The same, with the message that a command gives for a bad value.
    pub fn read<T: Item>(&self, value: &Value) -> Result<T> {
        self.parse(value).map_err(|reason| self.refusal(T::KIND, value, &reason))
    }

    pub(super) fn refusal(&self, kind: ItemKind, value: &Value, reason: &str) -> Error {
        let mut shown = value.to_string();
        if let Some((end, _)) = shown.char_indices().nth(MOST_SHOWN) {
            shown.replace_range(end.., "…");
        }
        let fault = format!("invalid value '{shown}' for '{} <{}>'", self.flag, self.placeholder());
        match kind {
            ItemKind::Choice(_) => Error::usage(format!("{fault} [{reason}]")),
            _ => Error::usage(format!("{fault}: {reason}")),
        }
    }
}
