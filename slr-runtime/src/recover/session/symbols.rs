//! The symbols that have been recognised and not yet reduced, and the brackets among them.

use alloc::vec::Vec;

use super::{Config, Mark, Record, RecordKind, Tape};
use crate::base::Span;
use crate::diagnostics::Brackets;
use crate::lexer::Lexeme;
use crate::tables::{Bracket, Production, Shape, Symbol, Tables, Terminal};

#[derive(Clone, Copy)]
pub struct Frame {
    pub symbol: Symbol,
    pub span: Span,
    /// The configuration just after it, where parsing can resume. It is set when the driver settles.
    pub resume: Config,
}

#[derive(Clone)]
pub struct SymbolStack {
    /// The first frame stands for the start of the input.
    pub frames: Vec<Frame>,
    pub brackets: Brackets,
    /// Where the last token that covers any input ended.
    pub end: usize,
}

impl SymbolStack {
    pub fn new(start: Config) -> Self {
        let first = Frame { symbol: Symbol::Terminal(Terminal::END), span: Span::at(0), resume: start };
        Self { frames: alloc::vec![first], brackets: Brackets::default(), end: 0 }
    }

    /// The frames of the symbols at `mark`, where these are the symbols at the start of `tape`.
    #[cfg_attr(debug_assertions, inline)]
    pub fn symbols_at(&self, tables: &Tables, tape: &Tape, mark: Mark) -> impl Iterator<Item = Frame> + use<> {
        let mut symbols = self.clone();
        symbols.follow(tables, tape, Mark::default(), mark);
        symbols.frames.into_iter().skip(1)
    }

    #[inline(always)]
    pub fn shift(&mut self, tables: &Tables, lexeme: Lexeme) {
        let Lexeme { terminal, span } = lexeme;
        self.frames.push(Frame { symbol: Symbol::Terminal(terminal), span, resume: Config::NONE });
        self.brackets.shifted(tables, lexeme);
        if !span.is_empty() && Some(terminal) != tables.error {
            self.end = span.end;
        }
    }

    #[inline(always)]
    pub fn reduce(&mut self, Shape { len, lhs, .. }: Shape) {
        let (symbol, first) = (Symbol::Nonterminal(lhs), self.frames.len() - len);
        match &mut self.frames[first..] {
            [] => self.frames.push(Frame {
                symbol,
                span: Span::at(self.frames[first - 1].span.end),
                resume: Config::NONE,
            }),
            [only] => only.symbol = symbol,
            [whole, rest @ ..] => {
                (whole.symbol, whole.span) = (symbol, rest.iter().fold(whole.span, |all, part| all.then(part.span)));
                self.frames.truncate(first + 1);
            }
        }
    }

    /// Gives up the symbol on top.
    pub fn discard(&mut self) -> Option<Frame> {
        let frame = self.frames.pop()?;
        self.brackets.forget_from(self.frames.last()?.span.end);
        Some(frame)
    }

    /// Takes in a stretch of a tape. The places to resume are not kept up.
    #[cfg_attr(debug_assertions, inline)]
    pub fn follow(&mut self, tables: &Tables, tape: &Tape, from: Mark, to: Mark) {
        let events = &tape.events[from.events..to.events];
        if !tape.has_discards
            || events
                .iter()
                .all(|it| !matches!(it.kind(), RecordKind::DiscardTerminal | RecordKind::DiscardNonterminal))
        {
            return self.follow_backwards(tables, tape, from, to);
        }
        let mut reduced = from.reductions;
        for event in events {
            tape.reductions[reduced..event.reduced()].iter().for_each(|&it| self.reduce(tables.shape(it)));
            reduced = event.reduced();
            match event.kind() {
                RecordKind::Input | RecordKind::Implied | RecordKind::Assumed => self.shift(tables, event.lexeme()),
                RecordKind::DiscardTerminal | RecordKind::DiscardNonterminal => drop(self.discard()),
                RecordKind::Skip | RecordKind::Report | RecordKind::End => {}
            }
        }
        tape.reductions[reduced..to.reductions].iter().for_each(|&it| self.reduce(tables.shape(it)));
    }

