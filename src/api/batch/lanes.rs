//! Spreads the items of a batch over threads, and hands on the results in order.
//!
//! One thread reads items, as far ahead as a window allows. The calling thread gives each to a *lane*: a [`Session`]
//! with some of the threads, which works on one item at a time. Lanes share no pool, so a thread that waits for a part
//! of its item never takes up another item meanwhile, and an item's time limits and messages are its own.
//!
//! An item gets threads in proportion to its share of the bytes in the window. So many small items get one thread
//! each, and a few large ones divide all the threads. The first item runs alone, and the memory that it takes decides how
//! many run at once after it. None of this changes a result, since no result depends on the number of threads.

use std::collections::VecDeque;
use std::num::NonZeroUsize;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread::{self, Scope};
use std::time::Duration;

use super::messages::{Message, Place, Recorder, Relay};
use crate::api::limits::MEMORY;
use crate::api::memory;
use crate::api::session::{Session, guarded, in_this_session, no_threads};
use crate::error::{Error, Kind, Result};
use crate::observer::{Ambient, Observer, is_out_of_time, leave_if_stopped};

/// The items that are held for each one that can run: read, running, or done and waiting for an earlier one.
const WINDOW: usize = 3;

/// The running items may take one part in so many of the memory. The other stages of a pipeline need theirs.
const MEMORY_PARTS: usize = 4;

/// How often the lanes are told that the caller's session has been stopped, or its time ended.
const TICK: Duration = Duration::from_millis(20);

pub(super) struct Job<J> {
    pub content: J,
    /// Its bytes, which stand for its work.
    pub size: u64,
    pub place: Place,
}

enum Event<J, T> {
    /// The next job, or the end.
    Read(Option<Result<Job<J>>>),
    /// The result for the job at this position, from 0.
    Done(usize, Result<T>),
}

struct Lane<J> {
    session: Arc<Session>,
    threads: usize,
    recorder: Recorder,
    /// Takes a job with its position. The lane ends when this is dropped.
    jobs: Sender<(usize, J)>,
}

/// An item in the window.
struct Slot<J, T> {
    /// `None` if it could not be read.
    place: Option<Place>,
    size: u64,
    state: State<J, T>,
}

enum State<J, T> {
    Waiting(J),
    Running(Lane<J>),
    Done(Result<T>, Vec<Message>),
}

struct Window<'scope, 'env, J, T> {
    scope: &'scope Scope<'scope, 'env>,
    work: &'env (dyn Fn(J) -> Result<T> + Sync),
    events: Sender<Event<J, T>>,
    slots: VecDeque<Slot<J, T>>,
    /// The position of the first slot.
    first: usize,
    idle: Vec<Lane<J>>,
    /// The threads in all.
    threads: usize,
    /// How many items may run at once. It is `None` until one has shown how much memory it takes.
    most_running: Option<usize>,
}

/// Does what [`Batch::for_each`](super::Batch::for_each) says, for jobs of any type.
pub(super) fn spread<J: Send, T: Send>(
    jobs: &mut (dyn Iterator<Item = Result<Job<J>>> + Send),
    keeps_going: bool,
    work: &(dyn Fn(J) -> Result<T> + Sync),
    take: &mut dyn FnMut(T) -> Result<()>,
) -> Result<usize> {
    thread::scope(|scope| {
        let ((events, inbox), (requests, requested)) = (channel(), channel());
        let read_events = events.clone();
        let read = move || {
            for () in requested {
                let job = guarded(|| Ok(jobs.next())).unwrap_or_else(|error| Some(Err(error)));
                drop(read_events.send(Event::Read(job)));
            }
        };
        thread::Builder::new().spawn_scoped(scope, in_this_session(read)).map_err(no_threads)?;
        let (slots, idle, threads) = (VecDeque::new(), Vec::new(), rayon::current_num_threads());
        let mut window = Window { scope, work, events, slots, first: 0, idle, threads, most_running: None };
        let (mut relay, mut left_out, mut is_reading, mut has_ended) = (Relay::default(), 0, false, false);
        Ambient.finished_items(0);
        while !(has_ended && window.slots.is_empty()) {
            if !is_reading && !has_ended && window.has_room() {
                is_reading = requests.send(()).is_ok();
            }
            let first_event = inbox.recv_timeout(TICK).ok();
            for event in first_event.into_iter().chain(inbox.try_iter()) {
                match event {
                    Event::Read(Some(job)) => {
                        (is_reading, has_ended) = (false, job.is_err() && !keeps_going);
                        window.admit(job);
                    }
                    Event::Read(None) => has_ended = true,
                    Event::Done(position, result) => window.finish(position, result),
                }
            }
            window.start_jobs()?;
            while let Some(result) = window.next_result(&mut relay) {
                match result {
                    Ok(result) => take(result)?,
                    Err(error) if keeps_going && !matches!(error.kind(), Kind::Stopped | Kind::Memory) => {
                        left_out += 1;
                        Ambient.warn(&format!("left out {error}"));
                    }
                    Err(error) => return Err(error),
                }
                Ambient.finished_items(window.first);
            }
        }
        Ok(left_out)
    })
}

