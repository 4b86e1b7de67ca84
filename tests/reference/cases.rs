//! Small random filtrations with many ties, and the programs to try on them.

use std::collections::BTreeMap;
use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::naive::Simplex;

/// Runs `test` on seeded values of `strategy`, and shrinks a failure.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let given = Config::default();
    let config = Config {
        cases: if std::env::var_os("PROPTEST_CASES").is_some() { given.cases } else { cases },
        rng_seed: if given.rng_seed == RngSeed::Random { RngSeed::Fixed(2021) } else { given.rng_seed },
        failure_persistence: None,
        max_shrink_iters: 100,
        ..given
    };
    let result = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

/// An input, and the filtration that it means.
#[derive(Clone)]
pub struct Case {
    pub text: String,
    /// The command and its options, but for `--dim`, `--points` and `--lengths`.
    pub builder: String,
    pub top: usize,
    pub simplices: Vec<Simplex>,
    pub points: Option<Vec<[i8; 3]>>,
    /// For `--lengths`, by the ends of each edge.
    pub lengths: Option<BTreeMap<[u32; 2], f64>>,
    /// Whether the edge lengths of every simplex fit a Euclidean one.
    pub has_areas: bool,
    /// For an image, whose pixels are the `text`, and whose `simplices` are cubes.
    pub grid: Option<Vec<Axis>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Axis {
    pub pixels: u32,
    pub vertices: u32,
    pub spacing: f64,
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} --dim {}, points {:?}, lengths {:?}, grid {:?}, on\n{}",
            self.builder, self.top, self.points, self.lengths, self.grid, self.text
        )
    }
}

impl Case {
    pub fn listed(simplices: Vec<Simplex>, top: usize) -> Self {
        let row =
            |Simplex { value, vertices }: &Simplex| format!("{},{value},{}\n", vertices.len() - 1, spell(vertices));
        let text = format!("dim,value,simplex\n{}", simplices.iter().map(row).collect::<String>());
        Self {
            text,
            builder: "rips-build --format filtration".into(),
            top,
            simplices,
            points: None,
            has_areas: false,
            lengths: None,
            grid: None,
        }
    }
}

/// A simplex as the tables write it.
pub fn spell(vertices: &[u32]) -> String {
    vertices.iter().map(u32::to_string).collect::<Vec<_>>().join(" ")
}

/// Every set of at most `most` of the vertices `0..count`, the smaller first.
pub fn subsets(count: u32, most: usize) -> Vec<Vec<u32>> {
    let members = |mask: u32| (0..count).filter(|vertex| mask >> vertex & 1 == 1).collect::<Vec<_>>();
    let mut subsets: Vec<_> = (1..1 << count).map(members).filter(|set| set.len() <= most).collect();
    subsets.sort_by_key(Vec::len);
    subsets
}

/// The Rips filtration of `count` points, without the simplices above `threshold`.
pub fn cliques(count: u32, top: usize, threshold: f64, length: impl Fn(u32, u32) -> f64) -> Vec<Simplex> {
    let simplex = |vertices: Vec<u32>| {
        let pairs = vertices.iter().flat_map(|&a| vertices.iter().map(move |&b| (a, b))).filter(|(a, b)| a < b);
        Simplex { value: pairs.map(|(a, b)| length(a, b)).fold(0.0, f64::max), vertices }
    };
    subsets(count, top + 2).into_iter().map(simplex).filter(|simplex| simplex.value <= threshold).collect()
}

/// Values from 20 to 28 are so alike that any of them are the edges of a Euclidean tetrahedron.
fn level(alike: bool, level: u8) -> f64 {
    f64::from(level) + if alike { 20.0 } else { 1.0 }
}

