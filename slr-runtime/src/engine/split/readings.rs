//! Moves all readings past one token after another.
//!
//! Each *head*, the top of some stacks, reads its own token. Heads with the same token form a *group*, and the group
//! that starts first goes next. A reduction pops one edge at a time, and each pop under way is marked on its node. An
//! edge that an empty rule adds later takes up the pops marked there, so ordinary tables serve, where right-nulled ones
//! would reduce past the cells that precedence has settled.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::super::listener::Listener;
use super::super::source::{self, Cursor, Origin, Outlook, Scanned};
use super::super::span::Span;
use super::super::tables::{Production, Tables, Terminal};
use super::admit::{Admitters, Trial};
use super::graph::{Choice, Edge, Graph, NodeId, SplitTables};
use super::phrases::{Family, PhraseId, Phrases, TokenId};
use super::{Ending, Floor, MAX_STEPS_PER_TOKEN, Plan, SplitInput, Splitter, Tie, Until};

/// The trees that can be listed of an input that is run to its end.
const MAX_TREES: u32 = 10;
const NO_MARK: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Head {
    at: Cursor,
    node: NodeId,
}

/// What the current group has done at a node.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Deed {
    /// It has come here with this many symbols of a production still to pop.
    Pop(Production, u32),
    /// It has added an edge from this state.
    Goto(u32),
}

#[derive(Clone, Copy)]
struct Mark {
    node: NodeId,
    deed: Deed,
    phrase: PhraseId,
    /// Whether the pop has gone down the edges that the node had.
    is_done: bool,
    next: u32,
}

#[derive(Default)]
pub struct Readings {
    graph: Graph,
    phrases: Phrases,
    /// Those that have not read their token.
    heads: Vec<Head>,
    /// Those that have.
    waiting: Vec<(Scanned, Head)>,
    /// Those that stood before the last token, which is kept too.
    furthest: Vec<Head>,
    last: Option<(Cursor, Scanned)>,
    /// The heads as the current run began.
    resumed: Vec<Head>,
    /// The whole input, once it is accepted.
    root: Option<PhraseId>,
    has_tie: bool,
    /// Spent on the current token.
    steps: usize,

    // The work of the current group.
    marks: Vec<Mark>,
    /// The first mark on each of the graph's own nodes, and on each of the floor's.
    first_marks: [Vec<u32>; 2],
    /// The nodes that are to act. Those that it has made come last, with their states.
    actors: Vec<(NodeId, u32)>,
}

