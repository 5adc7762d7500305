//! The stretches between errors, which a loop like that of `parse` writes to the tape.
//!
//! A sprint copies its stack now and then. When it meets an error, the session takes over from the last such checkpoint
//! that leaves a window of tokens to repair. Whenever the tape is full its start is played, so memory stays bounded.

use alloc::vec::Vec;

use crate::base::Span;
use crate::driver::StackView;
use crate::glr::BaseStack;
use crate::lexer::{Cursor, Scanner};
use crate::recover::session::{Config, Mark, Position, Session, SymbolStack, Tape, WINDOW, unmatched};
use crate::source::Source;
use crate::tables::{Driver, Entry, State};

/// The fast loop of one grammar.
pub type FastLoop = fn(&mut Scanner<'_>, FastRun<'_>) -> LoopExit;

#[derive(Clone, Copy)]
pub enum LoopExit {
    Accepted,
    /// It met an error at this byte, or passed its limit.
    At(usize),
    /// The tape is full. The last checkpoint says where to go on.
    Full,
}

/// The events that the tape holds before its start is played, unless an open bracket keeps it all.
const CAPACITY: usize = 4_000;
/// From this many on, an open bracket does not.
const MAX_CAPACITY: usize = 1 << 18;

/// The fewest tokens between two checkpoints. A deeper stack waits as many as it has states, so copying takes linear time.
const SPACING: usize = 2 * WINDOW;

/// What a [`FastLoop`] starts from. The scanner stands at `cursor`.
pub struct FastRun<'a> {
    pub tape: &'a mut Tape,
    pub checkpoints: &'a mut Checkpoints,
    /// From the bottom up.
    pub states: &'a [State],
    pub cursor: Cursor,
    pub max_depth: usize,
    /// It need not go on past this byte.
    pub limit: usize,
    /// It stops at the first checkpoint at which the tape has this many events.
    pub capacity: usize,
}

#[derive(Clone, Copy)]
struct Checkpoint {
    cursor: Cursor,
    mark: Mark,
    /// Where its states start in the list of all.
    first_state: usize,
}

#[derive(Default)]
pub struct Checkpoints {
    all: Vec<Checkpoint>,
    states: Vec<State>,
}

impl Checkpoints {
    /// Returns how many events the tape should hold at the next one.
    #[cold]
    #[cfg_attr(debug_assertions, inline)]
    pub fn add(&mut self, cursor: Cursor, mark: Mark, mut stack: StackView<'_>) -> usize {
        // A sprint that came to nothing has left one here already.
        self.last_usable(|last| last.mark.events < mark.events);
        self.all.push(Checkpoint { cursor, mark, first_state: self.states.len() });
        let depth = stack.1.depth;
        self.states.extend((0..=depth).rev().map(|below| stack.state(below)));
        mark.events + depth.max(SPACING)
    }

    fn pop(&mut self) -> Option<(Cursor, Vec<State>)> {
        self.all.pop().map(|last| (last.cursor, self.states.split_off(last.first_state)))
    }

    /// Drops those before the one at `index`, for a tape that has lost all before `cut`.
    #[cfg_attr(debug_assertions, inline)]
    fn drop_before(&mut self, index: usize, cut: Mark) {
        let states = self.all[index].first_state;
        self.all.drain(..index);
        self.states.drain(..states);
        for checkpoint in &mut self.all {
            (checkpoint.mark, checkpoint.first_state) = (checkpoint.mark.after(cut), checkpoint.first_state - states);
        }
    }

    /// Drops the last ones, until one is left for which `is_usable` holds.
    fn last_usable(&mut self, is_usable: impl Fn(&Checkpoint) -> bool) -> Option<Checkpoint> {
        while let Some(dropped) = self.all.pop_if(|last| !is_usable(last)) {
            self.states.truncate(dropped.first_state);
        }
        self.all.last().copied()
    }
}

/// The first events of a tape, which no repair can change any more.
pub struct Stretch<'a> {
    pub tape: &'a mut Tape,
    pub events: usize,
    /// As it stands before them.
    pub symbols: &'a SymbolStack,
}