/// A distance matrix with a few distinct entries, perhaps under a threshold. For H2, points
/// `2k` and `2k + 1` are far apart, which makes voids common. A `sparse` one is an edge list
/// whose vertex numbers reach past the size up to which the commands keep a matrix.
pub fn flag(top: usize, sparse: bool) -> impl Strategy<Value = Case> {
    let count = if top == 1 { 7..=12u32 } else { 7..=10 };
    (count, 2..=7u8, vec(any::<u8>(), 144), 0..12u8, any::<bool>()).prop_map(
        move |(count, levels, noise, cut, alike)| {
            let length = |a: u32, b: u32| {
                let noise = noise[(12 * a + b) as usize];
                level(alike, if top > 1 && a / 2 == b / 2 { levels - 1 + noise % 3 } else { noise % levels })
            };
            let threshold = if cut < levels { level(alike, cut.max(1)) } else { f64::INFINITY };
            let mut simplices = cliques(count, top, threshold, length);
            let (format, text) = if sparse {
                simplices.iter_mut().flat_map(|simplex| &mut simplex.vertices).for_each(|vertex| *vertex *= 180);
                let pairs = (0..count).flat_map(|b| (0..b).map(move |a| (a, b)));
                ("sparse", pairs.map(|(a, b)| format!("{} {} {}\n", 180 * a, 180 * b, length(a, b))).collect())
            } else {
                ("lower-distance", lower_triangle(count, length))
            };
            let limit = if threshold.is_finite() { format!(" --threshold {threshold}") } else { String::new() };
            Case {
                text,
                builder: format!("rips-build --format {format}{limit}"),
                top,
                simplices,
                points: None,
                has_areas: alike,
                lengths: None,
                grid: None,
            }
        },
    )
}

/// Points of a small grid, some of them repeated, so that lengths tie and simplices are flat.
/// For H2, six of them are an octahedron.
pub fn grid(top: usize) -> impl Strategy<Value = Case> {
    let octahedron = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
    let points = vec([-1..=1i8, -1..=1, -1..=1], if top == 1 { 8..=11 } else { 2..=4 });
    let points = points.prop_map(move |points| [&points[..], &octahedron[..6 * (top - 1)]].concat());
    points.prop_shuffle().prop_map(move |points| {
        let simplices = cliques(points.len() as u32, top, f64::INFINITY, |a, b| distance(&points, a, b));
        Case {
            text: table(&points),
            builder: "rips-build --format point-cloud".into(),
            top,
            simplices,
            points: None,
            has_areas: true,
            lengths: None,
            grid: None,
        }
    })
}

pub fn distance(points: &[[i8; 3]], a: u32, b: u32) -> f64 {
    let pairs = points[a as usize].iter().zip(points[b as usize]);
    pairs.map(|(x, y)| f64::from(x - y).powi(2)).sum::<f64>().sqrt()
}

pub fn table(points: &[[i8; 3]]) -> String {
    points.iter().map(|[x, y, z]| format!("{x},{y},{z}\n")).collect()
}

/// Simplices that enter at random some time after their faces, or never, perhaps with coordinates.
pub fn listed(top: usize) -> impl Strategy<Value = Case> {
    let points = proptest::option::of(vec([-2..=2i8, -2..=2, -2..=2], 8));
    (5..=8u32, vec(any::<u8>(), 256), 2..=4u8, points).prop_map(move |(count, noise, levels, points)| {
        let (mut values, mut simplices) = (BTreeMap::<Vec<u32>, f64>::new(), Vec::new());
        for (vertices, noise) in subsets(count, top + 2).into_iter().zip(noise) {
            let dim = vertices.len() - 1;
            let face = |at: usize| values.get(&[&vertices[..at], &vertices[at + 1..]].concat()).copied();
            let faces =
                if dim == 0 { Some(0.0) } else { (0..=dim).try_fold(0.0, |last, at| Some(face(at)?.max(last))) };
            if let Some(faces) = faces
                && (dim == 0 || noise < 240)
            {
                let own = level(true, if dim == 0 { noise % 2 } else { noise % (levels + dim as u8 - 1) });
                values.insert(vertices.clone(), own.max(faces));
                simplices.push(Simplex { value: own.max(faces), vertices });
            }
        }
        let points = points.map(|points| points[..count as usize].to_vec());
        Case { points, has_areas: true, ..Case::listed(simplices, top) }
    })
}

