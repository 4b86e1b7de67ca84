//! `cycle-rings` against its three definitions, read literally, on all the closed paths of small networks.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use fastrand::Rng;
use proptest::prelude::any;

use crate::cases::for_all;
use crate::common::{Sandbox, close};

type Place = [f64; 3];

/// An atom, and the copy of the cell that it is in.
type Site = (usize, [i32; 3]);

/// The sites that are bonded to each atom of the first cell.
struct Network(Vec<Vec<Site>>);

impl Network {
    fn neighbours(&self, (atom, cell): Site) -> impl Iterator<Item = Site> + '_ {
        self.0[atom].iter().map(move |&(other, shift)| (other, [0, 1, 2].map(|at| cell[at] + shift[at])))
    }

    /// The fewest bonds between two sites, if at most `most` do, on a path whose every step is `allowed`.
    fn distance(&self, from: Site, to: Site, most: usize, allowed: impl Fn(Site, Site) -> bool) -> Option<usize> {
        let (mut seen, mut queue) = (BTreeSet::from([from]), VecDeque::from([(from, 0)]));
        while let Some((site, steps)) = queue.pop_front() {
            if site == to {
                return Some(steps);
            } else if steps < most {
                let next = self.neighbours(site).filter(|&next| allowed(site, next) && seen.insert(next));
                queue.extend(next.map(|next| (next, steps + 1)));
            }
        }
        None
    }

    /// Every closed path of 3 to `most` distinct sites, once for the cell. `None` if that takes too long.
    fn closed_paths(&self, most: usize) -> Option<BTreeSet<Vec<Site>>> {
        let mut stack: Vec<Vec<Site>> = (0..self.0.len()).map(|atom| vec![(atom, [0; 3])]).collect();
        let mut closed = BTreeSet::new();
        for _ in 0..60_000 {
            let Some(path) = stack.pop() else { return Some(closed) };
            for next in self.neighbours(path[path.len() - 1]) {
                if next == path[0] && path.len() >= 3 {
                    closed.insert(canonical(&path));
                } else if path.len() < most && next > path[0] && !path.contains(&next) {
                    stack.push([&path[..], &[next]].concat());
                }
            }
        }
        None
    }

    fn is_ring(&self, kind: &str, ring: &[Site]) -> bool {
        let (count, at) = (ring.len(), |at: usize| ring[at % ring.len()]);
        match kind {
            "primitive" => (0..count).all(|a| {
                (2..=count / 2).all(|apart| self.distance(at(a), at(a + apart), apart - 1, |_, _| true).is_none())
            }),
            "guttman" => (0..count).any(|a| {
                self.distance(at(a), at(a + 1), count - 2, |from, to| (from, to) != (at(a), at(a + 1))).is_none()
            }),
            _ => (0..count).any(|a| self.distance(at(a), at(a + 2), count - 3, |_, to| to != at(a + 1)).is_none()),
        }
    }
}

/// The least way to write a ring, from any of its sites, in either direction and in any copy of the cell.
fn canonical(ring: &[Site]) -> Vec<Site> {
    let count = ring.len();
    let walk = |start: usize, step: usize| -> Vec<Site> {
        let sites = (0..count).map(|at| ring[(start + at * step) % count]);
        sites.map(|(atom, cell)| (atom, [0, 1, 2].map(|at| cell[at] - ring[start].1[at]))).collect()
    };
    (0..count).flat_map(|start| [walk(start, 1), walk(start, count - 1)]).min().unwrap()
}

