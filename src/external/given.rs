//! Cycles of a user's own, from a table: sums of cells, or loops by their vertices in walking order.

use rustc_hash::FxHashMap;

use super::chain_rows::{MISORDERED_CUBE, exact_in, require_cycle};
use crate::complex::{ABSENT, Chain, Complex, Filtration, Simplex, sort_vertices};
use crate::error::{Error, Result};
use crate::exact::Rational;
use crate::input::text::{Column, NamedTable, Row, Text, quote};
use crate::matching::{GivenCycle, Lifetime};
use crate::stream::Origin;

/// The commands' own tables name their cycles by `bar` or `ring`.
const NAME: &str = "cycle|bar|ring";

/// A cycle as its table has it, which needs no filtration yet.
pub(crate) struct ListedCycle {
    name: String,
    terms: Vec<Term>,
    /// Whether it was given as a walk.
    is_walk: bool,
}

struct Term {
    line: usize,
    /// In the order written.
    vertices: Vec<u32>,
    coefficient: Rational,
}

/// The cycles of a table, in the order in which they first appear.
pub(crate) fn read_given(bytes: &[u8]) -> Result<Vec<ListedCycle>> {
    const REMEDY: &str = "give the columns cycle and vertices, or cycle, coefficient and simplex";
    let text = Text::decode(bytes)?;
    let table = NamedTable::find(&text, &[NAME]).map_err(|error| error.remedy(REMEDY))?;
    table.refuse_marked_rows()?;
    let groups = rows_by_name(&table)?;
    if let Some(simplex) = table.column("simplex") {
        let coefficient = table.require("coefficient").map_err(|error| error.remedy(REMEDY))?;
        let term = |row: &Row| {
            Ok(Term {
                line: row.line,
                vertices: row.vertices(simplex)?.to_vec(),
                coefficient: exact_in(row, coefficient)?,
            })
        };
        let sum = |(name, rows): (&str, Vec<Row>)| {
            Ok(ListedCycle {
                name: name.to_owned(),
                terms: rows.iter().map(term).collect::<Result<_>>()?,
                is_walk: false,
            })
        };
        groups.into_iter().map(sum).collect()
    } else {
        let vertices = table.require("vertices|vertex").map_err(|error| error.remedy(REMEDY))?;
        groups.into_iter().map(|(name, rows)| walk(name, &rows, vertices, table.column("dim"))).collect()
    }
}

fn rows_by_name<'a>(table: &NamedTable<'a>) -> Result<Vec<(&'a str, Vec<Row<'a>>)>> {
    let name_column = table.require(NAME)?;
    let origin: Vec<Column> = Origin::COLUMNS.iter().filter_map(|name| table.column(name)).collect();
    let (mut groups, mut places) = (Vec::<(&str, Vec<Row>)>::new(), FxHashMap::default());
    for row in table.rows() {
        let row = row?;
        let name = row.text(name_column);
        if name.is_empty() {
            return Err(row.error(name_column, "the cycle has no name").remedy("repeat the name in each of its rows"));
        }
        let place = *places.entry(name).or_insert(groups.len());
        if place == groups.len() {
            groups.push((name, Vec::new()));
        }
        let rows = &mut groups[place].1;
        if let Some(first) = rows.first()
            && let Some(&column) = origin.iter().find(|&&column| first.text(column) != row.text(column))
        {
            return Err(row
                .error(column, format!("cycle {} is also that of another run, in line {}", quote(name), first.line))
                .remedy("give each cycle a name of its own"));
        }
        rows.push(row);
    }
    Ok(groups)
}

/// A loop in one row, where `|` parts several loops; or in a row for each vertex.
fn walk(name: &str, rows: &[Row], column: Column, dim: Option<Column>) -> Result<ListedCycle> {
    let mut walks: Vec<Vec<(usize, u32)>> = Vec::new();
    for row in rows {
        if let Some(dim) = dim
            && row.whole(dim)? != 1
        {
            return Err(row
                .error(dim, format!("cycle {} is no loop, so its vertices do not give it", quote(name)))
                .remedy("give its cells, as lp-solve --to csv does"));
        }
        let loops = row.walks(column)?;
        if rows.len() > 1 && loops.iter().flatten().count() != 1 {
            return Err(row
                .error(column, format!("cycle {} has {} rows", quote(name), rows.len()))
                .remedy("give each loop a name of its own, and all its vertices in one row, or one in each"));
        }
        walks.extend(loops.into_iter().map(|it| it.into_iter().map(|vertex| (row.line, vertex)).collect()));
    }
    if rows.len() > 1 {
        walks = vec![walks.concat()];
    }
    // A walk may end where it began, or leave that last step out.
    let steps = walks.iter().flat_map(|walk| walk.iter().zip(walk.iter().cycle().skip(1)));
    let edges = steps.filter(|((_, from), (_, to))| from != to);
    let term = |(&(line, from), &(_, to))| Term { line, vertices: vec![from, to], coefficient: Rational::ONE };
    let terms: Vec<Term> = edges.map(term).collect();
    if terms.len() < 3 {
        let cause = format!("cycle {} has fewer than 3 vertices, and so is no loop", quote(name));
        return Err(rows[0].error(column, cause).remedy("list its vertices in walking order, such as 0 4 7 2"));
    }
    Ok(ListedCycle { name: name.to_owned(), terms, is_walk: true })
}

