//! The simplices of a triangulation, each once, with the value at which it enters the alpha complex.
//!
//! That is the squared radius of its smallest sphere, unless a neighbour is inside that sphere. The simplex is
//! then *attached*, and enters with its first coface. Each simplex is found at its vertex of the least row.

use std::array::from_fn;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cover::Cover;
use super::grid::SiteGrid;
use super::mesh::INFINITE;
use super::predicates::attaches;
use super::ring::lift;
use super::spheres::Sphere;
use crate::complex::lattice::{Vector, cross};
use crate::graph::union_find::UnionFind;

/// The vertices that a thread takes at a time, and how many such batches it takes before they are gathered.
const BATCH: usize = 256;
const WAVE: usize = 24;

#[derive(Clone, Copy)]
pub(super) struct AlphaFace {
    /// In square steps of the grid.
    pub value: f64,
    /// Ascending, and then zeros. A row comes twice only in a box that is too small.
    pub rows: [u32; 4],
}

#[derive(Default)]
pub(super) struct AlphaFaces {
    pub by_dim: [Vec<AlphaFace>; 4],
    /// For each edge that has an offset: its value, and its row for [`crate::complex::Offsets`].
    pub offsets: Vec<(f64, [i32; 5])>,
    /// The first edge that joins a point to itself, or two points for the second time.
    pub clash: Option<AlphaFace>,
}

/// An edge at the vertex in hand, as far as its triangles have been seen.
#[derive(Clone, Copy)]
struct Spoke {
    end: u32,
    value: f64,
    is_attached: bool,
}

impl AlphaFaces {
    /// Those up to dimension `top`. `own` gives the value of a vertex that is not attached, by its row.
    pub(super) fn of<const N: usize>(
        cover: &Cover<N>,
        grid: &SiteGrid,
        top: usize,
        own: impl Fn(u32) -> f64 + Sync,
    ) -> Self {
        let (starts, cells) = stars(cover, grid.inside.len());
        let batch = |first: usize| {
            let mut finder = Finder { cover, grid, top, found: Self::default(), spokes: Vec::new() };
            for vertex in first..grid.inside.len().min(first + BATCH) {
                finder.around(vertex as u32, &cells[starts[vertex]..starts[vertex + 1]], &own);
            }
            finder.found
        };
        let mut all = Self::default();
        for (dim, faces) in all.by_dim.iter_mut().enumerate().take(N.min(top + 1)) {
            faces.reserve(if dim == 0 { 0 } else { [1, 1, 2, 1][dim] * cells.len() / N } + 2 * grid.inside.len());
        }
        // Fresh memory costs as much as finding the faces, so the batches go in waves that use the same.
        let firsts: Vec<usize> = (0..grid.inside.len()).step_by(BATCH).collect();
        for wave in firsts.chunks(WAVE * rayon::current_num_threads()) {
            all.append(&wave.par_iter().with_max_len(1).copied().map(batch).collect::<Vec<_>>());
        }
        if grid.radius > 0.0 {
            all.lower_vertices();
        }
        all
    }

    fn append(&mut self, parts: &[Self]) {
        let clashes = self.clash.into_iter().chain(parts.iter().filter_map(|part| part.clash));
        self.clash = clashes.min_by(|a, b| a.value.total_cmp(&b.value));
        self.offsets.extend(parts.iter().flat_map(|part| &part.offsets));
        self.by_dim.par_iter_mut().with_max_len(1).enumerate().for_each(|(dim, faces)| {
            parts.iter().for_each(|part| faces.extend_from_slice(&part.by_dim[dim]));
        });
    }

