//! The paper's programs as it states them, with a column for every simplex and no cocycle.

use highs::{ColProblem, HighsModelStatus, Sense};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::cases::{Case, Formulation, distance};
use crate::images::indexes;
use crate::naive::{Complex, Span, Vector, low, subtract};

/// Branch and bound may never end on unbounded integers. No optimum here comes near this bound.
const LARGEST_INTEGER: f64 = 30.0;

/// Minimise Σ w|x| subject to `Σ x · columns = right_side + any combination of free`.
pub struct Program {
    /// The position of a simplex, and its column.
    columns: Vec<(usize, Vector)>,
    free: Vec<Vector>,
    right_side: Vector,
    /// For every simplex of the columns' dimension.
    pub weights: Vec<f64>,
}

fn unit(mut zero: Vector, at: usize) -> Vector {
    zero[at] = BigRational::one();
    zero
}

impl Program {
    /// The program of bar `j`, where `cycles` has each bar's current cycle.
    pub fn new(case: &Case, complex: &Complex, formulation: Formulation, cycles: &[Vector], j: usize) -> Self {
        let (bar, n) = (&complex.bars[j], complex.bars[j].dim);
        let may_add = |i: &usize| {
            let other = &complex.bars[*i];
            let within = other.birth <= bar.birth && other.death <= bar.death;
            let earlier = formulation.variant == "filtered" && other.birth < bar.birth;
            *i != j && other.dim == n && formulation.variant != "homologous" && (within || earlier)
        };
        let triangles = &complex.boundaries[n + 1];
        let mut free = triangles[..complex.count(n + 1, bar.birth)].to_vec();
        free.extend((0..cycles.len()).filter(may_add).map(|i| cycles[i].clone()));
        let dim = n + usize::from(formulation.is_triangle());
        let weights =
            complex.cells[dim].iter().map(|cell| weigh(case, complex, formulation.weight, &cell.vertices)).collect();
        let columns = match formulation.variant {
            // Program 15: the rows are the edges after σ, and one more for the coefficient on τ.
            "ordered" => {
                let tau = bar.tau.unwrap();
                let column = |at: usize| {
                    [&triangles[at][bar.sigma + 1..], &[BigRational::from_integer(u8::from(at == tau).into())]].concat()
                };
                let offered = (0..=tau).filter(|&at| complex.cells[dim][at].value >= bar.birth);
                let rows = complex.cells[n].len() - bar.sigma;
                let right_side = unit(vec![BigRational::zero(); rows], rows - 1);
                return Self {
                    columns: offered.map(|at| (at, column(at))).collect(),
                    free: vec![],
                    right_side,
                    weights,
                };
            }
            // ∂v = z_j + ∂q + Σ p_i z_i for a chain v of K_d, which says that φ_j(∂v) = 1.
            "any" => triangles[..complex.count(dim, bar.death)].iter().cloned().enumerate().collect(),
            // Programs 14, 8 and 3: x = z_j + ∂q + Σ p_i z_i.
            _ => (0..complex.count(n, bar.birth)).map(|at| (at, unit(complex.zero(n), at))).collect(),
        };
        Self { columns, free, right_side: cycles[j].clone(), weights }
    }

    /// The stable program of a bar that dies: v has 1 on τ, is otherwise before τ, and has its boundary in K_`horizon`.
    pub fn stable(case: &Case, complex: &Complex, formulation: Formulation, horizon: f64, j: usize) -> Self {
        let (n, tau) = (complex.bars[j].dim, complex.bars[j].tau.unwrap());
        let (dim, triangles, within) =
            (n + usize::from(formulation.is_triangle()), &complex.boundaries[n + 1], complex.count(n, horizon));
        let weights =
            complex.cells[dim].iter().map(|cell| weigh(case, complex, formulation.weight, &cell.vertices)).collect();
        if !formulation.is_triangle() {
            let columns = (0..within).map(|at| (at, unit(complex.zero(n), at))).collect();
            return Self { columns, free: triangles[..tau].to_vec(), right_side: triangles[tau].clone(), weights };
        }
        let column =
            |at: usize| [&triangles[at][within..], &[BigRational::from_integer(u8::from(at == tau).into())]].concat();
        let rows = column(tau).len();
        let right_side = unit(vec![BigRational::zero(); rows], rows - 1);
        Self { columns: (0..=tau).map(|at| (at, column(at))).collect(), free: vec![], right_side, weights }
    }

