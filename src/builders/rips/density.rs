//! The distance from each point to its K-th nearest neighbour, by which `--densest` ranks the points.
//!
//! Only the points near the cut of that ranking need their exact distance. A few hundred points are measured first, and
//! give a *bracket* that very likely holds the cut, as in Floyd and Rivest's selection (1975). The search for any other
//! point then looks no farther than the bracket's upper end, and stops once it has K neighbours within the lower end.
//! If the cut turns out to be outside the bracket, all points are measured again without one.

use rayon::prelude::*;

use super::distances::Distances;
use super::nearest::search;
use super::neighbours::KdTree;
use super::scan::Scan;
use super::tally::{Bracket, Tally};
use crate::complex::Points;
use crate::observer::Observer;

/// The points that are measured for the bracket, and of those the ones that decide between the tree and the scan.
const PILOTS: usize = 512;
const TRIALS: usize = 16;

/// The bracket reaches this many of the pilots to either side of the cut, which is at least four standard deviations.
const MARGIN: usize = 46;

/// The most points in a task. A scan reads all the data once for each task.
const TASK: usize = 384;

/// For each point of a matrix, the distance to its `k`-th nearest other point. There are more than `k` points.
pub(crate) fn neighbour_distances(distances: &dyn Distances, k: usize, observer: &dyn Observer) -> Vec<f64> {
    observer.begin("density", distances.count());
    let measure = |(buffer, row): &mut (Vec<f64>, Vec<f64>), point: usize| {
        row.clear();
        row.extend_from_slice(distances.row(point, 0, buffer));
        row.swap_remove(point);
        observer.advance(1);
        *row.select_nth_unstable_by(k - 1, f64::total_cmp).1
    };
    (0..distances.count()).into_par_iter().with_min_len(16).map_init(Default::default, measure).collect()
}

/// The same for a cloud, as far as is needed to choose the `kept` least: the greatest of those is exact, and each other
/// distance is on its true side of that one, or equal to it if it truly is.
pub(crate) fn neighbour_distances_near_cut(
    points: &Points,
    k: usize,
    kept: usize,
    observer: &dyn Observer,
) -> Vec<f64> {
    let tree = KdTree::new(points);
    let count = points.len();
    let leaves_measured = |place: usize| search(&tree, tree.lanes.order[place], &mut tally(&tree, place, k));
    let trials: usize = spread_places(TRIALS, count).into_par_iter().map(leaves_measured).sum();
    let is_scan_quicker = trials * Scan::speed_up(points) > TRIALS.min(count) * tree.leaves();
    let scan = if is_scan_quicker { Some(Scan::new(&tree)) } else { None };
    Density { tree: &tree, scan, k, observer }.near_cut(kept)
}

fn tally(tree: &KdTree, place: usize, k: usize) -> Tally {
    Tally::new(tree.lanes.order[place], k, Bracket::ALL)
}

/// One place from each of so many equal stretches of `0..count`, or all if there are fewer.
fn spread_places(wanted: usize, count: usize) -> Vec<usize> {
    let wanted = wanted.min(count);
    (0..wanted).map(|at| (2 * at + 1) * count / (2 * wanted)).collect()
}

struct Density<'a> {
    tree: &'a KdTree<'a>,
    /// In many dimensions, this takes the place of a search of the tree.
    scan: Option<Scan<'a>>,
    k: usize,
    observer: &'a dyn Observer,
}

