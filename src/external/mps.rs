//! Programs as free MPS, in the subset that all solvers read alike. See `formats/mps.md`.

use std::fmt;
use std::io::{self, Write};
use std::ops::RangeInclusive;

use crate::complex::Simplex;
use crate::exact;
use crate::program::{Coefficients, Free, Listing, Row};
use crate::words::Float;
use crate::words::name_of;

/// Typical weights at which solvers' absolute tolerances do no harm.
const SAFE_WEIGHTS: RangeInclusive<f64> = 1e-3..=1e7;

/// What the name of the last column starts with. It is fixed at 1, so every solution repeats it.
pub(crate) const STAMP: &str = "id_";

/// A listed program as one file states it.
#[derive(Clone, Copy)]
pub(crate) struct Mps<'a> {
    pub listing: &'a Listing<'a>,
    /// The factor on every cost: 1, or a power of two.
    pub scale: f64,
    pub coefficients: Coefficients,
}

/// What a name or a number in a solution stands for.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    /// The positive part of x on a simplex, or with `true` the negative part.
    Signed(Simplex, bool),
    Row(Row),
    /// Nothing that the answer depends on.
    Auxiliary,
}

impl<'a> Mps<'a> {
    pub(crate) fn new(listing: &'a Listing<'a>) -> Self {
        Self { listing, scale: 1.0, coefficients: listing.program.formulation.coefficients }
    }

    /// The same with a typical weight near 1.
    pub(crate) fn rescaled(self) -> Self {
        let power_of_two = f64::from_bits(self.listing.typical_weight().to_bits() & f64::INFINITY.to_bits());
        Self { scale: power_of_two.recip(), ..self }
    }

    pub(crate) fn relaxed(self) -> Self {
        Self { coefficients: Coefficients::Rational, ..self }
    }

    pub(crate) fn is_well_scaled(&self) -> bool {
        SAFE_WEIGHTS.contains(&(self.scale * self.listing.typical_weight()))
    }

    /// Twelve hexadecimal digits that tell this program, at this scale, from any other.
    pub(crate) fn stamp(&self) -> String {
        let hash = xxhash_rust::xxh3::xxh3_64_with_seed(&self.scale.to_le_bytes(), self.listing.fingerprint);
        format!("{:012x}", hash >> 16)
    }

    pub(crate) fn column_count(&self) -> usize {
        2 * self.listing.simplices.len() + self.listing.free.len() + 1
    }

    /// The column at this position, from 0.
    pub(crate) fn column_at(&self, index: usize) -> Part {
        self.listing.simplices.get(index / 2).map_or(Part::Auxiliary, |&simplex| Part::Signed(simplex, index % 2 == 1))
    }

    /// The row or column of this name, if the file has one.
    pub(crate) fn part_named(&self, name: &str) -> Option<Part> {
        let (program, (letter, rest)) = (self.listing.program, name.split_at_checked(1)?);
        let simplex = || {
            let vertices: Option<Vec<u32>> = rest.split('_').map(|vertex| vertex.parse().ok()).collect();
            program.complex.find(&vertices?)
        };
        let row = |row: Row| self.listing.rows.binary_search(&row).ok().map(|_| Part::Row(row));
        match letter {
            "p" | "m" => {
                simplex().filter(|&found| program.offers(found)).map(|found| Part::Signed(found, letter == "m"))
            }
            "f" => row(Row::Facet(simplex()?)),
            "s" => row(Row::Side(rest.parse().ok()?)),
            "q" | "z" if self.listing.is_paper => Some(Part::Auxiliary),
            _ if name == "cost" || name.starts_with(STAMP) => Some(Part::Auxiliary),
            _ => None,
        }
    }

    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let (program, stamp) = (self.listing.program, self.stamp());
        let (loss, weight) = (name_of(&program.formulation.loss), name_of(&program.formulation.weight));
        writeln!(out, "NAME bar-{}-{stamp} FREE", program.id)?;
        writeln!(out, "* mincycle: {loss} loss, {weight} weights times {}", Float(self.scale))?;
        writeln!(out, "ROWS\n N cost")?;
        self.listing.rows.iter().try_for_each(|&row| writeln!(out, " E {}", Name::of_row(row)))?;
        writeln!(out, "COLUMNS")?;
        self.write_columns(out)?;
        writeln!(out, " {STAMP}{stamp} cost 0\nRHS")?;
        write_entries(out, "rhs", &self.listing.right_side, 1.0)?;
        writeln!(out, "BOUNDS")?;
        self.write_bounds(out)?;
        writeln!(out, " FX bound {STAMP}{stamp} 1\nENDATA")
    }

    fn write_columns(&self, out: &mut dyn Write) -> io::Result<()> {
        let (listing, integral) = (self.listing, self.coefficients != Coefficients::Rational);
        if integral {
            writeln!(out, " MARKER 'MARKER' 'INTORG'")?;
        }
        for &simplex in &listing.simplices {
            let (column, cost) = (listing.column(simplex), Float(self.scale * listing.program.weights.of(simplex)));
            for (letter, sign) in [('p', 1.0), ('m', -1.0)] {
                let name = Name::Simplex(letter, simplex).to_string();
                writeln!(out, " {name} cost {cost}")?;
                write_entries(out, &name, &column, sign)?;
            }
        }
        if integral {
            writeln!(out, " MARKER 'MARKER' 'INTEND'")?;
        }
        let write = |&free| write_entries(out, &Name::of_free(free).to_string(), &listing.free_column(free), 1.0);
        listing.free.iter().try_for_each(write)
    }

    fn write_bounds(&self, out: &mut dyn Write) -> io::Result<()> {
        let parts = self.listing.simplices.iter().flat_map(|&simplex| ['p', 'm'].map(|l| Name::Simplex(l, simplex)));
        for name in parts {
            match self.coefficients {
                Coefficients::Auto | Coefficients::Rational => break,
                // Without a bound, solvers take an integer column for a binary one.
                Coefficients::Integer => writeln!(out, " PL bound {name}")?,
                Coefficients::Unit => writeln!(out, " UP bound {name} 1")?,
            }
        }
        self.listing.free.iter().try_for_each(|&free| writeln!(out, " FR bound {}", Name::of_free(free)))
    }
}

fn write_entries(out: &mut dyn Write, name: &str, column: &exact::Chain<Row>, sign: f64) -> io::Result<()> {
    let write = |(row, entry): &(Row, exact::Rational)| {
        writeln!(out, " {name} {} {}", Name::of_row(*row), Float(sign * entry.to_f64()))
    };
    column.iter().try_for_each(write)
}

/// A letter, and then vertices joined by underscores or the number of a bar.
enum Name {
    Simplex(char, Simplex),
    Bar(char, usize),
}

impl Name {
    fn of_row(row: Row) -> Self {
        match row {
            Row::Facet(facet) => Self::Simplex('f', facet),
            Row::Side(id) => Self::Bar('s', id),
        }
    }

    fn of_free(free: Free) -> Self {
        match free {
            Free::Filling(simplex) => Self::Simplex('q', simplex),
            Free::Cycle(id) => Self::Bar('z', id),
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bar(letter, id) => write!(f, "{letter}{id}"),
            Self::Simplex(letter, simplex) => {
                let vertices = simplex.vertices();
                write!(f, "{letter}{}", vertices[0])?;
                vertices[1..].iter().try_for_each(|vertex| write!(f, "_{vertex}"))
            }
        }
    }
}
