//! The smallest sphere that is orthogonal to some balls, by Gram–Schmidt orthogonalisation with pivoting.
//!
//! Its centre has the same *power*, |x − p|² − r², for each ball, and that power is its squared radius. The builder of
//! alpha complexes finds such spheres exactly, on a grid of its own. This one works on stored coordinates. In a crystal
//! their rounding can be all that keeps a simplex from being flat, so a ball that lies in the span of the others is
//! left out.

use smallvec::SmallVec;

use super::ball_tree::Ball;
use crate::complex::lattice::{Vector, cross, dot, plus};

/// A simplex is flat if a squared height is below this share of the square of its longest edge.
const FLAT: f64 = 1e-10;

pub(super) struct Orthosphere {
    pub centre: Vector,
    /// The squared radius, which may be negative.
    pub power: f64,
    /// Orthogonal unit vectors that span the simplex.
    span: SmallVec<[Vector; 3]>,
}

impl Orthosphere {
    /// Of one to four balls.
    pub(super) fn of(balls: &[Ball]) -> Self {
        let first = balls[0];
        // For each other ball, the equation `gap · x = level` on the way x from the first ball to the centre.
        let equation = |ball: &Ball| {
            let gap = plus(ball.centre, -1.0, first.centre);
            (gap, (dot(gap, gap) + (first.radius - ball.radius) * (first.radius + ball.radius)) / 2.0)
        };
        let mut equations: SmallVec<[(Vector, f64); 3]> = balls[1..].iter().map(equation).collect();
        let square = |(gap, _): &(Vector, f64)| dot(*gap, *gap);
        let least = FLAT * equations.iter().map(square).fold(0.0, f64::max);
        let (mut way, mut span) = ([0.0; 3], SmallVec::new());
        while let Some(at) =
            (0..equations.len()).max_by(|&a, &b| square(&equations[a]).total_cmp(&square(&equations[b])))
            && square(&equations[at]) > least
        {
            let (gap, level) = equations.swap_remove(at);
            let length = dot(gap, gap).sqrt();
            let (unit, step) = (gap.map(|x| x / length), level / length);
            for (gap, level) in &mut equations {
                let along = dot(*gap, unit);
                (*gap, *level) = (plus(*gap, -along, unit), *level - along * step);
            }
            way = plus(way, step, unit);
            span.push(unit);
        }
        Self { centre: plus(first.centre, 1.0, way), power: dot(way, way) - first.radius * first.radius, span }
    }

    /// The unit vector across the simplex, if that lacks just one dimension of a space with this many `columns`. The
    /// centres of the other orthogonal spheres lie that way.
    pub(super) fn normal(&self, columns: usize) -> Option<Vector> {
        match (columns, &self.span[..]) {
            (2, &[along]) => Some(cross([0.0, 0.0, 1.0], along)),
            (3, &[first, second]) => Some(cross(first, second)),
            _ => None,
        }
    }
}
