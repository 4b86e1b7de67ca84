//! The flags of a struct of options, made from its declaration.

use std::marker::PhantomData;
use std::ops::Deref;
use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{Arg, ArgAction, ArgMatches, Command};

use crate::options::{Arity, Choice, Entry, FieldType, Heading, ItemKind, Options, Spec, Value, Word};

/// The options `T` as a command line gave them. A command takes them with `#[command(flatten)]`. The id of each flag,
/// by which a command may adjust it, is its name without the leading dashes.
pub(super) struct Flags<T, F = AllFlags>(T, PhantomData<F>);

/// Which of a struct's options a command has.
pub(super) trait FlagFilter {
    /// Whether the command does not know the flag at all.
    fn omits(_: &Spec) -> bool {
        false
    }

    /// Whether it takes the flag, but `--help` does not show it.
    fn hides(_: &Spec) -> bool {
        false
    }
}

pub(super) struct AllFlags;

impl FlagFilter for AllFlags {}

impl<T, F> Deref for Flags<T, F> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T, F: FlagFilter> Flags<T, F> {
    fn has(spec: &Spec) -> bool {
        !spec.is_general && !F::omits(spec)
    }
}

impl<T: Options, F: FlagFilter> clap::Args for Flags<T, F> {
    fn augment_args(command: Command) -> Command {
        let defaults = T::default();
        let mut entries = defaults.entries();
        entries.retain(|entry| Self::has(entry.spec));
        entries.sort_by_key(|entry| entry.spec.heading);
        command.args(entries.iter().map(|entry| flag(entry).hide(F::hides(entry.spec))))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<T: Options, F: FlagFilter> clap::FromArgMatches for Flags<T, F> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self(T::default(), PhantomData);
        flags.update_from_arg_matches(matches)?;
        Ok(flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for (spec, field) in self.0.fields_mut() {
            if Self::has(spec) && matches.value_source(spec.name()) == Some(ValueSource::CommandLine) {
                let value = given_value(matches, spec, field.field_type().kind);
                field
                    .set(spec, value)
                    .map_err(|error| clap::Error::raw(clap::error::ErrorKind::InvalidValue, error))?;
            }
        }
        Ok(())
    }
}

fn given_value(matches: &ArgMatches, spec: &Spec, kind: ItemKind) -> Value {
    let words = matches.get_raw(spec.name()).into_iter().flatten();
    match kind {
        ItemKind::Switch => Value::Bool(true),
        ItemKind::Path => Value::List(words.map(|word| Value::Path(word.into())).collect()),
        _ => Value::List(words.map(|word| Value::Text(word.to_string_lossy().into_owned())).collect()),
    }
}

/// The flag of an option that is at its default.
fn flag(entry: &Entry) -> Arg {
    let (spec, FieldType { arity, kind, admit }) = (entry.spec, entry.field.field_type());
    let ids = |flags: &'static [&'static str]| flags.iter().map(|flag| flag.trim_start_matches('-'));
    let mut arg = Arg::new(spec.name()).long(spec.name()).help(spec.help).value_name(leak(spec.placeholder()));
    arg = arg.conflicts_with_all(ids(spec.conflicts)).requires_all(ids(spec.requires));
    if spec.heading != Heading::Options {
        arg = arg.help_heading(leak(format!("{:?}", spec.heading)));
    }
    arg = match kind {
        ItemKind::Switch => return arg.action(ArgAction::SetTrue),
        ItemKind::Path => arg.value_parser(clap::value_parser!(PathBuf)),
        ItemKind::Choice(words) => arg.value_parser(PossibleValuesParser::new(words.iter().map(possible_value))),
        _ => arg.value_parser(move |text: &str| admit(spec, &Value::Text(text.to_owned()))),
    };
    arg = match arity {
        Arity::One if kind == ItemKind::Range => arg.allow_hyphen_values(true),
        Arity::One => arg.allow_negative_numbers(kind == ItemKind::Number),
        // A list such as -1,0,0,1 is no negative number.
        Arity::List => arg.action(ArgAction::Append).value_delimiter(',').allow_hyphen_values(kind == ItemKind::Number),
        Arity::SwitchOrList => arg.action(ArgAction::Append).value_delimiter(',').num_args(0..=1).require_equals(true),
    };
    match entry.field.spell_items().join(",") {
        _ if !spec.shown_default.is_empty() => arg.default_value(spec.shown_default),
        default if default.is_empty() || default == "0" => arg,
        default => arg.default_value(leak(default)),
    }
}

/// clap keeps only texts that last, and a process defines its command once or twice.
fn leak(text: String) -> &'static str {
    text.leak()
}

pub(super) fn possible_value(word: &Word) -> PossibleValue {
    PossibleValue::new(word.name).aliases(word.aliases).help(word.help)
}

/// The parser of a command's own flag whose value is one of the library's choices.
pub(super) fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(T::WORDS.iter().map(possible_value));
    names.map(|name| T::named(&name).expect("only the words of the choice are possible"))
}
