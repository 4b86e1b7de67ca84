//! A volume's program as a circulation with constraints, and the way back from that to its solutions and its duals.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::reduction::Reduction;
use crate::complex::{Chain, Simplex};
use crate::effort::{Deadline, GivenUp};
use crate::graph::constrained_flow::{ConstrainedFlow, FlowEdge};
use crate::program::{Program, Row};
use crate::solve::duals::Duals;
use crate::solve::indexes::DualRegions;
use crate::solve::results::Values;

/// The reduction may add this many terms for each facet.
const MAX_TERMS_PER_FACET: usize = 100;

/// The facets between looks at the clock.
const BATCH: u32 = 1 << 14;

pub(super) struct SurfaceNetwork {
    pub flow: ConstrainedFlow,

    /// The column of each edge.
    columns: Vec<Simplex>,
    /// The column whose coefficient is fixed at 1, and its weight.
    fixed: Option<(Simplex, f64)>,
    /// That of the edges outside a spanning forest, which are `reduced_edges`, and last of the fixed column.
    reduction: Reduction,
    reduced_edges: Vec<u32>,
    rows: Vec<Row>,
}

/// The entries of some columns, with the rows numbered as they come.
#[derive(Default)]
struct Matrix {
    numbers: FxHashMap<Row, u32>,
    columns: Vec<SmallVec<[(u32, f64); 4]>>,
}

impl Matrix {
    fn add(&mut self, program: &Program, column: Simplex) {
        let mut entries = SmallVec::new();
        program.entries(column, |row, entry| {
            let next = self.numbers.len() as u32;
            entries.push((*self.numbers.entry(row).or_insert(next), entry.to_f64()));
        });
        self.columns.push(entries);
    }

    /// Numbers the side rows first and then the facets in order, and gives the rows.
    fn sort_rows(&mut self) -> Vec<Row> {
        let mut rows: Vec<(Row, u32)> = self.numbers.drain().collect();
        rows.sort_unstable_by_key(|&(row, _)| (row.side().is_none(), row));
        let mut places = vec![0; rows.len()];
        (0..).zip(&rows).for_each(|(place, &(_, number))| places[number as usize] = place);
        self.columns.iter_mut().flatten().for_each(|(row, _)| *row = places[*row as usize]);
        rows.into_iter().map(|(row, _)| row).collect()
    }
}

impl SurfaceNetwork {
    /// The gains are the coefficients of `solution`.
    pub(super) fn of(
        program: &Program,
        regions: &DualRegions,
        solution: &Chain,
        deadline: Deadline,
    ) -> Result<Self, GivenUp> {
        let DualRegions { graph, tree } = regions;
        let fixed = program.fixed_column().map(|death| (death, program.weights.of(death)));
        let walls = graph.count_up_to(program.dim, *program.range.end()) - u32::from(fixed.is_some());
        let (region_count, region_of) = tree.number_regions(walls);
        let mut is_in_forest = vec![false; graph.count(program.dim) as usize];
        tree.nodes.iter().filter_map(|node| node.merge_facet).for_each(|facet| is_in_forest[facet as usize] = true);
        let (mut node_count, mut nodes) = (0, vec![None; region_count]);
        let mut node_of = |region: u32| {
            *nodes[region as usize].get_or_insert_with(|| {
                node_count += 1;
                node_count - 1
            })
        };
        let (mut edges, mut columns, mut reduced_edges, mut matrix) = <(Vec<_>, Vec<_>, Vec<_>, Matrix)>::default();
        for facet in 0..walls {
            if facet.is_multiple_of(BATCH) {
                deadline.check()?;
            }
            let column = graph.simplex(program.dim, facet);
            let has_rows = || program.complex.facets(column).any(|(facet, _)| program.has_row(facet));
            if !program.offers(column) || !has_rows() {
                continue;
            }
            if !is_in_forest[facet as usize] {
                reduced_edges.push(edges.len() as u32);
                matrix.add(program, column);
            }
            edges.push(FlowEdge {
                nodes: regions.ends(facet, &region_of).map(&mut node_of),
                capacity: program.weights.of(column),
                gain: solution.get(column).map_or(0.0, |coefficient| coefficient.to_f64()),
            });
            columns.push(column);
        }
        if let Some((death, _)) = fixed {
            matrix.add(program, death);
        }
        deadline.check()?;
        let (rows, max_terms) = (matrix.sort_rows(), MAX_TERMS_PER_FACET * walls as usize);
        let entries = matrix.columns.iter().map(SmallVec::as_slice);
        let (reduction, mut discs) = Reduction::of(rows.len(), entries, max_terms, deadline)?;
        // The fixed column is in no disc, since it alone has an entry in the bar's own row.
        for (column, _) in discs.iter_mut().flatten() {
            *column = *reduced_edges.get(*column as usize).ok_or(GivenUp)?;
        }

        deadline.check()?;
        let flow = ConstrainedFlow::new(node_count as usize, &edges, discs);
        Ok(Self { flow, columns, fixed, reduction, reduced_edges, rows })
    }

    /// The duals whose activities are the flow so far, as nearly as that is balanced.
    pub(super) fn duals(&self) -> Duals {
        let flows = self.reduced_edges.iter().map(|&edge| self.flow.flow(edge));
        let duals = self.reduction.duals(flows.chain(self.fixed.map(|(_, weight)| weight)).collect());
        self.rows.iter().copied().zip(duals).filter(|(_, dual)| *dual != 0.0).collect()
    }

    /// The solution with these tensions, without the coefficients that are less than `least` in size.
    pub(super) fn values(&self, tensions: Vec<f64>, least: f64) -> Values {
        let values = self.columns.iter().copied().zip(tensions);
        values.filter(|(_, value)| value.abs() >= least).chain(self.fixed.map(|(death, _)| (death, 1.0))).collect()
    }
}