/// Seven points whose edges of length 2 and 3 span a Möbius band, in any order, and up to two that
/// repeat some of them but for a few distances. Half of the band's boundary is shorter than its core.
pub fn band() -> impl Strategy<Value = Case> {
    let places = vec(0..7u32, 0..=2).prop_map(|extra| (0..7).chain(extra).collect::<Vec<_>>()).prop_shuffle();
    (places, vec(0..6u8, 81)).prop_map(|(places, noise)| {
        let length = |a: u32, b: u32| {
            let (p, q) = (places[a as usize], places[b as usize]);
            let is_repeat = |at: u32| places[..at as usize].contains(&places[at as usize]);
            let longer = (is_repeat(a) || is_repeat(b)) && noise[(9 * a + b) as usize] == 0;
            [1.0, 3.0, 2.0, 4.0, 4.0, 2.0, 3.0][p.abs_diff(q) as usize] + f64::from(longer)
        };
        let count = places.len() as u32;
        let (text, simplices) = (lower_triangle(count, length), cliques(count, 1, f64::INFINITY, length));
        Case {
            text,
            builder: "rips-build --format lower-distance".into(),
            top: 1,
            simplices,
            points: None,
            has_areas: false,
            lengths: None,
            grid: None,
        }
    })
}

fn lower_triangle(count: u32, length: impl Fn(u32, u32) -> f64) -> String {
    (1..count).map(|b| (0..b).map(|a| length(a, b).to_string()).collect::<Vec<_>>().join(",") + "\n").collect()
}

/// A case of dimension 1 suspended between two new vertices, which makes its loops voids.
pub fn suspended(case: Case) -> Case {
    let mut simplices: Vec<_> = [100, 101].map(|pole| Simplex { value: 0.0, vertices: vec![pole] }).into();
    for (Simplex { value, vertices }, poles) in
        case.simplices.iter().flat_map(|s| [&[][..], &[100], &[101]].map(|poles| (s, poles)))
    {
        simplices.push(Simplex { value: *value, vertices: [vertices, poles].concat() });
    }
    Case::listed(simplices, 2)
}

pub fn any_case() -> impl Strategy<Value = Case> {
    (1..=2usize)
        .prop_flat_map(|top| prop_oneof![flag(top, false), flag(top, true), grid(top), listed(top), listed(top)])
}

/// The choices of `lp-emit`. `variant` is the basis for edge loss, and the ties for triangle loss.
#[derive(Clone, Copy, Debug)]
pub struct Formulation {
    pub variant: &'static str,
    pub weight: &'static str,
    pub coefficients: &'static str,
}

pub const VARIANTS: [&str; 5] = ["persistent", "filtered", "homologous", "ordered", "any"];
pub const WEIGHTS: [&str; 3] = ["uniform", "length", "area"];
pub const COEFFICIENTS: [&str; 3] = ["rational", "integer", "unit"];

impl Formulation {
    pub fn is_triangle(&self) -> bool {
        matches!(self.variant, "ordered" | "any")
    }

    /// This formulation, with lengths in place of areas if the case has none.
    pub fn on(self, case: &Case) -> Self {
        Self { weight: if self.weight == "area" && !case.has_areas { "length" } else { self.weight }, ..self }
    }
}

impl fmt::Display for Formulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let loss = if self.is_triangle() { "--loss triangle --ties" } else { "--basis" };
        write!(f, "{loss} {} --weight {} --coefficients {}", self.variant, self.weight, self.coefficients)
    }
}

pub fn any_formulation() -> impl Strategy<Value = Formulation> {
    (select(&VARIANTS[..]), select(&WEIGHTS[..]), select(&COEFFICIENTS[..]))
        .prop_map(|(variant, weight, coefficients)| Formulation { variant, weight, coefficients })
}