/// Finds the cycles of a table in a filtration.
pub(crate) fn find_given(cycles: &[ListedCycle], filtration: &Filtration) -> Result<Vec<GivenCycle>> {
    let finder = Finder { complex: Complex::whole(filtration)?, is_cone: std::cell::OnceCell::new() };
    cycles.iter().map(|cycle| finder.cycle(cycle)).collect()
}

struct Finder<'a> {
    complex: Complex<'a>,
    is_cone: std::cell::OnceCell<bool>,
}

impl Finder<'_> {
    fn cycle(&self, listed: &ListedCycle) -> Result<GivenCycle> {
        let (name, first) = (format!("cycle {}", quote(&listed.name)), &listed.terms[0]);
        let mut terms = Vec::with_capacity(listed.terms.len());
        for term in &listed.terms {
            let spelt = Vec::from_iter(term.vertices.iter().map(u32::to_string)).join(" ");
            let what = if term.vertices.len() == 2 { "edge" } else { "simplex" };
            let fault = |cause: &str, remedy: &str| {
                Error::data(format!("{name}: the {what} {} {cause}", quote(&spelt))).at_line(term.line).remedy(remedy)
            };
            if term.vertices.len() != first.vertices.len() {
                return Err(fault(
                    &format!("has another dimension than that in line {}", first.line),
                    "give a cycle cells of one dimension",
                ));
            }
            terms.push(self.term(term, listed.is_walk, &fault)?);
        }
        let chain: Chain = terms.into_iter().collect();
        require_cycle(&chain, &name, first.line)?;
        let Some(&(last, _)) = chain.last() else {
            let cause = format!("{name} is zero: its cells cancel each other");
            return Err(Error::data(cause).at_line(first.line).remedy("a loop must go round, and not there and back"));
        };
        let lifetime = if last.rank() == ABSENT {
            Lifetime::AfterCone(self.longest_edge(&chain))
        } else {
            Lifetime::Within(chain)
        };
        Ok(GivenCycle { name: listed.name.clone(), dim: last.dim(), lifetime })
    }

    /// The cell has the rank `ABSENT` if it comes after a Rips filtration has become a cone, where that is cut off.
    fn term(&self, term: &Term, is_step: bool, fault: &dyn Fn(&str, &str) -> Error) -> Result<(Simplex, Rational)> {
        let (filtration, mut vertices) = (self.complex.filtration, term.vertices.clone());
        let coefficient = term.coefficient.negated_if(sort_vertices(&mut vertices));
        if vertices.len() < 2 {
            return Err(fault("has fewer than 2 vertices", "give cycles of dimension 1 or more"));
        }
        if vertices.len() > filtration.corner_count(filtration.dim) {
            let cause = format!("is past dimension {}, the highest of this barcode", filtration.dim);
            return Err(fault(&cause, "build it with a higher --dim"));
        }
        if let Some(vertex) = vertices.iter().find(|&&vertex| self.complex.find(&[vertex]).is_none()) {
            let remedy = "vertices are the rows of the input, counted from 0, and the builder must have kept them";
            return Err(fault(&format!("has {vertex}, which is no vertex of the filtration"), remedy));
        }
        match self.complex.find(&vertices) {
            Some(cube) if cube.is_cube() && vertices != term.vertices => Err(fault(MISORDERED_CUBE, "sort them")),
            Some(cell) => Ok((cell, coefficient)),
            None if *self.is_cone.get_or_init(|| filtration.ends_as_cone()) => {
                Ok((Simplex::new(ABSENT, &vertices), coefficient))
            }
            None => {
                let order = if is_step { "list the vertices in walking order" } else { "check its vertices" };
                let other = match filtration.threshold {
                    Some(_) => ", or build with a higher --threshold",
                    None => "; cycle-cat --table filtration lists the cells",
                };
                Err(fault("is not in the filtration", &format!("{order}{other}")))
            }
        }
    }

    fn longest_edge(&self, chain: &Chain) -> Option<f64> {
        let points = self.complex.filtration.measured_points()?;
        let longest = |cell: Simplex| {
            let vertices = cell.vertices();
            let pairs = vertices.iter().flat_map(|&a| vertices.iter().map(move |&b| (a, b)));
            pairs.filter(|(a, b)| a < b).map(|(a, b)| points.distance(a, b)).fold(0.0, f64::max)
        };
        chain.keys().map(longest).reduce(f64::max)
    }
}