/// Silicon and oxygen at random in a cell whose sides are the rows of a lower triangle.
struct Material {
    sides: [Place; 3],
    wraps: [bool; 3],
    atoms: Vec<(&'static str, Place)>,
}

impl Material {
    fn random(random: &mut Rng) -> Self {
        let (count, tilt) = ([1, 2, 3, 4, 6, 9, 14, 24][random.usize(..8)], f64::from(random.u8(..3)));
        let scale = (count as f64).cbrt();
        let sides = [0, 1, 2].map(|side| {
            [0, 1, 2].map(|axis| match axis {
                _ if axis == side => scale * (0.7 + 0.6 * random.f64()),
                _ if axis < side => scale * tilt * (random.f64() - 0.5),
                _ => 0.0,
            })
        });
        let mut material = Self { sides, wraps: [(); 3].map(|()| random.u8(..4) > 0), atoms: Vec::new() };
        for atom in 0..count {
            // Some lie outside the cell, as in a trajectory that is not wrapped.
            let shares = material.wraps.map(|wraps| random.f64() + if wraps { random.i8(-1..=1).into() } else { 0.0 });
            material.atoms.push((if atom % 3 == 1 { "O" } else { "Si" }, material.translation(shares)));
        }
        material
    }

    fn translation(&self, counts: Place) -> Place {
        [0, 1, 2].map(|axis| (0..3).map(|side| counts[side] * self.sides[side][axis]).sum())
    }

    fn counts(&self, mut translation: Place) -> [i32; 3] {
        let mut counts = [0; 3];
        for side in [2, 1, 0] {
            let count = (translation[side] / self.sides[side][side]).round();
            translation = [0, 1, 2].map(|axis| translation[axis] - count * self.sides[side][axis]);
            counts[side] = count as i32;
        }
        counts
    }

    fn xyz(&self) -> String {
        let lattice: Vec<String> = self.sides.as_flattened().iter().map(f64::to_string).collect();
        let wraps = self.wraps.map(|wraps| if wraps { "T" } else { "F" }).join(" ");
        let lines: String = self.atoms.iter().map(|(name, [x, y, z])| format!("{name} {x} {y} {z}\n")).collect();
        format!("{}\nLattice=\"{}\" pbc=\"{wraps}\"\n{lines}", self.atoms.len(), lattice.join(" "))
    }

