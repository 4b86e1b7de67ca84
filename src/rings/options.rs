//! What a user may say about the rings that are listed.

use crate::error::{Error, Result};
use crate::options::{Heading, Item, ItemKind, Options, Value, count, number, options};
use crate::words::{Float, choices};

choices! {
    /// Which closed paths of a network are its rings.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum RingKind {
        /// No two atoms of the ring are nearer through the network than round the ring (Franzblau)
        #[default]
        Primitive = "primitive" | "franzblau",
        /// All shortest rings through each bond
        Guttman = "guttman",
        /// For each atom and two of its neighbours, all shortest rings through those three in a row
        King = "king",
    }
}

options! {
    /// The options of [`rings`](crate::rings()), which are those of `cycle-rings`.
    pub struct RingOptions {
        /// Join these elements, LAMMPS types or atom names up to these lengths, as in Si-O=2,Al-O=2.1
        #[option(flag: "--bonds", value_name: "A-B=LENGTH,…", conflicts: &["--at"])]
        pub bonds: Vec<Bond>,
        /// Or take the filtration's edges of value at most T (default: those of a Rips filtration up to its threshold)
        #[option(flag: "--at", value_name: "T", rule: number)]
        pub at: Option<f64>,
        /// The definition of a ring
        #[option(flag: "--kind")]
        pub kind: RingKind,
        /// The atoms that a ring's size counts (default: all)
        #[option(flag: "--count", value_name: "NAME,…")]
        pub count: Vec<String>,
        /// The greatest size; a ring also has at most 3 N atoms in all
        #[option(flag: "--max-size", value_name: "N")]
        pub max_size: usize = 12,
        /// Refuse to list more than N rings
        #[option(flag: "--max-rings", value_name: "N", rule: count, heading: Heading::Limits, recorded: false)]
        pub max_rings: usize = 10_000_000,
    }
}

impl RingOptions {
    /// Fails if the options make no sense, whatever the stream.
    pub(crate) fn check(&self) -> Result<()> {
        if self.max_size == 0 {
            return Err(Error::usage("--max-size is 0").remedy("give the size of the largest ring that is wanted"));
        }
        self.check_declared()
    }
}

/// An item of `--bonds`: two kinds of atom, and the greatest distance at which they are bonded.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Bond {
    /// Each is an element, a LAMMPS type or an atom's name.
    pub names: [String; 2],
    /// In the unit of the coordinates.
    pub length: f64,
}

impl Bond {
    /// The bond that `--bonds` spells `first-second=length`.
    pub fn new(first: &str, second: &str, length: f64) -> Self {
        Self { names: [first, second].map(|name| name.trim().to_owned()), length }
    }
}

impl Item for Bond {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        const FORM: &str = "give two names and a length, as in Si-O=2";
        let text = value.to_string();
        let (pair, length) = text.rsplit_once('=').ok_or(FORM)?;
        // The name of an anion may end in a dash, as in O2--Si4+.
        let dash = if let Some(at) = pair.find("--") { at + 1 } else { pair.find('-').ok_or(FORM)? };
        let bond = Self::new(&pair[..dash], &pair[dash + 1..], length.trim().parse().unwrap_or(f64::NAN));
        if bond.names.iter().any(String::is_empty) {
            return Err(FORM.to_owned());
        }
        if bond.length > 0.0 && bond.length.is_finite() {
            Ok(bond)
        } else {
            Err("the length of a bond is a finite number above 0, such as 1.8".to_owned())
        }
    }

    fn spell(&self) -> String {
        format!("{}-{}={}", self.names[0], self.names[1], Float(self.length))
    }
}