    /// Whether `x` is a solution over Q, exactly.
    pub fn allows(&self, x: &Vector) -> bool {
        let (mut unused, mut gap, mut free) = (x.clone(), self.right_side.clone(), Span::default());
        for (at, column) in &self.columns {
            subtract(&mut gap, &std::mem::take(&mut unused[*at]), column);
        }
        for column in &self.free {
            free.extend(column);
        }
        low(&unused).is_none() && free.contains(&gap)
    }

    pub fn cost(&self, x: &Vector) -> f64 {
        x.iter().zip(&self.weights).map(|(entry, weight)| weight * entry.to_f64().unwrap().abs()).sum()
    }

    /// The least cost, by HiGHS; `None` if nothing is feasible.
    pub fn optimum(&self, coefficients: &str) -> Option<f64> {
        let mut problem = ColProblem::default();
        let floats = |vector: &Vector| vector.iter().map(|entry| entry.to_f64().unwrap()).collect::<Vec<_>>();
        let rows: Vec<_> = floats(&self.right_side).iter().map(|&side| problem.add_row(side..=side)).collect();
        let entries = |column: &Vector, sign: f64| -> Vec<_> {
            let entries = rows.iter().zip(floats(column)).filter(|(_, entry)| *entry != 0.0);
            entries.map(|(row, entry)| (*row, sign * entry)).collect()
        };
        for ((at, column), sign) in self.columns.iter().flat_map(|column| [(column, 1.0), (column, -1.0)]) {
            let (weight, entries) = (self.weights[*at], entries(column, sign));
            match coefficients {
                "rational" => problem.add_column(weight, 0.0.., entries),
                "integer" => problem.add_integer_column(weight, 0.0..=LARGEST_INTEGER, entries),
                _ => problem.add_integer_column(weight, 0.0..=1.0, entries),
            }
        }
        for column in &self.free {
            problem.add_column::<f64, _, _, _>(0.0, .., entries(column, 1.0));
        }
        let mut model = problem.optimise(Sense::Minimise);
        model.make_quiet();
        model.set_option("threads", 1);
        model.set_option("mip_rel_gap", 0.0);
        model.set_option("mip_heuristic_run_feasibility_jump", false);
        let solved = model.solve();
        match solved.status() {
            HighsModelStatus::Optimal => Some(solved.objective_value()),
            HighsModelStatus::Infeasible => None,
            status => panic!("HiGHS ended the literal program with {status:?}"),
        }
    }
}

pub fn weigh(case: &Case, complex: &Complex, weight: &str, vertices: &[u32]) -> f64 {
    if let Some(grid) = &case.grid
        && weight != "uniform"
    {
        let [first, last] = [vertices[0], vertices[vertices.len() - 1]].map(|corner| indexes(grid, corner));
        let sides = (0..grid.len()).filter(|&axis| first[axis] != last[axis]).map(|axis| grid[axis].spacing);
        return if weight == "area" { sides.product() } else { sides.fold(0.0, f64::max) };
    }
    let length = |i: usize, j: usize| match (&case.points, vertices[i.min(j)], vertices[i.max(j)]) {
        _ if i == j => 0.0,
        (_, a, b) if case.lengths.is_some() => case.lengths.as_ref().unwrap()[&[a, b]],
        (Some(points), a, b) => distance(points, a, b),
        (None, a, b) => complex.cells[1][complex.position(&[a, b])].value,
    };
    // Every length here is the root of a whole number, so these products are exact.
    let square = |i, j| length(i, j).powi(2).round();
    let g = |i, j| (square(0, i) + square(0, j) - square(i, j)) / 2.0;
    let minor = |i, j| g(2, i) * g(3, j) - g(2, j) * g(3, i);
    match (weight, vertices.len()) {
        ("uniform", _) => 1.0,
        ("area", 3) => (g(1, 1) * g(2, 2) - g(1, 2) * g(1, 2)).sqrt() / 2.0,
        ("area", 4) => (g(1, 1) * minor(2, 3) - g(1, 2) * minor(1, 3) + g(1, 3) * minor(1, 2)).sqrt() / 6.0,
        (_, count) => (0..count * count).map(|pair| length(pair / count, pair % count)).fold(0.0, f64::max),
    }
}