    fn network(&self, length: impl Fn(&str, &str) -> f64) -> Network {
        let [i, j, k] = [0, 1, 2].map(|side| if self.wraps[side] { [12, 8, 5][side] } else { 0 });
        let cells = (-i..=i).flat_map(|i| (-j..=j).flat_map(move |j| (-k..=k).map(move |k| [i, j, k])));
        let cells: Vec<([i32; 3], Place)> = cells.map(|cell| (cell, self.translation(cell.map(f64::from)))).collect();
        let bonded = |&(name, [x, y, z]): &(&str, Place)| {
            let mut sites = Vec::new();
            for (atom, &(other, [u, v, w])) in self.atoms.iter().enumerate() {
                let reach = length(name, other);
                for &(cell, [a, b, c]) in &cells {
                    let square = (u + a - x) * (u + a - x) + (v + b - y) * (v + b - y) + (w + c - z) * (w + c - z);
                    if square > 0.0 && square <= reach * reach {
                        sites.push((atom, cell));
                    }
                }
            }
            sites
        };
        Network(self.atoms.iter().map(bonded).collect())
    }
}

/// The rings that a script lists, with their sizes. `counts` gives the sides of the cell in a translation.
fn listed(sandbox: &Sandbox, script: &str, counts: impl Fn(Place) -> [i32; 3]) -> Vec<(usize, Vec<Site>)> {
    let rows = sandbox.table(&format!("{script} | cycle-cat --to csv"));
    let ring = |rows: &[crate::common::Record]| {
        let (mut sites, mut cell) = (Vec::new(), [0; 3]);
        for row in rows {
            let sign = row.number("coefficient") as i32;
            let atom = row.text("simplex").split(' ').nth(usize::from(sign < 0)).unwrap().parse().unwrap();
            sites.push((atom, cell));
            let mut shift = row.text("shift").split_whitespace().map(|x| x.parse().unwrap());
            let step = counts([(); 3].map(|()| shift.next().unwrap_or(0.0)));
            cell = [0, 1, 2].map(|at| cell[at] + sign * step[at]);
        }
        (rows[0].number("size") as usize, canonical(&sites))
    };
    let mut rings: Vec<_> = rows.chunk_by(|a, b| a.text("ring") == b.text("ring")).map(ring).collect();
    rings.sort();
    rings
}

/// Holds each definition to the closed paths of a network, and gives the number of rings that were compared.
fn compare(
    network: &Network,
    (max_size, max_atoms): (usize, usize),
    is_counted: impl Fn(usize) -> bool,
    list: impl Fn(&str) -> Vec<(usize, Vec<Site>)>,
) -> usize {
    let Some(paths) = network.closed_paths(max_atoms) else { return 0 };
    let sized = paths.into_iter().map(|path| (path.iter().filter(|site| is_counted(site.0)).count(), path));
    let mut small: Vec<_> = sized.filter(|&(size, _)| size <= max_size).collect();
    small.sort();
    let compared = ["primitive", "guttman", "king"].map(|kind| {
        let expected: Vec<_> = small.iter().filter(|(_, path)| network.is_ring(kind, path)).cloned().collect();
        assert_eq!(list(&format!("--kind {kind} --max-size {max_size}")), expected, "{kind}");
        expected.len()
    });
    compared.iter().sum()
}

#[test]
fn the_rings_of_small_and_tilted_cells_are_those_of_the_definitions() {
    let compared = std::cell::Cell::new(0);
    for_all(60, any::<u64>(), |seed| {
        let mut random = Rng::with_seed(seed);
        let (material, sandbox) = (Material::random(&mut random), Sandbox::new());
        let (long, short) = (0.9 + 0.3 * random.f64(), 0.6 + 0.5 * random.f64());
        let (network, script) = if material.atoms.len() > 1 && random.bool() {
            let length = |a: &str, b: &str| if a != b { long } else { f64::from(a == "Si") * short };
            (material.network(length), format!("--threshold 0 | cycle-rings --bonds O-Si={long},Si-Si={short}"))
        } else {
            (material.network(|_, _| long), format!("--threshold {long} | cycle-rings"))
        };
        let (count, max_size) =
            if random.bool() { ("--count Si", random.usize(2..4)) } else { ("", random.usize(4..10)) };
        let max_atoms = if count.is_empty() { max_size } else { 3 * max_size };
        let is_counted = |atom: usize| count.is_empty() || material.atoms[atom].0 == "Si";
        sandbox.write("input.xyz", material.xyz());
        let list = |options: &str| {
            listed(&sandbox, &format!("rips-build input.xyz {script} {count} {options}"), |it| material.counts(it))
        };
        compared.set(compared.get() + compare(&network, (max_size, max_atoms), is_counted, list));
    });
    assert!(compared.get() > 300, "{compared:?}");
}

#[test]
fn the_rings_of_a_graph_are_those_of_the_definitions() {
    let compared = std::cell::Cell::new(0);
    for_all(40, any::<u64>(), |seed| {
        let mut random = Rng::with_seed(seed);
        // A hub has more neighbours than a word has bits.
        let has_hub = random.u8(..4) == 0;
        let (count, max_size) = if has_hub { (90, 6) } else { (random.usize(6..30), 20) };
        let mut edges = BTreeSet::new();
        if has_hub {
            edges.extend((1..70).flat_map(|other| [(0, other), (other, random.usize(70..count))]));
        }
        for _ in 0..if has_hub { 12 } else { count + random.usize(..9) } {
            edges.insert((random.usize(..count), random.usize(..count)));
        }
        edges.retain(|(a, b)| a != b);
        let edges: BTreeSet<_> = edges.into_iter().map(|(a, b)| (a.min(b), a.max(b))).collect();
        let mut network = Network(vec![Vec::new(); count]);
        for &(a, b) in &edges {
            network.0[a].push((b, [0; 3]));
            network.0[b].push((a, [0; 3]));
        }
        let sandbox = Sandbox::new();
        sandbox.write("input", edges.iter().map(|(a, b)| format!("{a} {b} 1\n")).collect::<String>());
        let script = "rips-build input --format sparse | cycle-rings --at 1";
        let list = |options: &str| listed(&sandbox, &format!("{script} {options}"), |_| [0; 3]);
        compared.set(compared.get() + compare(&network, (max_size, max_size), |_| true, list));
    });
    assert!(compared.get() > 300, "{compared:?}");
}

/// Reduces a chain of edges, modulo a prime, by the columns whose last edges are their keys.
fn reduced(
    mut chain: BTreeMap<usize, i64>,
    columns: &BTreeMap<usize, (f64, BTreeMap<usize, i64>)>,
) -> (f64, BTreeMap<usize, i64>) {
    const PRIME: i64 = 1_000_000_007;
    let mut latest = f64::NEG_INFINITY;
    while let Some((&last, &own)) = chain.last_key_value() {
        let Some((value, column)) = columns.get(&last) else { break };
        chain.values_mut().for_each(|entry| *entry = *entry * column[&last] % PRIME);
        column.iter().for_each(|(&edge, entry)| *chain.entry(edge).or_default() -= own * entry % PRIME);
        chain.retain(|_, entry| *entry % PRIME != 0);
        latest = latest.max(*value);
    }
    (latest, chain)
}

#[test]
fn a_ring_dies_when_it_becomes_a_boundary() {
    for_all(6, any::<u64>(), |seed| {
        let (mut random, sandbox) = (Rng::with_seed(seed), Sandbox::new());
        let lines: String =
            (0..150).map(|_| format!("C {} {} {}\n", random.f64(), random.f64(), random.f64())).collect();
        sandbox.write("input.xyz", format!("150\n\n{lines}"));
        let build = format!("alpha-build input.xyz --period 1 {}", if random.bool() { "--threshold 0.02" } else { "" });
        let (mut edges, mut columns) = (BTreeMap::new(), BTreeMap::new());
        for row in sandbox.table(&format!("{build} | tee filtration | cycle-cat --to csv")) {
            let (value, number) = (row.number("value"), edges.len());
            match row.text("simplex").split(' ').collect::<Vec<_>>()[..] {
                [a, b] => drop(edges.insert(format!("{a} {b}"), (number, value))),
                [a, b, c] => {
                    let sides =
                        [(a, b, 1), (b, c, 1), (a, c, -1)].map(|(a, b, sign)| (edges[&format!("{a} {b}")].0, sign));
                    let (_, column) = reduced(sides.into(), &columns);
                    if let Some((&last, _)) = column.last_key_value() {
                        columns.insert(last, (value, column));
                    }
                }
                _ => {}
            }
        }
        let bars = sandbox.table("persist filtration | tee barcode | cycle-cat --to csv");
        let terms = sandbox.table("cycle-rings barcode --bonds C-C=0.2 | tee rings | cycle-cat --to csv");
        let rows = sandbox.table("cycle-stats rings");
        assert!(rows.iter().any(|row| !row.text("bar").is_empty()));
        for (row, terms) in rows.iter().zip(terms.chunk_by(|a, b| a.text("ring") == b.text("ring"))) {
            let own: Option<Vec<_>> = terms.iter().map(|term| edges.get(term.text("simplex"))).collect();
            let Some(own) = own else {
                assert_eq!(["cycle_birth", "cycle_death", "bar"].map(|column| row.text(column)), [""; 3]);
                continue;
            };
            let birth = own.iter().map(|edge| edge.1).fold(0.0, f64::max);
            let chain = own.iter().zip(terms).map(|(edge, term)| (edge.0, term.number("coefficient") as i64)).collect();
            let (latest, rest) = reduced(chain, &columns);
            let death = if rest.is_empty() { latest.max(birth) } else { f64::INFINITY };
            assert!(close(row.number("cycle_birth"), birth) && close(row.number("cycle_death"), death), "{row:?}");
            assert_eq!(row.text("bar").is_empty(), death == birth);
            assert!(death == birth || bars[row.number("bar") as usize].number("death") == death);
        }
    });
}
