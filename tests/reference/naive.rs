//! The definitions, with every simplex listed and every vector dense.

use num_rational::BigRational;
use num_traits::{One, Zero};

/// A coefficient for each simplex of one dimension, in filtration order.
pub type Vector = Vec<BigRational>;

#[derive(Clone, Debug, PartialEq)]
pub struct Simplex {
    pub value: f64,
    pub vertices: Vec<u32>,
}

pub struct Complex {
    /// By dimension, up to one above the top dimension of homology, in filtration order.
    pub cells: Vec<Vec<Simplex>>,
    /// The columns of ∂, by dimension.
    pub boundaries: Vec<Vec<Vector>>,
    /// By number.
    pub bars: Vec<Bar>,
    are_cubes: bool,
}

pub struct Bar {
    pub dim: usize,
    pub birth: f64,
    pub death: f64,
    /// The positions of the birth and death simplices.
    pub sigma: usize,
    pub tau: Option<usize>,
    pub cycle: Vector,
}

pub fn low(vector: &Vector) -> Option<usize> {
    vector.iter().rposition(|entry| !entry.is_zero())
}

/// `vector -= factor · other`.
pub fn subtract(vector: &mut Vector, factor: &BigRational, other: &Vector) {
    for (entry, term) in vector.iter_mut().zip(other).filter(|(_, term)| !term.is_zero()) {
        *entry -= factor * term;
    }
}

/// The standard left-to-right reduction R = ∂V. Returns R and V.
pub fn reduce(columns: &[Vector]) -> (Vec<Vector>, Vec<Vector>) {
    let (mut r, mut v, mut lows) = (Vec::<Vector>::new(), Vec::new(), Vec::new());
    for (j, column) in columns.iter().enumerate() {
        let (mut column, mut sum) = (column.clone(), vec![BigRational::zero(); columns.len()]);
        sum[j] = BigRational::one();
        while let Some(row) = low(&column)
            && let Some(i) = lows.iter().position(|&other| other == Some(row))
        {
            let factor = &column[row] / &r[i][row];
            subtract(&mut column, &factor, &r[i]);
            subtract(&mut sum, &factor, &v[i]);
        }
        lows.push(low(&column));
        r.push(column);
        v.push(sum);
    }
    (r, v)
}

fn dim_of(vertices: &[u32], is_cube: bool) -> usize {
    if is_cube { vertices.len().ilog2() as usize } else { vertices.len() - 1 }
}

