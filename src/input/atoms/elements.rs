//! The chemical elements.

use std::sync::LazyLock;

const SYMBOLS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr \
    Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os \
    Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc \
    Lv Ts Og";

const COUNT: usize = 118;

/// By atomic number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Element(u8);

/// A place for each word of one or two letters, in any case.
fn slot(symbol: &str) -> Option<usize> {
    let letter = |byte: &u8| match byte.to_ascii_lowercase() {
        lower @ b'a'..=b'z' => Some(usize::from(lower - b'a') + 1),
        _ => None,
    };
    match symbol.as_bytes() {
        [first] => letter(first),
        [first, second] => Some(letter(first)? + 27 * letter(second)?),
        _ => None,
    }
}

impl Element {
    pub(crate) fn numbered(number: usize) -> Option<Self> {
        if (1..=COUNT).contains(&number) { Some(Self(number as u8)) } else { None }
    }

    /// From its symbol, in any case. Deuterium is hydrogen.
    pub(super) fn of(symbol: &str) -> Option<Self> {
        static BY_SLOT: LazyLock<Vec<u8>> = LazyLock::new(|| {
            let mut numbers = vec![0; 27 * 27];
            let symbols = SYMBOLS.split(' ').zip(1..).chain([("D", 1)]);
            symbols.for_each(|(symbol, number)| numbers[slot(symbol).unwrap_or(0)] = number);
            numbers
        });
        Self::numbered(BY_SLOT[slot(symbol)?].into())
    }

    /// From all the letters with which a label such as `Zn1`, `O2-` or `C_R` begins.
    pub(super) fn of_label(label: &str) -> Option<Self> {
        Self::of(&label[..label.bytes().take_while(u8::is_ascii_alphabetic).count()])
    }

    /// From its symbol, written just as chemists do.
    pub(super) fn spelt(symbol: &str) -> Option<Self> {
        Self::of(symbol).filter(|element| element.symbol() == symbol)
    }

    pub(crate) fn number(self) -> u8 {
        self.0
    }

    pub(crate) fn symbol(self) -> &'static str {
        static BY_NUMBER: LazyLock<Vec<&str>> = LazyLock::new(|| SYMBOLS.split(' ').collect());
        BY_NUMBER[usize::from(self.0) - 1]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_and_numbers_agree() {
        assert_eq!(SYMBOLS.split(' ').count(), COUNT);
        assert_eq!([14, 26, 79, 92].map(|number| Element(number).symbol()), ["Si", "Fe", "Au", "U"]);
        assert!(
            (1..=COUNT as u8)
                .all(|number| Element::of(&Element(number).symbol().to_uppercase()) == Some(Element(number)))
        );
    }
}