    /// Whether the simplices with a value below `limit` look like the whole of a box with an open side. That is a thick
    /// torus or circle: it is connected, goes round each of the box's `sides`, and has the Euler characteristic 0.
    pub(super) fn fill_open_box_below(&self, limit: f64, sides: usize) -> bool {
        let below = |dim: usize| self.by_dim[dim].iter().filter(move |face| face.value < limit);
        let [vertices, edges, triangles, tetrahedra] = [0, 1, 2, 3].map(|dim| below(dim).count());
        if vertices + triangles != edges + tetrahedra {
            return false;
        }
        let crossing = self.offsets.iter().filter(|&&(value, _)| value < limit);
        let offsets: FxHashMap<[i32; 2], [i64; 3]> =
            crossing.map(|&(_, [a, b, i, j, k])| ([a, b], [i, j, k].map(i64::from))).collect();
        let rows = self.by_dim[0].iter().map(|vertex| vertex.rows[0] as usize + 1).max().unwrap_or(0);
        let (mut pieces, mut piece_count) = (UnionFind::<[i64; 3]>::new(rows), vertices);
        let mut windings: Vec<Vector> = Vec::new();
        for &AlphaFace { rows: [a, b, ..], .. } in below(1) {
            let offset = offsets.get(&[a as i32, b as i32]).copied().unwrap_or_default();
            let ((root, of_a), (other_root, of_b)) = (pieces.locate(a as usize), pieces.locate(b as usize));
            let winding: Vector = from_fn(|at| (of_a[at] + offset[at] - of_b[at]) as f64);
            if root != other_root {
                pieces.attach(a as usize, b as usize, offset);
                piece_count = piece_count.saturating_sub(1);
            } else if winding != [0.0; 3]
                && windings.len() < sides
                && windings.iter().all(|&known| cross(known, winding) != [0.0; 3])
            {
                windings.push(winding);
            }
        }
        piece_count == 1 && windings.len() == sides
    }

    /// No vertex comes after its first edge.
    fn lower_vertices(&mut self) {
        let [vertices, edges, ..] = &mut self.by_dim;
        let mut first =
            vec![f64::INFINITY; vertices.iter().map(|vertex| vertex.rows[0] as usize + 1).max().unwrap_or(0)];
        for (value, end) in edges.iter().flat_map(|edge| [0, 1].map(|at| (edge.value, edge.rows[at] as usize))) {
            first[end] = value.min(first[end]);
        }
        vertices.iter_mut().for_each(|vertex| vertex.value = vertex.value.min(first[vertex.rows[0] as usize]));
    }
}

/// The finite cells at each of the first `count` sites, and where each site's start.
fn stars<const N: usize>(cover: &Cover<N>, count: usize) -> (Vec<usize>, Vec<u32>) {
    let each = |visit: &mut dyn FnMut(u32, [u32; N])| {
        let rated = (0..).zip(&cover.ratings).filter(|(_, rating)| rating.value.is_finite());
        rated.for_each(|(cell, _)| visit(cell, cover.mesh.corners(cell).map(|corner| corner.min(count as u32))));
    };
    let mut starts = vec![0; count + 3];
    each(&mut |_, corners| corners.into_iter().for_each(|corner| starts[corner as usize + 2] += 1));
    (2..count + 3).for_each(|at| starts[at] += starts[at - 1]);
    let mut cells = vec![0; starts[count + 2]];
    each(&mut |cell, corners| {
        for corner in corners {
            cells[starts[corner as usize + 1]] = cell;
            starts[corner as usize + 1] += 1;
        }
    });
    (starts, cells)
}

struct Finder<'a, const N: usize> {
    cover: &'a Cover<N>,
    grid: &'a SiteGrid,
    top: usize,
    found: AlphaFaces,
    spokes: Vec<Spoke>,
}