impl Complex {
    pub fn of(simplices: &[Simplex], top: usize, are_cubes: bool) -> Self {
        let of_dim = |dim: usize| {
            let mut cells: Vec<_> =
                simplices.iter().filter(|cell| dim_of(&cell.vertices, are_cubes) == dim).cloned().collect();
            cells.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.vertices.cmp(&b.vertices)));
            cells
        };
        let mut complex =
            Self { cells: (0..=top + 1).map(of_dim).collect(), boundaries: Vec::new(), bars: Vec::new(), are_cubes };
        let columns = |cells: &Vec<Simplex>| cells.iter().map(|cell| complex.column(&cell.vertices)).collect();
        complex.boundaries = complex.cells.iter().map(columns).collect();
        let reduced: Vec<_> = complex.boundaries.iter().map(|columns| reduce(columns)).collect();
        for dim in 0..=top {
            let ((r, v), (above, _)) = (&reduced[dim], &reduced[dim + 1]);
            for sigma in (0..r.len()).filter(|&at| low(&r[at]).is_none()) {
                let tau = above.iter().position(|column| low(column) == Some(sigma));
                let column = tau.map_or(&v[sigma], |tau| &above[tau]);
                let cycle = column.iter().map(|entry| entry / &column[sigma]).collect();
                let birth = complex.cells[dim][sigma].value;
                let death = tau.map_or(f64::INFINITY, |tau| complex.cells[dim + 1][tau].value);
                if birth < death {
                    complex.bars.push(Bar { dim, birth, death, sigma, tau, cycle });
                }
            }
        }
        let key = |bar: &Bar| (bar.dim, bar.birth, bar.death, bar.sigma);
        complex.bars.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
        complex
    }

    pub fn position(&self, vertices: &[u32]) -> usize {
        let at = self.cells[dim_of(vertices, self.are_cubes)].iter().position(|cell| cell.vertices == vertices);
        at.unwrap_or_else(|| panic!("{vertices:?} is not in the complex"))
    }

    pub fn zero(&self, dim: usize) -> Vector {
        vec![BigRational::zero(); self.cells[dim].len()]
    }

    fn column(&self, vertices: &[u32]) -> Vector {
        let Some(dim) = dim_of(vertices, self.are_cubes).checked_sub(1) else { return Vec::new() };
        let mut column = self.zero(dim);
        if self.are_cubes {
            for axis in 0..=dim {
                // Along the cube's axis i, its ascending corners are lower and upper by turns, in runs of 2^(dim − i).
                let half = |first: usize| {
                    Vec::from_iter(vertices.chunks(1 << (dim - axis)).skip(first).step_by(2).flatten().copied())
                };
                column[self.position(&half(1))] = (-BigRational::one()).pow(axis as i32);
                column[self.position(&half(0))] = -(-BigRational::one()).pow(axis as i32);
            }
        } else {
            for at in 0..vertices.len() {
                let face = [&vertices[..at], &vertices[at + 1..]].concat();
                column[self.position(&face)] = (-BigRational::one()).pow(at as i32);
            }
        }
        column
    }

    pub fn boundary(&self, dim: usize, chain: &Vector) -> Vector {
        let mut boundary = self.zero(dim - 1);
        chain.iter().zip(&self.boundaries[dim]).for_each(|(factor, column)| subtract(&mut boundary, &-factor, column));
        boundary
    }

    /// How many simplices of a dimension K_t has.
    pub fn count(&self, dim: usize, t: f64) -> usize {
        self.cells[dim].partition_point(|cell| cell.value <= t)
    }

    /// The boundaries of dimension `dim` in K_t.
    pub fn boundaries_at(&self, dim: usize, t: f64) -> Span {
        let mut span = Span::default();
        for column in &self.boundaries[dim + 1][..self.count(dim + 1, t)] {
            span.extend(column);
        }
        span
    }

    /// The distinct values, ascending.
    pub fn values(&self) -> Vec<f64> {
        let mut values: Vec<f64> = self.cells.iter().flatten().map(|cell| cell.value).collect();
        values.sort_by(f64::total_cmp);
        values.dedup();
        values
    }

    /// The numbers of the bars above dimension 0.
    pub fn loops(&self) -> std::ops::Range<usize> {
        self.bars.partition_point(|bar| bar.dim == 0)..self.bars.len()
    }
}

/// Independent vectors, each with a low of its own.
#[derive(Clone, Default)]
pub struct Span(Vec<(usize, Vector)>);

impl Span {
    fn remainder(&self, vector: &Vector) -> Vector {
        let mut vector = vector.clone();
        while let Some(row) = low(&vector)
            && let Some((_, other)) = self.0.iter().find(|(its_low, _)| *its_low == row)
        {
            let factor = &vector[row] / &other[row];
            subtract(&mut vector, &factor, other);
        }
        vector
    }

    /// The one vector of this one's coset that is zero at every low.
    pub fn normal_form(&self, vector: &Vector) -> Vector {
        let (mut vector, mut by_low) = (vector.clone(), Vec::from_iter(&self.0));
        by_low.sort_by_key(|(low, _)| std::cmp::Reverse(*low));
        for (row, other) in by_low {
            if !vector[*row].is_zero() {
                let factor = &vector[*row] / &other[*row];
                subtract(&mut vector, &factor, other);
            }
        }
        vector
    }

    pub fn contains(&self, vector: &Vector) -> bool {
        low(&self.remainder(vector)).is_none()
    }

    /// Adds a vector, and tells whether that made the span larger.
    pub fn extend(&mut self, vector: &Vector) -> bool {
        let remainder = self.remainder(vector);
        low(&remainder).map(|row| self.0.push((row, remainder))).is_some()
    }

    pub fn rank(&self) -> usize {
        self.0.len()
    }
}