    /// Far quicker, but only for a stretch that discards nothing. From the end, it need only count the parts of each
    /// phrase to find where that began.
    #[cfg_attr(debug_assertions, inline)]
    fn follow_backwards(&mut self, tables: &Tables, tape: &Tape, from: Mark, to: Mark) {
        // The new frames from the top down, each with the event after its last; and the parts that the last still lacks.
        let (mut found, mut lacking): (Vec<(Symbol, usize)>, usize) = (Vec::new(), 0);
        let (mut index, mut reduced) = (to.events, to.reductions);
        let totals: Vec<Totals> = running_totals(tables, &tape.reductions[from.reductions..to.reductions]);
        loop {
            // Deep inside a phrase, all the reductions after an event are passed at once, with no branch to mispredict.
            while index > from.events {
                let event: Record = tape.events[index - 1];
                let (early, late) = (totals[event.reduced() - from.reductions], totals[reduced - from.reductions]);
                if lacking <= (late.empty - early.empty) as usize + 1 {
                    break;
                }
                lacking += (late.parts - early.parts) as usize;
                lacking -= reduced - event.reduced() + usize::from(event.is_shift());
                (index, reduced) = (index - 1, event.reduced());
            }
            let event = (index > from.events).then(|| tape.events[index - 1]);
            let before = event.map_or(from.reductions, Record::reduced);
            for &production in tape.reductions[before..reduced].iter().rev() {
                if lacking == 0 {
                    found.push((Symbol::Nonterminal(tables.shape(production).lhs), index));
                    lacking = 1;
                }
                lacking = lacking - 1 + tables.shape(production).len;
            }
            let Some(event) = event else { break };
            if event.is_shift() && lacking == 0 {
                found.push((Symbol::Terminal(event.lexeme().terminal), index));
            } else if event.is_shift() {
                lacking -= 1;
            }
            (index, reduced) = (index - 1, before);
        }

        let mut first = from.events;
        for (symbol, end) in found.into_iter().rev() {
            let tokens =
                tape.events[first..end].iter().filter(|event| event.is_shift()).map(|event| event.lexeme().span);
            let mut solid = tokens.clone().filter(|span| !span.is_empty());
            let older = self.frames.split_off(self.frames.len() - core::mem::take(&mut lacking));
            let parts = older.iter().map(|frame| frame.span).chain(solid.next()).chain(solid.next_back());
            let nothing = Span::at(self.frames[self.frames.len() - 1].span.end);
            let span = parts.reduce(Span::then).or(tokens.clone().next()).unwrap_or(nothing);
            self.frames.push(Frame { symbol, span, resume: Config::NONE });
            first = end;
        }
        let events = &tape.events[from.events..to.events];
        let mut shifted = events.iter().filter(|event| event.is_shift()).map(|event| event.lexeme());
        self.end = shifted
            .rfind(|it| !it.span.is_empty() && Some(it.terminal) != tables.error)
            .map_or(self.end, |it| it.span.end);
        let (opened, closed) = unmatched(tables, events);
        self.brackets.close(closed);
        opened.into_iter().rev().for_each(|opener| self.brackets.shifted(tables, opener));
    }
}

/// Of some reductions: how many parts they have in all, and how many have none.
#[derive(Clone, Copy, Default)]
struct Totals {
    parts: u32,
    empty: u32,
}

/// For each count of `reductions` from none to all, the totals of that many.
fn running_totals(tables: &Tables, reductions: &[Production]) -> Vec<Totals> {
    let (mut all, mut sum) = (alloc::vec![Totals::default(); reductions.len() + 1], Totals::default());
    for (totals, &production) in all[1..].iter_mut().zip(reductions) {
        let len: usize = tables.shape(production).len;
        sum = Totals { parts: sum.parts + len as u32, empty: sum.empty + u32::from(len == 0) };
        *totals = sum;
    }
    all
}

/// The brackets that `events` leave open, from the innermost out, and how many earlier ones they close.
pub fn unmatched(tables: &Tables, events: &[Record]) -> (Vec<Lexeme>, usize) {
    let (mut opened, mut closed): (Vec<Lexeme>, usize) = (Vec::new(), 0);
    for lexeme in events.iter().rev().filter(|event| event.is_shift()).map(|event| event.lexeme()) {
        // Sums, where a branch on the kind of bracket would often be mispredicted.
        let bracket: Bracket = tables.info(lexeme.terminal).bracket;
        closed += usize::from(matches!(bracket, Bracket::Close));
        match closed.checked_sub(usize::from(matches!(bracket, Bracket::Open(_)))) {
            Some(rest) => closed = rest,
            None => opened.push(lexeme),
        }
    }
    (opened, closed)
}
