//! The colours of bars, of atoms and of phases.

use crate::input::Element;

/// From Okabe and Ito's palette for colour-blind readers, with two more dark hues.
pub(super) const BARS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#b8568f", "#b07d00", "#5b4bb5"];

/// The colours of the equal parts of a turn, from phase 0 on. They go once round the hues of OKLCH, and are darkest at 0 and
/// lightest at one half, so that the map has no seam and keeps some order in grey.
pub const PHASE_COLOURS: [&str; 24] = [
    "#554eac", "#6c4aa7", "#8249a1", "#994b99", "#b0508f", "#c55984", "#d86576", "#e67367", "#ef8357", "#f19446",
    "#eca337", "#deb031", "#c9ba38", "#adc048", "#8ac15b", "#5ebd6e", "#19b67f", "#00ab8e", "#009d9a", "#008ea4",
    "#007eaa", "#006fae", "#0961b0", "#3a56af",
];

/// Which of [`PHASE_COLOURS`] a phase in [0, 1) has.
pub(super) fn part_of_turn(phase: f64) -> usize {
    (phase * PHASE_COLOURS.len() as f64) as usize % PHASE_COLOURS.len()
}

/// The hues that chemists expect from ball-and-stick models, dark enough for a white page.
pub(super) fn of_element(element: Element) -> &'static str {
    /// Neighbours in the periodic table, which often occur together, get different ones.
    const OTHERS: [&str; 7] = ["#3d9c9c", "#a8699c", "#7f9a3c", "#5f86b8", "#b8785f", "#8a78c4", "#4fa377"];
    match element.symbol() {
        "H" => "#d5d9de",
        "C" => "#5a5f66",
        "N" => "#2f55e0",
        "O" => "#e3242b",
        "F" => "#8fd14f",
        "Cl" => "#22b033",
        "Br" => "#9c2a2a",
        "I" => "#8a1c99",
        "B" => "#f2a6a6",
        "Si" => "#e0b060",
        "P" => "#f57f17",
        "S" => "#e6cf1a",
        "He" | "Ne" | "Ar" | "Kr" | "Xe" => "#63c3db",
        "Li" => "#c58af2",
        "Na" => "#9f55e0",
        "K" | "Rb" | "Cs" => "#7232b0",
        "Mg" => "#7ccc29",
        "Ca" | "Sr" | "Ba" => "#2e9150",
        "Al" => "#b8a0a0",
        "Ti" | "Ag" | "Pt" => "#a5abb5",
        "Fe" => "#d1602e",
        "Cu" => "#b87333",
        "Zn" => "#7479b8",
        "Au" => "#dbac16",
        _ => OTHERS[usize::from(element.number()) % OTHERS.len()],
    }
}

/// The red, green and blue of `#rrggbb`, from 0 to 1.
pub(super) fn channels(colour: &str) -> [f64; 3] {
    [1, 3, 5].map(|at| f64::from(u8::from_str_radix(&colour[at..at + 2], 16).expect("a colour is #rrggbb")) / 255.0)
}

/// A colour with this share of white in it.
pub(super) fn paled(colour: &str, share: f64) -> String {
    let [red, green, blue] = channels(colour).map(|x| (255.0 * (x + share * (1.0 - x))) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}