impl<J, T> Window<'_, '_, J, T> {
    fn running(&self) -> impl Iterator<Item = &Lane<J>> {
        self.slots.iter().filter_map(|slot| if let State::Running(lane) = &slot.state { Some(lane) } else { None })
    }
}

impl<'scope, 'env, J: Send + 'env, T: Send + 'env> Window<'scope, 'env, J, T> {
    fn has_room(&self) -> bool {
        let bytes: u64 = self.slots.iter().map(|slot| slot.size).sum();
        let is_light = bytes < (*MEMORY / MEMORY_PARTS / WINDOW) as u64;
        self.slots.is_empty() || is_light && self.slots.len() < WINDOW * self.most_running.unwrap_or(self.threads)
    }

    fn admit(&mut self, job: Result<Job<J>>) {
        self.slots.push_back(match job {
            Ok(Job { content, size, place }) => {
                Slot { place: Some(place), size: size.max(1), state: State::Waiting(content) }
            }
            Err(error) => Slot { place: None, size: 0, state: State::Done(Err(error), Vec::new()) },
        });
    }

    /// Starts the waiting jobs in order, while there are threads for them.
    fn start_jobs(&mut self) -> Result<()> {
        leave_if_stopped();
        if is_out_of_time() {
            self.running().for_each(|lane| lane.session.end_time());
        }
        while let Some(at) = self.slots.iter().position(|slot| matches!(slot.state, State::Waiting(_))) {
            let threads = self.threads_for(self.slots[at].size);
            if self.running().map(|lane| lane.threads).sum::<usize>() + threads > self.threads {
                break;
            }
            let lane = self.lane_of(threads)?;
            if is_out_of_time() {
                lane.session.end_time();
            }
            let jobs = lane.jobs.clone();
            if let State::Waiting(job) = std::mem::replace(&mut self.slots[at].state, State::Running(lane)) {
                drop(jobs.send((self.first + at, job)));
            }
        }
        Ok(())
    }

    fn threads_for(&self, size: u64) -> usize {
        let unfinished = self.slots.iter().filter(|slot| !matches!(slot.state, State::Done(..)));
        let share = size as f64 / unfinished.map(|slot| slot.size as f64).sum::<f64>();
        // Rounding mostly down lets all the items of a short batch start together.
        let by_size = (self.threads as f64 * share + 0.25) as usize;
        by_size.clamp(self.threads.div_ceil(self.most_running.unwrap_or(1)), self.threads)
    }

    /// An idle lane with so many threads, or else a new one.
    fn lane_of(&mut self, threads: usize) -> Result<Lane<J>> {
        if let Some(at) = self.idle.iter().rposition(|lane| lane.threads == threads) {
            return Ok(self.idle.remove(at));
        }
        while self.idle.iter().map(|lane| lane.threads).sum::<usize>() > self.threads {
            self.idle.remove(0);
        }
        let (recorder, (jobs, queue)) = (Recorder::default(), channel::<(usize, J)>());
        let session = Arc::new(Session::new(NonZeroUsize::new(threads), recorder.clone())?);
        let (own, work, events) = (session.clone(), self.work, self.events.clone());
        let serve = move || {
            queue.iter().for_each(|(position, job)| drop(events.send(Event::Done(position, guarded(|| work(job))))));
            Ok(())
        };
        thread::Builder::new().spawn_scoped(self.scope, move || own.run(serve)).map_err(no_threads)?;
        Ok(Lane { session, threads, recorder, jobs })
    }

    fn finish(&mut self, position: usize, result: Result<T>) {
        if result.is_ok() && self.most_running.is_none() {
            let fitting = *MEMORY / MEMORY_PARTS / memory::peak().max(1);
            self.most_running = Some(fitting.clamp(1, self.threads));
        }
        let state = &mut self.slots[position - self.first].state;
        let messages = if let State::Running(lane) = state { lane.recorder.take() } else { Vec::new() };
        if let State::Running(lane) = std::mem::replace(state, State::Done(result, messages)) {
            self.idle.push(lane);
        }
    }

    /// The result of the first item, if that is done. Its messages go to the relay.
    fn next_result(&mut self, relay: &mut Relay) -> Option<Result<T>> {
        if !matches!(self.slots.front()?.state, State::Done(..)) {
            return None;
        }
        let Slot { place, state: State::Done(result, messages), .. } = self.slots.pop_front()? else { return None };
        self.first += 1;
        let Some(place) = place else { return Some(result) };
        relay.pass_on(&place, messages);
        Some(result.map_err(|error: Error| place.blame(error)))
    }
}

/// After an error, no result of the items that still run is wanted.
impl<J, T> Drop for Window<'_, '_, J, T> {
    fn drop(&mut self) {
        self.running().for_each(|lane| lane.session.stop());
    }
}
