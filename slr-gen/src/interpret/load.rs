//! Makes the runtime's tables from packed ones. The runtime wants them `'static`, so they are leaked; a command
//! builds only a few.

use slr_core::grammar::Grammar;
use slr_core::lexer::char_set::CharSet;
use slr_core::lexer::{self, LexerSpec, Pattern};
use slr_core::pack::effects::PackedEffect;
use slr_core::pack::lexicon::{PackedLexicon, start_of};
use slr_core::pack::rule_names::PackedRuleName;
use slr_core::pack::terminals::{PackedTerminal, Role};
use slr_core::pack::{self, PackedDriver, PackedSplits, PackedTables};
use slr_runtime::__private::engine::{
    Cells, Driver, Effect, Guard, Guards, Implied, LexState, Lexicon, Look, Matrix, NamedRule, RuleNames, Splits,
    Tables, Terminal, TerminalInfo,
};

fn leak_all<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

fn cells(packed: &pack::Cells) -> Cells {
    Cells::new(packed.width, packed.bytes.clone().leak())
}

pub fn matrix(packed: &pack::matrix::Matrix) -> Matrix {
    match packed {
        pack::matrix::Matrix::Dense { cells: all, shift } => Matrix::Dense { cells: cells(all), shift: *shift },
        pack::matrix::Matrix::Flat { rows, cells } => Matrix::flat(rows.clone().leak(), cells.clone().leak()),
        pack::matrix::Matrix::Packed { base, parent, default, check, cells: all } => {
            let [base, parent, default, check, cells] = [base, parent, default, check, all].map(cells);
            Matrix::Packed { base, parent, default, check, cells }
        }
    }
}

pub fn tables(
    packed: &PackedTables,
    grammar: &Grammar,
    terminals: Vec<PackedTerminal>,
    lexer: Option<&LexerSpec>,
) -> &'static Tables {
    let driver = match &packed.driver {
        PackedDriver::Lr { states, productions, action, goto } => {
            Driver::lr(*states, *productions, matrix(action), matrix(goto))
        }
        PackedDriver::Ll { code, predict } => Driver::ll(cells(code), matrix(predict)),
        PackedDriver::ResolvedLl { code, steps } => Driver::resolved_ll(cells(code), matrix(steps)),
    };
    let implied = leak_all((0..).zip(&terminals).filter_map(|(number, terminal)| {
        let implied = terminal.implied.as_ref()?;
        Some(Implied::new(number, implied.after_line_break, leak_all(implied.before.iter().map(|it| Terminal(it.0)))))
    }));
    let pairs =
        (0..).zip(&terminals).filter_map(|(number, it)| Some((Terminal(number), Terminal(it.after_line_break?.0))));
    let after_line_break = leak_all(pairs);
    let mut tables = Tables::new(
        driver,
        cells(&packed.starts),
        cells(&packed.shapes),
        leak_all(terminals.into_iter().map(terminal)),
    );
    tables.error = grammar.error.map(|error| Terminal(error.0));
    tables.has_fallbacks = tables.terminals.iter().any(|terminal| terminal.fallback.is_some());
    tables.splits =
        packed.splits(grammar, lexer).map(|PackedSplits { starts, actions, symbols, names, priorities }| {
            let names = leak_all(names.into_iter().map(|name| &*name.leak()));
            leak(
                Splits::new(cells(&starts), cells(&actions), cells(&symbols), names).with_priorities(priorities.leak()),
            )
        });
    leak(tables.with_implied(implied).with_after_line_break(after_line_break))
}

/// The same tables, whose messages name these rules.
pub fn with_rule_names(tables: &'static Tables, names: Vec<PackedRuleName>) -> &'static Tables {
    if names.is_empty() {
        return tables;
    }
    let rules = names.into_iter().map(|it| NamedRule::new(it.name.leak(), cells(&it.first), cells(&it.places)));
    leak(tables.with_rule_names(leak(RuleNames::new(leak_all(rules)))))
}

fn terminal(packed: PackedTerminal) -> TerminalInfo {
    let mut info = TerminalInfo::new(packed.name.leak(), packed.quoted.leak(), packed.has_value);
    if let Some(closer) = packed.closed_by {
        info = info.opens(closer.0);
    } else if packed.closes {
        info = info.closes();
    }
    info = match packed.role {
        Role::Continues => info.continues(),
        Role::Begins => info,
        Role::Operator => info.operates(),
    };
    TerminalInfo { fallback: packed.fallback.map(|fallback| Terminal(fallback.0)), ..info }
}

/// `with` callbacks are Rust code, which cannot be run here; their tokens end where their patterns do.
pub fn lexicon(packed: &PackedLexicon, spec: &LexerSpec) -> &'static Lexicon {
    let pattern = |effect: &PackedEffect| effect.pattern.map(|id| &spec.patterns[id]);
    let effects = &packed.effects.effects;
    let mut lexicon =
        Lexicon::new(cells(&packed.next), packed.stride, cells(&packed.matches), packed.invalid, packed.states)
            .with_loops(packed.first_loop, packed.loops.clone().leak())
            .with_effects(leak_all(effects.iter().map(|it| effect(pattern(it)))))
            .with_named_skips(packed.effects.plain_skips, leak_all(effects.iter().map(|effect| effect.skip_name)));
    lexicon.classes = packed.classes.as_deref().map(|classes| leak(std::array::from_fn(|byte| classes[byte])));
    let guards = || {
        leak(
            Guards::new(leak_all(effects.iter().map(|it| guard(it, pattern(it)))))
                .with_gates(packed.gates.clone().leak()),
        )
    };
    lexicon.guards = packed.effects.has_guards.then(guards);
    leak(lexicon)
}

fn effect(pattern: Option<&Pattern>) -> Effect {
    pattern.map_or(Effect::new(0), |pattern| Effect {
        terminal: pattern.terminal.map(|terminal| Terminal(terminal.0)),
        pop: pattern.pop,
        push: pattern.push.map(|mode| LexState(start_of(mode))),
        callback: None,
    })
}

fn guard(effect: &PackedEffect, pattern: Option<&Pattern>) -> Guard {
    let set = |set: &CharSet| cells(&pack::Cells::new(&set.0));
    let looks = effect.looks.iter().map(|look| match look {
        lexer::Look::Behind(before) => Look::behind(set(before)),
        lexer::Look::Ahead(after) => Look::ahead(set(after)),
        lexer::Look::Follows { starts, is_wanted } => Look::follows(
            leak_all(starts.iter().map(|(last, mode)| (set(last), LexState(start_of(*mode))))),
            *is_wanted,
        ),
    });
    let mut guard = Guard::new(effect.otherwise).with_looks(leak_all(looks));
    let Some(pattern) = pattern else { return guard };
    if pattern.is_contextual {
        guard = guard.contextual();
    }
    if pattern.splits {
        guard = guard.splits();
    }
    match pattern.condition {
        Some(condition) => guard.with_condition(condition.0),
        None => guard,
    }
}