impl<const N: usize> Finder<'_, N> {
    fn row(&self, site: u32) -> u32 {
        self.cover.sources[site as usize].row
    }

    fn keep<const K: usize>(&mut self, value: f64, sites: [u32; K]) {
        if K <= self.top + 1 {
            let rows = from_fn(|at| sites.get(at).map_or(0, |&site| self.row(site)));
            self.found.by_dim[K - 1].push(AlphaFace { value, rows });
        }
    }

    /// Finds the simplices that begin with `vertex`, given its cells. A hidden ball has none.
    fn around(&mut self, vertex: u32, star: &[u32], own: impl Fn(u32) -> f64) {
        let (mesh, mut is_attached) = (&self.cover.mesh, false);
        for &cell in star {
            let (corners, value) = (mesh.corners(cell), self.cover.ratings[cell as usize].value);
            let order = self.cover.by_row(corners);
            let sorted = order.map(|at| corners[at]);
            let covers = |other: &u32| lift::<f64>(&mesh.sites[vertex as usize], &mesh.sites[*other as usize]) < 0.0;
            is_attached |= self.grid.radius > 0.0 && corners.iter().any(covers);
            match N {
                2 => self.touch(vertex, sorted[0] ^ sorted[1] ^ vertex, None, value),
                3 => self.take_triangle(vertex, from_fn(|at| sorted[at]), value),
                _ => self.take_tetrahedron(vertex, cell, from_fn(|at| sorted[at]), from_fn(|at| order[at])),
            }
        }
        if !star.is_empty() {
            self.keep(if is_attached { f64::INFINITY } else { own(self.row(vertex)) }, [vertex]);
        }
        self.keep_edges(vertex);
    }

    /// `sorted` are the corners by row, and `order` their places in the cell.
    fn take_tetrahedron(&mut self, vertex: u32, cell: u32, sorted: [u32; 4], order: [usize; 4]) {
        let (mesh, rating) = (&self.cover.mesh, self.cover.ratings[cell as usize]);
        if sorted[0] == vertex {
            self.keep(rating.value, sorted);
        }
        for without in 0..4 {
            let triangle: [u32; 3] = from_fn(|at| sorted[at + usize::from(at >= without)]);
            let facet = mesh.across(cell, order[without]);
            let is_on_hull = || mesh.corners(facet / 4)[facet as usize % 4] == INFINITE;
            if (triangle[0] == vertex || triangle[1] == vertex) && (cell < facet / 4 || is_on_hull()) {
                let other = self.cover.ratings[facet as usize / 4];
                let mut value = rating.value.min(other.value);
                if (rating.attached >> order[without] | other.attached >> (facet % 4)) & 1 == 0 {
                    value = value.min(Sphere::of(&triangle.map(|corner| &mesh.sites[corner as usize])).value);
                }
                self.take_triangle(vertex, triangle, value);
            }
        }
    }

    fn take_triangle(&mut self, vertex: u32, [a, b, c]: [u32; 3], value: f64) {
        if a == vertex {
            self.keep(value, [a, b, c]);
            self.touch(vertex, b, Some(c), value);
            self.touch(vertex, c, Some(b), value);
        } else if b == vertex {
            self.touch(vertex, c, Some(a), value);
        }
    }

    /// Takes in that the edge to `end` has a coface of this value, with the `third` vertex.
    #[inline]
    fn touch(&mut self, vertex: u32, end: u32, third: Option<u32>, value: f64) {
        let at = self.spokes.iter().rposition(|spoke| spoke.end == end).unwrap_or_else(|| {
            self.spokes.push(Spoke { end, value, is_attached: false });
            self.spokes.len() - 1
        });
        let (spoke, site) = (&mut self.spokes[at], |site: u32| &self.cover.mesh.sites[site as usize]);
        spoke.value = spoke.value.min(value);
        spoke.is_attached =
            spoke.is_attached || third.is_some_and(|third| attaches(site(vertex), site(end), site(third)));
    }

    fn keep_edges(&mut self, vertex: u32) {
        let (cover, row, first) = (self.cover, self.row(vertex), self.found.by_dim[1].len());
        while let Some(Spoke { end, mut value, is_attached }) = self.spokes.pop() {
            if self.row(end) < row {
                continue;
            } else if !is_attached {
                value = value.min(Sphere::of(&[vertex, end].map(|site| &cover.mesh.sites[site as usize])).value);
            }
            self.keep(value, [vertex, end]);
            let [i, j, k] = self.grid.offset(cover.sources[vertex as usize], cover.sources[end as usize]);
            if [i, j, k] != [0; 3] {
                self.found.offsets.push((value, [row as i32, self.row(end) as i32, i, j, k]));
            }
        }
        if self.grid.wraps() {
            let edges = &mut self.found.by_dim[1][first..];
            edges.sort_unstable_by(|a, b| a.rows[1].cmp(&b.rows[1]).then(a.value.total_cmp(&b.value)));
            let repeated = edges.windows(2).filter(|pair| pair[0].rows == pair[1].rows).map(|pair| pair[1]);
            let clashes = edges.iter().copied().filter(|edge| edge.rows[1] == row).chain(repeated);
            self.found.clash = clashes.chain(self.found.clash).min_by(|a, b| a.value.total_cmp(&b.value));
        }
    }
}
