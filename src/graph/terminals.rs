//! What the two maximum-flow algorithms share: a source, a sink, and a ground that may lie on either side of the cut.

/// A node that is next to much of the network, such as the outside of an image. No search leaves from it.
pub(crate) const GROUND: u32 = u32::MAX;

/// More than any flow, with room for sums.
const UNLIMITED: i64 = i64::MAX / 2;

/// A minimum cut around one of two terminals.
pub(crate) struct LesserCut<F> {
    pub value: i64,
    /// The maximum flow out of the terminal that the cut encloses.
    pub flow: F,
    /// If none of that went into the ground, it is a flow between the terminals, and no cut around the other is less.
    pub(super) may_use_ground: bool,
}

/// A minimum cut between two terminals, of which the second may be the ground.
///
/// The ground is on one side of it, so the cut encloses the other terminal. `max_flow(source, sink, limit)` sends up to
/// `limit` from the source to the sink and the ground together.
pub(super) fn lesser_cut<F, E>(
    [first, second]: [u32; 2],
    max_flow: impl Fn(u32, u32, i64) -> Result<LesserCut<F>, E>,
) -> Result<LesserCut<F>, E> {
    let around_first = max_flow(first, second, UNLIMITED)?;
    if second == GROUND || !around_first.may_use_ground {
        return Ok(around_first);
    }
    let around_second = max_flow(second, first, around_first.value)?;
    Ok(if around_second.value < around_first.value { around_second } else { around_first })
}