impl Density<'_> {
    fn near_cut(&self, kept: usize) -> Vec<f64> {
        let count = self.tree.lanes.order.len();
        if count > 4 * PILOTS {
            let mut pilots = self.at_places(&spread_places(PILOTS, count), Bracket::ALL);
            pilots.sort_unstable_by(f64::total_cmp);
            let cut = kept * PILOTS / count;
            let low = cut.checked_sub(MARGIN).map_or(0.0, |at| pilots[at]);
            let high = pilots.get(cut + MARGIN).copied().unwrap_or(f64::INFINITY);
            if let Some(distances) = self.within(Bracket { low, high }, kept) {
                return distances;
            }
        }
        self.by_row(Bracket::ALL)
    }

    /// `None` unless the bracket holds the cut.
    fn within(&self, bracket: Bracket, kept: usize) -> Option<Vec<f64>> {
        let distances = self.by_row(bracket);
        let below = distances.iter().filter(|&&distance| distance < bracket.low).count();
        let up_to = distances.iter().filter(|&&distance| distance <= bracket.high).count();
        if below < kept && kept <= up_to { Some(distances) } else { None }
    }

    fn by_row(&self, bracket: Bracket) -> Vec<f64> {
        let order = &self.tree.lanes.order;
        let found = self.at_places(&(0..order.len()).collect::<Vec<_>>(), bracket);
        let mut distances = vec![0.0; order.len()];
        order.iter().zip(found).for_each(|(&row, distance)| distances[row as usize] = distance);
        distances
    }

    /// The distances of the points at these places in the order of the tree, where near points follow each other.
    fn at_places(&self, places: &[usize], bracket: Bracket) -> Vec<f64> {
        let size = places.len().div_ceil(4 * rayon::current_num_threads()).min(TASK);
        self.observer.begin("density", places.len());
        let task = |places: &[usize]| {
            let mut tallies: Vec<Tally> =
                places.iter().map(|&place| Tally::new(self.tree.lanes.order[place], self.k, bracket)).collect();
            match &self.scan {
                Some(scan) => scan.fill(places, &mut tallies),
                None => tallies.iter_mut().for_each(|tally| _ = search(self.tree, tally.point, tally)),
            }
            self.observer.advance(places.len());
            tallies.into_iter().map(|tally| tally.distance())
        };
        places.par_chunks(size).flat_map_iter(task).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::super::neighbours::tests::clouds;
    use super::*;
    use crate::complex::Metric;
    use crate::observer::Silent;

    fn plain(points: &Points, k: usize) -> Vec<f64> {
        let count = points.len() as u32;
        let of = |a: u32| {
            let mut row: Vec<f64> = (0..count).filter(|&b| b != a).map(|b| points.distance(a, b)).collect();
            *row.select_nth_unstable_by(k - 1, f64::total_cmp).1
        };
        (0..count).map(of).collect()
    }

    /// Tight clusters far apart, with copies and a wild outlier, which single precision cannot tell apart.
    fn awkward_clouds(count: usize) -> Vec<Points> {
        let mut rng = fastrand::Rng::with_seed(8);
        let kinds = [(1.0, 0.0), (1e-9, 1.0), (1e-60, 0.0), (1e50, 1e55)];
        let cloud = |((size, apart), metric): ((f64, f64), Metric)| {
            let mut coordinates: Vec<f64> =
                (0..9 * count).map(|at| size * rng.f64() + apart * (at / 9 % 3 * (at % 9)) as f64).collect();
            coordinates.copy_within(..90, 90);
            coordinates[200] = 1e18 * size;
            Points::new(coordinates, 9, metric)
        };
        kinds.into_iter().flat_map(|kind| [(kind, Metric::Euclidean), (kind, Metric::Cosine)]).map(cloud).collect()
    }

    #[test]
    fn the_tree_and_the_scan_give_the_plain_distances_within_a_bracket() {
        for (points, k) in clouds(90).into_iter().chain(awkward_clouds(90)).zip([1, 7, 20, 89, 3].into_iter().cycle()) {
            let (tree, expected) = (KdTree::new(&points), plain(&points, k));
            let mut sorted = expected.clone();
            sorted.sort_by(f64::total_cmp);
            for scan in [None, Some(Scan::new(&tree))] {
                let density = Density { tree: &tree, scan, k, observer: &Silent };
                assert_eq!(density.by_row(Bracket::ALL), expected, "{:?} {:?}", points.metric, points.period);
                let bracket = Bracket { low: sorted[30], high: sorted[60] };
                for (found, &exact) in density.within(bracket, 45).unwrap().into_iter().zip(&expected) {
                    assert!(found == exact || found.max(exact) < bracket.low || found.min(exact) > bracket.high);
                }
                assert_eq!(density.within(bracket, 1).is_some(), sorted[0] == bracket.low);
                assert_eq!(density.within(bracket, 90).is_some(), sorted[89] == bracket.high);
            }
        }
    }
}