/// Hears each stretch in turn.
pub type Player<'a> = &'a mut dyn FnMut(Stretch<'_>, &mut dyn Source);

/// Decides when a session sprints and when its tape is played, and takes it back to earlier places.
pub struct FastPath<'a> {
    fast_loop: Option<(FastLoop, Player<'a>)>,
    entry: Entry,
    checkpoints: Checkpoints,
    /// As it stands at the start of the tape.
    pub symbols: SymbolStack,
    /// A sprint pauses when the tape has this many events.
    capacity: usize,
    /// No sprint starts before this byte.
    careful_until: usize,
    /// The calls since the last sprint, which pay for copying the stack.
    rested: u32,
}

impl<'a> FastPath<'a> {
    pub fn new(fast_loop: Option<(FastLoop, Player<'a>)>, entry: Entry) -> Self {
        let (checkpoints, symbols) = (Checkpoints::default(), SymbolStack::new(Config::NONE));
        Self { fast_loop, entry, checkpoints, symbols, capacity: CAPACITY, careful_until: 0, rested: u32::MAX }
    }

    /// Moves the session on to near its next error or the byte `limit`, if that is worth trying. Returns how many
    /// tokens that passed, or nothing if the input has been accepted. What lies in `kept` stays on the tape until the
    /// sprint is past it.
    #[cfg_attr(debug_assertions, inline)]
    pub fn sprint(&mut self, session: &mut Session<'_>, limit: usize, kept: Span) -> Option<usize> {
        let Position { config, cursor, planned } = session.committed;
        self.rested = self.rested.saturating_add(1);
        if self.fast_loop.is_none()
            || cursor.position < self.careful_until
            || planned.is_some()
            || self.rested < session.explorer.stacks.depth(config)
        {
            return Some(0);
        }
        let states = session.explorer.stacks.states(config);
        // The places to resume after each symbol can be read off an LR stack, but an LL stack has overwritten them. So
        // an LL parser sprints only through input that has proved to have no error.
        if !matches!(session.tables.driver, Driver::Lr(_)) && !self.is_faultless(session, &states) {
            self.fast_loop = None;
            return Some(0);
        }
        let (mut start, mut played, mut from) = (session.tape()?.mark(), 0, (cursor, states));
        let (stop, unfinished) = loop {
            let stop = self.run(session, from.0, &from.1, limit);
            // An error's report tells of a token that the input ends inside, so the session must read that one itself.
            let mut unfinished = None;
            session.explorer.source.with_scanner(&mut |it| unfinished = it.first_unfinished_from(cursor.position));
            let unfinished = unfinished.filter(|_| session.unfinished.is_none()).unwrap_or(usize::MAX);
            match stop {
                LoopExit::Accepted if limit == usize::MAX => return None,
                LoopExit::Accepted => break (limit, unfinished),
                LoopExit::At(stop) => break (stop.min(limit), unfinished),
                LoopExit::Full => from = self.checkpoints.pop()?,
            }
            let kept = if from.0.position <= kept.end { kept.start } else { usize::MAX };
            let cut = self.play(session, kept.min(unfinished));
            played += cut.events;
            if cut.events > start.events {
                (session.symbols, start) = (self.symbols.clone(), Mark::default());
            } else {
                start = start.after(cut);
            }
        };
        (self.careful_until, self.rested) = (stop.min(unfinished).saturating_add(1), 0);
        let (events, has_played) = (session.tape()?.events.len(), played > 0);
        let checkpoint = self.checkpoints.last_usable(|checkpoint| {
            checkpoint.mark.events <= start.events
                || checkpoint.mark.events + WINDOW <= events && checkpoint.cursor.position <= stop.min(unfinished)
        });
        match checkpoint.filter(|checkpoint| checkpoint.mark.events > start.events || has_played) {
            Some(checkpoint) => {
                let held = session.held.len();
                self.restore(session, start, checkpoint);
                Some((played + checkpoint.mark.events - start.events).saturating_sub(held))
            }
            None => {
                session.tape()?.cut_back(start);
                Some(0)
            }
        }
    }

    fn run(&mut self, session: &mut Session<'_>, cursor: Cursor, states: &[State], limit: usize) -> LoopExit {
        let (explorer, mut stop) = (&mut session.explorer, LoopExit::At(cursor.position));
        let (Some((fast_loop, _)), Some(tape)) = (&self.fast_loop, explorer.destination.tape()) else { return stop };
        let (checkpoints, capacity, max_depth) = (&mut self.checkpoints, self.capacity, self.entry.max_depth);
        tape.note_cursor(cursor);
        explorer.source.with_scanner(&mut |scanner| {
            scanner.seek(cursor);
            stop = fast_loop(scanner, FastRun { tape, checkpoints, states, cursor, max_depth, limit, capacity });
        });
        stop
    }

    /// Sprints through the whole input, and keeps nothing.
    fn is_faultless(&mut self, session: &mut Session<'_>, states: &[State]) -> bool {
        let mut from = (session.committed.cursor, states.to_vec());
        loop {
            let stop = self.run(session, from.0, &from.1, usize::MAX);
            let last = core::mem::take(&mut self.checkpoints).pop();
            session.tape().into_iter().for_each(|tape| tape.cut_back(Mark::default()));
            match (stop, last) {
                (LoopExit::Full, Some(last)) => from = last,
                (stop, _) => return matches!(stop, LoopExit::Accepted),
            }
        }
    }

    /// Plays and drops the start of a full tape, up to a checkpoint before the byte `kept` and before every bracket that
    /// is still open. Returns where it was cut.
    #[cfg_attr(debug_assertions, inline)]
    fn play(&mut self, session: &mut Session<'_>, kept: usize) -> Mark {
        let (tables, explorer) = (session.tables, &mut session.explorer);
        let (Some((_, player)), Some(tape)) = (&mut self.fast_loop, explorer.destination.tape()) else {
            return Mark::default();
        };
        let (len, mut cut) = (tape.events.len(), Mark::default());
        let open = (len < MAX_CAPACITY).then(|| unmatched(tables, &tape.events).0.pop()).flatten();
        let kept = open.map_or(kept, |outermost| kept.min(outermost.span.start));
        let is_early = |it: &Checkpoint| it.mark.events + CAPACITY / 4 <= len && it.cursor.position < kept;
        if let Some(first) = self.checkpoints.all.iter().rposition(is_early)
            && let Checkpoint { cursor, mark: Mark { events: events @ 1.., .. }, .. } = self.checkpoints.all[first]
        {
            cut = Mark { events, reductions: tape.events[events - 1].reduced() };
            player(Stretch { tape, events, symbols: &self.symbols }, explorer.source);
            self.symbols.follow(tables, tape, Mark::default(), cut);
            tape.drop_before(cut, cursor.position);
            self.checkpoints.drop_before(first, cut);
        }
        self.capacity = CAPACITY.max(2 * tape.events.len());
        cut
    }

    /// Takes back all that the session has done since some place before the byte `offset`, which is on the tape.
    #[cfg_attr(debug_assertions, inline)]
    pub fn rewind(&mut self, session: &mut Session<'_>, offset: usize) {
        (session.symbols, self.careful_until) = (self.symbols.clone(), offset + 1);
        match self.checkpoints.last_usable(|checkpoint| checkpoint.cursor.position < offset) {
            Some(checkpoint) => self.restore(session, Mark::default(), checkpoint),
            None => {
                let (config, cursor) =
                    (session.explorer.stacks.stack_of(&[self.entry.state])[0], session.explorer.source.start());
                session.symbols = SymbolStack::new(config);
                session.restart(Position { config, cursor, planned: None }, Mark::default());
            }
        }
    }

    /// Puts the session at the last checkpoint. Its symbols is that at `from`.
    #[cfg_attr(debug_assertions, inline)]
    fn restore(&self, session: &mut Session<'_>, from: Mark, Checkpoint { cursor, mark, first_state }: Checkpoint) {
        let Some(tape) = session.explorer.destination.tape() else { return };
        session.symbols.follow(session.tables, tape, from, mark);
        let configs = session.explorer.stacks.stack_of(&self.checkpoints.states[first_state..]);
        debug_assert_eq!(configs.len(), session.symbols.frames.len(), "an LR stack has a state for each symbol");
        for (frame, &config) in session.symbols.frames.iter_mut().zip(&configs) {
            frame.resume = config;
        }
        session.restart(Position { config: configs[configs.len() - 1], cursor, planned: None }, mark);
    }
}
