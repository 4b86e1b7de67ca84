//! What the work on an item says. It is kept until the item's turn, and then passed on under the item's name.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashSet;

use crate::error::Error;
use crate::observer::{Ambient, Observer};

/// No more different notes than this are shown for a batch, except to those who ask for explanations.
const MOST_NOTES: usize = 20;

/// Where an item is.
#[derive(Clone)]
pub(crate) struct Place {
    pub file: String,
    /// Such as `frame 3`, unless the item is the whole file.
    pub label: Option<String>,
}

impl Place {
    pub(crate) fn blame(&self, error: Error) -> Error {
        match &self.label {
            Some(label) => error.in_file(&self.file).in_item(label),
            None => error.in_file(&self.file),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.label {
            Some(label) => write!(f, "{}: {label}", self.file),
            None => f.write_str(&self.file),
        }
    }
}

pub(super) enum Message {
    Note(String),
    Explanation(String),
    Warning(String),
}

/// An observer that keeps messages, and drops progress.
#[derive(Clone, Default)]
pub(super) struct Recorder(Arc<Mutex<Vec<Message>>>);

impl Recorder {
    fn keep(&self, message: Message) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(message);
    }

    /// The messages since the last call.
    pub(super) fn take(&self) -> Vec<Message> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Observer for Recorder {
    fn note(&self, message: &str) {
        self.keep(Message::Note(message.to_owned()));
    }

    fn explain(&self, message: &str) {
        self.keep(Message::Explanation(message.to_owned()));
    }

    fn warn(&self, message: &str) {
        self.keep(Message::Warning(message.to_owned()));
    }
}

/// Passes messages on. A note that differs from an earlier one only in its numbers becomes an explanation, so that a
/// thousand frames do not say a thousand times what was read. Every warning is shown.
#[derive(Default)]
pub(super) struct Relay {
    /// The wording of each note that was shown.
    shown: FxHashSet<String>,
}

impl Relay {
    pub(super) fn pass_on(&mut self, place: &Place, messages: Vec<Message>) {
        for message in messages {
            match message {
                Message::Warning(text) => Ambient.warn(&format!("{place}: {text}")),
                Message::Note(text) if self.is_new(&text) => Ambient.note(&format!("{place}: {text}")),
                Message::Note(text) | Message::Explanation(text) => Ambient.explain(&format!("{place}: {text}")),
            }
        }
    }

    fn is_new(&mut self, note: &str) -> bool {
        self.shown.len() < MOST_NOTES && self.shown.insert(note.replace(|c: char| !c.is_alphabetic(), ""))
    }
}
