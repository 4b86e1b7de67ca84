//! Sees it coming when the system is about to kill a process for want of memory.

use std::fs::read_to_string;
use std::time::Duration;

use super::allocator::return_freed_memory;
use super::groups::{Group, sum_of};
use super::limit::{Limit, machine};

/// Work is ended when less than this is left, or than this share of a smaller limit.
const MARGIN: usize = 64 << 20;
const MARGIN_SHARE: usize = 16;

/// The bytes that a process may fill in a second, on all its threads.
const PACE: f64 = 16e9;

/// The least and the greatest time between two looks.
const PAUSES: [Duration; 2] = [Duration::from_millis(1), Duration::from_millis(50)];

/// A process that has grown by less than this many pages is not the one that uses up the memory.
const LEAST_GROWTH: usize = 256;

/// The limit that is nearest, and the room that it leaves beyond the margin.
fn nearest(groups: &[Group]) -> Option<(Limit, usize)> {
    let figures = read_to_string("/proc/meminfo").unwrap_or_default();
    let [unused, swap] = ["MemAvailable:", "SwapFree:"].map(|name| Some(sum_of(&figures, &[name])? << 10));
    let (swap, size) = (swap.unwrap_or(0), machine());
    let binding = groups.iter().filter(|group| group.limit < size);
    let of_groups = binding.filter_map(|group| Some((Limit::Group(group.limit), group.room(swap)?)));
    let rooms = of_groups.chain(unused.map(|unused| (Limit::Machine(size), unused + swap)));
    let beyond_margin =
        |(limit, room): (Limit, usize)| (limit, room.saturating_sub(MARGIN.min(limit.bytes() / MARGIN_SHARE)));
    rooms.map(beyond_margin).min_by_key(|(_, room)| *room)
}

/// The room that is left, unless it is no more than `bytes` even once the allocator has returned what it can.
fn room_beyond(groups: &[Group], bytes: usize) -> Result<usize, Limit> {
    let measure = || match nearest(groups) {
        Some((limit, room)) if room <= bytes => Err(limit),
        Some((_, room)) => Ok(room),
        None => Ok(usize::MAX),
    };
    measure().or_else(|_| {
        return_freed_memory();
        measure()
    })
}

/// Fails if the process could not fill a block of this many bytes.
pub fn room_for(bytes: usize) -> Result<(), Limit> {
    room_beyond(&Group::own(), bytes).map(drop)
}

/// The pages of this process that no file backs.
fn own_pages() -> Option<usize> {
    let text = read_to_string("/proc/self/statm").ok()?;
    let mut pages = text.split_whitespace().skip(1).map(|word| word.parse::<usize>().ok());
    pages.next()??.checked_sub(pages.next()??)
}

/// Looks at the memory that is left, the more often the less there is. It reads nothing before its first look.
#[derive(Default)]
pub struct Lookout {
    groups: Option<Vec<Group>>,
    /// The size of the process when there last was room.
    pages: Option<usize>,
}

impl Lookout {
    /// The time before the first look. Small work is over by then.
    pub const FIRST_PAUSE: Duration = Duration::from_millis(10);

    /// Gives the time until the next look, or the limit that this process is about to pass.
    pub fn look(&mut self) -> Result<Duration, Limit> {
        let (room, pages) = (room_beyond(self.groups.get_or_insert_with(Group::own), 0), own_pages().unwrap_or(0));
        match room {
            Ok(room) => {
                self.pages = Some(pages);
                Ok(Duration::from_secs_f64(room as f64 / PACE).clamp(PAUSES[0], PAUSES[1]))
            }
            Err(limit) if pages >= *self.pages.get_or_insert(pages) + LEAST_GROWTH => Err(limit),
            Err(_) => Ok(PAUSES[0]),
        }
    }
}
