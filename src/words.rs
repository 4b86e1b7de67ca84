//! How numbers and choices are written, in messages and in files.

use std::fmt;

/// A float in the fewest digits that read back to it, with an exponent only where that is shorter
/// by far.
pub(crate) struct Float(pub f64);

impl fmt::Display for Float {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plain = self.0 == 0.0 || (1e-5..1e16).contains(&self.0.abs());
        if plain { write!(f, "{}", self.0) } else { write!(f, "{:e}", self.0) }
    }
}

/// An enum whose variants have words, by which flags, keywords and streams name them. `choices!` declares one.
pub trait Choice: Copy + PartialEq + 'static {
    /// The variants.
    const ALL: &'static [Self];
    /// The word of each, in the same order.
    const WORDS: &'static [Word];

    /// The variant that has this name or alias.
    fn named(name: &str) -> Option<Self> {
        let place = Self::WORDS.iter().position(|word| word.name == name || word.aliases.contains(&name))?;
        Some(Self::ALL[place])
    }

    /// How this variant is written.
    fn word(self) -> &'static Word {
        let place = Self::ALL.iter().position(|&variant| variant == self);
        &Self::WORDS[place.expect("every variant is listed")]
    }
}

/// How a variant of a [`Choice`] is written.
#[derive(Debug, PartialEq)]
pub struct Word {
    /// What is written, and read.
    pub name: &'static str,
    /// What is also read.
    pub aliases: &'static [&'static str],
    /// The variant's doc comment.
    pub help: &'static str,
}

/// Declares an enum and makes it a [`Choice`]. Each variant is followed by its name, and then by any aliases, as in
/// `Tiff = "tiff" | "tif"`. Its doc comment is what `--help` says of it.
macro_rules! choices {
    (
        $(#[$attribute:meta])*
        $visibility:vis enum $choice:ident {
            $($(#[$($note:tt)*])* $variant:ident = $name:literal $(| $alias:literal)*,)*
        }
    ) => {
        $(#[$attribute])*
        $visibility enum $choice {
            $($(#[$($note)*])* $variant,)*
        }

        impl $crate::words::Choice for $choice {
            const ALL: &'static [Self] = &[$(Self::$variant),*];
            const WORDS: &'static [$crate::words::Word] = &[$($crate::words::Word {
                name: $name,
                aliases: &[$($alias),*],
                help: concat!($($crate::words::choices!(@doc $($note)*)),*).trim_ascii(),
            }),*];
        }
    };
    // The text of a doc comment, and nothing for any other attribute.
    (@doc doc = $text:literal) => { $text };
    (@doc $($other:tt)*) => { "" };
}
pub(crate) use choices;

/// The word for a choice, as on the command line.
pub(crate) fn name_of(choice: &impl Choice) -> String {
    choice.word().name.to_owned()
}

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// A shape for a message.
pub(crate) fn sides(shape: &[impl ToString]) -> String {
    shape.iter().map(ToString::to_string).collect::<Vec<_>>().join(" × ")
}

/// Text with its control characters escaped, so that a terminal obeys nothing in it.
pub(crate) struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .chars()
            .try_for_each(|c| if c.is_control() { write!(f, "{}", c.escape_default()) } else { write!(f, "{c}") })
    }
}
