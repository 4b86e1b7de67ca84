//! The element of an atom whose file gives only its name. `CA` may be a carbon or calcium, and `HO1` a hydrogen or holmium.

use super::elements::Element;

/// Residues whose atoms have an element of one letter, wherever a program puts their names: amino acids in their usual
/// states, their caps, nucleotides, water and haem.
const STANDARD_RESIDUES: &str = "ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL ASH CYM \
    CYX GLH HID HIE HIP HSD HSE HSP HYP LYN MSE ACE NME A C G U DA DC DG DT HOH SOL WAT HEM HEC";

/// CHARMM's names for ions and their residues.
const IONS: [(&str, &str); 6] =
    [("SOD", "Na"), ("POT", "K"), ("CAL", "Ca"), ("CLA", "Cl"), ("CES", "Cs"), ("LIT", "Li")];

/// Curium and all after it are in no structure that leaves its elements to be guessed.
const FIRST_UNLIKELY: u8 = 96;

/// What a name says of its atom's element.
#[derive(Clone, Copy, Default)]
pub(super) struct Guess {
    pub element: Option<Element>,
    /// Another that it may well be.
    pub rival: Option<Element>,
}

impl Guess {
    pub(super) fn certain(element: Option<Element>) -> Self {
        Self { element, rival: None }
    }

    fn swapped(self) -> Self {
        Self { element: self.rival, rival: self.element }
    }

    /// From the name alone. If it may be an element of two letters or an organic atom, the latter is the rival.
    fn of_name(name: &str) -> Self {
        let letters = name.trim_start_matches(|c: char| c.is_ascii_digit());
        let (one, two) = (letters.get(..1).and_then(Element::of), letters.get(..2).and_then(Element::of));
        let (Some(organic), Some(other), &[first, second, ..]) = (one, two, letters.as_bytes()) else {
            return Self::certain(two.or(one));
        };
        let is_spelt_as_symbol = first.is_ascii_uppercase() && second.is_ascii_lowercase();
        if is_spelt_as_symbol {
            Self::certain(two)
        } else if other.number() >= FIRST_UNLIKELY {
            Self::certain(one)
        } else if !"CHNOPS".contains(organic.symbol()) || ["Cl", "Cu", "Ni", "Se", "Si"].contains(&other.symbol()) {
            Self::certain(two)
        } else {
            Self { element: two, rival: one }
        }
    }

    /// From a label such as `Cl2`, `OW1` or `C1a`, in a crystal that is known to have these `elements`, or none.
    pub(super) fn of_label(label: &str, elements: &[Element]) -> Self {
        // Files of minerals call the oxygen of water so.
        let guess = Self::of_name(if label.starts_with("Wat") { "O" } else { label });
        let is_there = |element: Option<Element>| element.is_some_and(|element| elements.contains(&element));
        match (is_there(guess.element), is_there(guess.rival)) {
            (true, false) => Self::certain(guess.element),
            (false, true) => Self::certain(guess.rival),
            // A hydrogen on oxygen or an oxygen on sulphur is far more common than holmium or osmium.
            _ if guess.rival.is_some() && guess.element.is_some_and(|it| ["Ho", "Os"].contains(&it.symbol())) => {
                guess.swapped()
            }
            _ => guess,
        }
    }

    /// From the name of an atom in a residue. The PDB's standard has a symbol of two letters start in column 13, which
    /// is early, and one of one letter in 14, but many programs start all in the same column.
    pub(super) fn in_residue(name: &str, starts_early: bool, residue: &Residue) -> Self {
        if let Some((_, symbol)) = IONS.iter().find(|(ion, _)| *ion == name && *ion == residue.name) {
            return Self::certain(Element::of(symbol));
        }
        let guess = Self::of_name(name);
        if is_standard_residue(residue.name) {
            // Only selenomethionine and haem have other elements, and a program may write `Ca` for `CA`.
            let is_other = guess.element.is_some_and(|element| ["Se", "Fe"].contains(&element.symbol()));
            let first = name.trim_start_matches(|c: char| c.is_ascii_digit()).get(..1).and_then(Element::of);
            return Self::certain(if is_other { guess.element } else { first.or(guess.element) });
        }
        let (Some(two), Some(one)) = (guess.element, guess.rival) else { return guess };
        let is_ion = Element::of_label(name) == Some(two) && Element::of_label(residue.name) == Some(two);
        // In an organic residue, the second letter says how far an atom is from the backbone, or what it is bound to.
        let may_be_organic = "HO".contains(one.symbol()) || two.symbol().ends_with(['a', 'b', 'g', 'd', 'e', 'h']);
        if is_ion {
            Self::certain(Some(two))
        } else if name.len() == 4 || name.starts_with(|c: char| c.is_ascii_digit()) {
            // Such a name starts early whatever its element.
            Self::certain(Some(one))
        } else if starts_early && (residue.is_aligned || !residue.has_carbon && name.len() == 2) {
            Self::certain(Some(two))
        } else if !starts_early && residue.has_carbon && (may_be_organic || name.len() == 3) {
            Self::certain(Some(one))
        } else if residue.has_carbon || !starts_early && (name.len() == 3 || two.symbol().ends_with('o')) {
            guess.swapped()
        } else {
            guess
        }
    }

    /// Whether the name is a carbon's, in whichever residue it stands.
    pub(super) fn is_carbon(name: &str) -> bool {
        let guess = Self::of_name(name);
        guess.rival.is_none() && guess.element == Element::of("C")
    }
}

/// What a residue's other atoms say about the name of one.
#[derive(Clone, Copy, Default)]
pub(super) struct Residue<'a> {
    pub name: &'a str,
    pub has_carbon: bool,
    /// Whether some name starts in column 14, so that an earlier start means something.
    pub is_aligned: bool,
}

pub(super) fn is_standard_residue(name: &str) -> bool {
    STANDARD_RESIDUES.split(' ').any(|known| known.eq_ignore_ascii_case(name))
}