impl Splitter for Readings {
    fn begin(&mut self, at: Cursor, first: Option<Scanned>) {
        self.graph.clear();
        self.phrases.clear();
        self.resumed.clear();
        self.resumed.push(Head { at, node: NodeId::TOP_OF_FLOOR });
        self.take_back();
        self.has_tie = false;
        if let Some(first) = first.filter(|first| !first.has_rival) {
            self.waiting.extend(self.heads.pop().map(|head| (first, head)));
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn run(&mut self, input: &mut SplitInput<'_>, until: Until) -> Ending {
        let tables = SplitTables::of(input.tables);
        loop {
            let first_token = self.waiting.iter().map(|waiting| waiting.0).min_by_key(order);
            // A head reads first if its token could start as early.
            let is_due = |at: &Cursor| {
                first_token.is_none_or(|token| {
                    (*at < token.next || token.lexeme.terminal == Terminal::END) && input.source.is_before(*at, &token)
                })
            };
            if let Some(at) = self.heads.iter().map(|head| head.at).min().filter(is_due) {
                if !self.read(at, tables, input) {
                    self.furthest.clone_from(&self.heads);
                    self.resumed.clone_from(&self.heads);
                    return Ending::Waiting;
                }
            } else if let Some(token) = first_token {
                self.feed(token, tables, input.floor, if until == Until::End { MAX_TREES } else { 2 });
                *input.steps += self.steps as u64;
                if let (Some((at, token)), true) = (self.last, core::mem::take(&mut self.steps) > MAX_STEPS_PER_TOKEN) {
                    return Ending::TooManySteps(at, token);
                } else if self.root.is_some() {
                    return Ending::Accepted;
                } else if self.is_resolved(until) {
                    self.furthest.clone_from(&self.heads);
                    return Ending::Resolved;
                }
            } else {
                let Some((at, token)) = self.last else { unreachable!("a head reads before it dies") };
                return Ending::Refused(at, token);
            }
        }
    }

    fn take_back(&mut self) {
        self.heads.clone_from(&self.resumed);
        self.furthest.clone_from(&self.resumed);
        self.waiting.clear();
        (self.last, self.root, self.steps) = (None, None, 0);
    }

    #[cfg_attr(debug_assertions, inline)]
    fn admits(&self, tables: &Tables, floor: &mut dyn Floor, terminal: Terminal) -> bool {
        let mut trial = Trial { tables: SplitTables::of(tables), graph: &self.graph, floor, terminal, steps: 0 };
        self.furthest.iter().any(|head| trial.admitters(head.node) != Admitters::None)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn plan(&self, tables: &Tables, number: u64, plan: &mut Plan) -> bool {
        plan.moves.clear();
        plan.cells.clear();
        plan.tie = None;
        // What is still to be laid out, the first last: each phrase, the number of its tree, and its symbol.
        let mut pending: Vec<(PhraseId, u64, PhraseId)> = Vec::new();
        match self.root {
            Some(root) if number < self.phrases.trees(root).min(MAX_TREES.into()) => pending.push((root, number, root)),
            None if self.path(number, &mut pending) => {}
            _ => return false,
        }
        let (mut first_cell, mut tied) = (0, None);
        while let Some((phrase, number, symbol)) = pending.pop() {
            if tied.is_none() && self.phrases.families(phrase).len() > 1 {
                tied = Some((symbol, phrase, plan.moves.len()));
            }
            match self.phrases.family_of_tree(phrase, number) {
                None => {}
                Some((Family::End(cell), _)) => plan.cells.extend(cell),
                Some((Family::Token(token, cell), _)) => {
                    plan.cells.push(cell);
                    let cells = core::mem::replace(&mut first_cell, plan.cells.len())..plan.cells.len();
                    plan.moves.push((self.phrases.tokens[token.0 as usize], cells));
                }
                Some((Family::Rule(_, parts), number)) => pending.push((parts, number, symbol)),
                Some((Family::Tail(first, rest), number)) => {
                    let trees = if number == 0 { 1 } else { self.phrases.trees(first) };
                    pending.push((rest, number / trees, symbol));
                    pending.push((first, number % trees, first));
                }
            }
        }
        if let Some((symbol, phrase, before)) = tied {
            let tokens = &plan.moves[before.min(plan.moves.len())..];
            let next = tokens.first().map_or(0, |token| token.0.lexeme.span.start);
            plan.tie = Some(Box::new(Tie::new(SplitTables::of(tables), &self.phrases, symbol, phrase, next)));
        }
        true
    }

    fn trees(&self) -> u64 {
        self.root.map_or(0, |root| self.phrases.trees(root))
    }
}

/// Tokens go by their starts, and an implied one before the token that it precedes.
fn order(token: &Scanned) -> (usize, bool, Cursor) {
    (token.lexeme.span.start, token.origin == Origin::Input, token.next)
}

impl Readings {
    /// Has each head at `at` read its token. Returns false if there is none yet.
    #[cfg_attr(debug_assertions, inline)]
    fn read(&mut self, at: Cursor, tables: SplitTables<'_>, input: &mut SplitInput<'_>) -> bool {
        // A token that was read without a look at the parser serves every head.
        let mut common: Option<Scanned> = None;
        while let Some(index) = self.heads.iter().rposition(|head| head.at == at) {
            let (head, first_new, mut rank) = (self.heads[index], self.waiting.len(), 0);
            let trial = Trial { tables, graph: &self.graph, floor: input.floor, terminal: Terminal::END, steps: 0 };
            let mut outlook =
                HeadOutlook { trial, node: head.node, listener: input.listener, is_asked: false, is_torn: false };
            loop {
                let read = || source::read(tables.all, input.source, Cursor { rank, ..at }, &mut outlook);
                let Some(token) = common.or_else(read) else { return false };
                self.waiting.push((Scanned { has_rival: false, ..token }, head));
                common = (!outlook.is_asked).then_some(token);
                if !token.has_rival {
                    break;
                }
                rank += 1;
            }
            self.steps += outlook.trial.steps;
            self.heads.swap_remove(index);
            // Stacks that would read different tokens cannot go on sharing their top.
            if outlook.is_torn && self.steps <= MAX_STEPS_PER_TOKEN {
                self.waiting.truncate(first_new);
                let mut copies: Vec<NodeId> = Vec::new();
                self.steps += self.heads.len() + self.graph.unshare(head.node, &mut copies);
                self.heads.extend(copies.into_iter().map(|node| Head { at, node }));
            }
        }
        true
    }

    /// Makes all reductions that the heads with this token call for, and then all shifts.
    #[cfg_attr(debug_assertions, inline)]
    fn feed(&mut self, token: Scanned, tables: SplitTables<'_>, floor: &mut dyn Floor, keep: u32) {
        let first_head = self.gather(token, floor);
        let (first_new, mut actor, mut pop) = (self.graph.len(), 0, 0);
        let id = TokenId(self.phrases.tokens.len() as u32);
        self.phrases.tokens.push(token);
        while self.steps <= MAX_STEPS_PER_TOKEN {
            if pop < self.marks.len() {
                self.go_on(pop, first_head, tables, floor);
                pop += 1;
            } else if let Some(&(node, state)) = self.actors.get(actor) {
                for choice in tables.choices(state, token.lexeme.terminal) {
                    if let Choice::Reduce(production, cell) = choice {
                        self.mark(
                            node,
                            Deed::Pop(production, tables.all.shape(production).len as u32),
                            Family::End(cell),
                        );
                    }
                }
                actor += 1;
            } else {
                break;
            }
        }
        self.graph.seal(first_new..self.graph.len());
        for index in 0..self.actors.len() {
            let (node, state) = self.actors[index];
            // A shift or accept is listed first.
            match tables.choices(state, token.lexeme.terminal).next() {
                Some(Choice::Shift(cell)) => self.shift(node, cell, token.next, id, floor),
                Some(Choice::Accept) => self.accept(node, Family::Token(id, tables.lr.accept())),
                _ => {}
            }
        }
        self.phrases.complete(tables.splits.priorities, keep);
        while let Some(mark) = self.marks.pop() {
            *self.first_mark(mark.node) = NO_MARK;
        }
    }

    /// Makes the heads with this token the actors, and returns their number.
    #[cfg_attr(debug_assertions, inline)]
    fn gather(&mut self, token: Scanned, floor: &mut dyn Floor) -> usize {
        if self.last.is_none_or(|last| order(&last.1).0 != order(&token).0 || last.1.origin != token.origin) {
            self.furthest.clear();
        }
        self.actors.clear();
        let is_same =
            |other: &Scanned| (other.lexeme, other.origin, other.next) == (token.lexeme, token.origin, token.next);
        for (_, head) in self.waiting.extract_if(.., |waiting| is_same(&waiting.0)) {
            if let Ok(index) = head.node.index() {
                self.graph.seal(index..index + 1);
            }
            self.actors.push((head.node, self.graph.state(head.node, floor)));
            self.furthest.push(head);
            self.last = Some((head.at, token));
        }
        self.actors.len()
    }

    #[inline(always)]
    fn first_mark(&mut self, node: NodeId) -> &mut u32 {
        let (marks, index) = match node.index() {
            Ok(index) => (&mut self.first_marks[0], index),
            Err(below) => (&mut self.first_marks[1], below),
        };
        if marks.len() <= index {
            marks.resize(2 * index + 16, NO_MARK);
        }
        &mut marks[index]
    }

    /// Adds a family to the phrase of a deed. Returns the phrase if the deed is new.
    #[cfg_attr(debug_assertions, inline)]
    fn mark(&mut self, node: NodeId, deed: Deed, family: Family) -> Option<PhraseId> {
        self.steps += 1;
        let next = *self.first_mark(node);
        let mut marks =
            core::iter::successors(self.marks.get(next as usize), |mark| self.marks.get(mark.next as usize));
        if let Some(known) = marks.find(|mark| mark.deed == deed) {
            self.phrases.add_family(known.phrase, family);
            return None;
        }
        let phrase = self.phrases.add(family);
        *self.first_mark(node) = self.marks.len() as u32;
        self.marks.push(Mark { node, deed, phrase, is_done: false, next });
        Some(phrase)
    }

    /// Takes the pop with this index one symbol further, or makes its goto. The actors from `made` on are new nodes.
    #[cfg_attr(debug_assertions, inline)]
    fn go_on(&mut self, index: usize, made: usize, tables: SplitTables<'_>, floor: &mut dyn Floor) {
        self.marks[index].is_done = true;
        let mark @ Mark { node, deed, phrase, .. } = self.marks[index];
        match deed {
            Deed::Goto(_) => {}
            Deed::Pop(production, 0) => {
                let state = tables.lr.goto.get(tables.all.shape(production).lhs.0, self.graph.state(node, floor));
                let Some(symbol) = self.mark(node, Deed::Goto(state), Family::Rule(production, phrase)) else { return };
                let known = self.actors[made..].iter().find(|actor| actor.1 == state).map(|actor| actor.0);
                let top = known.unwrap_or_else(|| self.graph.add_node(state));
                self.actors.extend(known.is_none().then_some((top, state)));
                let edge = self.graph.add_edge(top, node, symbol);
                let mut earlier = *self.first_mark(top);
                while let Some(&mark) = self.marks.get(earlier as usize) {
                    if mark.is_done {
                        self.pop_along(mark, edge);
                    }
                    earlier = mark.next;
                }
            }
            Deed::Pop(..) => {
                let mut next = Some(self.graph.first_edge(node));
                while let Some(edge) = next {
                    self.pop_along(mark, edge);
                    next = self.graph.next_edge(edge);
                }
            }
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn pop_along(&mut self, mark: Mark, edge: Edge) {
        if let Deed::Pop(production, left @ 1..) = mark.deed {
            self.mark(edge.below, Deed::Pop(production, left - 1), Family::Tail(edge.phrase, mark.phrase));
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn shift(&mut self, from: NodeId, cell: u32, at: Cursor, token: TokenId, floor: &mut dyn Floor) {
        // The floor's top is a head only until its token is read.
        let known = self.heads.iter().find(|head| head.at == at && self.graph.state(head.node, floor) == cell).copied();
        let head = known.unwrap_or_else(|| Head { at, node: self.graph.add_node(cell) });
        self.heads.extend(known.is_none().then_some(head));
        self.graph.add_edge(head.node, from, self.phrases.add(Family::Token(token, cell)));
    }

    fn accept(&mut self, node: NodeId, end: Family) {
        let mut next = Some(self.graph.first_edge(node));
        while let Some(edge) = next {
            let whole = Family::Tail(edge.phrase, self.phrases.add(end));
            match self.root {
                Some(root) => self.phrases.add_family(root, whole),
                None => self.root = Some(self.phrases.add(whole)),
            }
            next = self.graph.next_edge(edge);
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn is_resolved(&mut self, until: Until) -> bool {
        let ([head], []) = (&self.heads[..], &self.waiting[..]) else { return false };
        if until == Until::End || self.has_tie || !self.graph.is_linear(head.node) {
            return false;
        }
        let edges = core::iter::successors(Some(self.graph.first_edge(head.node)), |edge| {
            Some(self.graph.first_edge(edge.below))
        });
        let mut phrases = edges.map(|edge| edge.phrase).take_while(|phrase| phrase.in_floor().is_none());
        self.has_tie = until == Until::OneTree && phrases.any(|phrase| self.phrases.trees(phrase) > 1);
        !self.has_tie
    }

    /// Adds the phrases on the path with this number from a furthest head down to the floor, if there is one.
    fn path(&self, mut number: u64, phrases: &mut Vec<(PhraseId, u64, PhraseId)>) -> bool {
        let mut pick = |count: usize| {
            let choice = number % count as u64;
            number /= count as u64;
            choice as usize
        };
        let mut node = self.furthest[pick(self.furthest.len())].node;
        while node.index().is_ok() {
            // The oldest edge leads to an older node, so taking it from some point on ends every loop.
            let count = self.graph.edges(node).count();
            let Some(edge) = self.graph.edges(node).nth(count - 1 - pick(count)) else { break };
            phrases.push((edge.phrase, 0, edge.phrase));
            node = edge.below;
        }
        number == 0
    }
}

/// What the stacks of one head allow.
struct HeadOutlook<'a> {
    trial: Trial<'a>,
    node: NodeId,
    listener: &'a mut dyn Listener,
    is_asked: bool,
    /// Whether they have disagreed.
    is_torn: bool,
}

impl Outlook for HeadOutlook<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn admits(&mut self, terminal: Terminal) -> bool {
        self.trial.terminal = terminal;
        let admitters = self.trial.admitters(self.node);
        self.is_asked = true;
        self.is_torn |= admitters == Admitters::Some;
        admitters != Admitters::None
    }

    fn holds(&mut self, condition: u32, span: Span) -> bool {
        self.listener.holds(condition, span)
    }
}
