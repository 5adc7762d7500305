//! `slr sets`, `slr states` and `slr table`. Long outputs are written as they are made.

use std::io::{self, Write};

use serde_json::{Map, Value, json};
use slr_core::analyse::Sets;
use slr_core::grammar::{Grammar, NonterminalId, Notation, TableKind, TerminalId};
use slr_core::tables::lr::{ItemId, StateId};

use crate::cli::arguments;
use crate::cli::io::messages::Failure;
use crate::cli::io::outcome::{Finding, Outcome, Stdout, print_json};
use crate::cli::io::subject::Subject;
use crate::read::textbook::clean;
use crate::report::document::{Block, Card};
use crate::report::render::dot::write_dot;
use crate::report::section::states::Detail;
use crate::report::section::table::{MAX_COLUMNS, action_code, predictions};
use crate::report::section::{self, columns, names, number};
use crate::workbench::machine::{Ll, Lr, Machine, acted_on};

/// The most ε-moves of Knuth's automaton, or item-set lines of a graph, that are held in memory.
const MAX_GRAPH_SIZE: usize = 3_000_000;

pub fn sets(arguments: &arguments::Sets, out: &mut Stdout) -> Outcome {
    let subject = Subject::of(&arguments.grammar)?;
    let Subject { grammar, sets, .. } = &subject;
    let (nonterminals, terminals) = selection(grammar, &arguments.symbols)?;
    if nonterminals.len() == grammar.nonterminals.len() {
        subject.check_set_sizes()?;
    }
    if arguments.format.json {
        let by_name = |members: &dyn Fn(NonterminalId) -> Value| -> Map<String, Value> {
            nonterminals.iter().map(|&id| (grammar.nonterminals[id].name.clone(), members(id))).collect()
        };
        let mut object = json!({
            "first": by_name(&|id| sorted(section::sets::first(grammar, sets, id))),
            "follow": by_name(&|id| sorted(names(grammar, &sets.follow[id]))),
        });
        if arguments.why {
            let cards = reasons(grammar, sets, &nonterminals, &terminals).flatten();
            object["why"] =
                cards.map(|card| (card.title, card.lines.iter().map(|it| it.plain()).collect::<Value>())).collect();
        }
        print_json(out, &object)?;
        return Ok(Finding::Fine);
    }
    out.show_all(subject.preface())?;
    out.show(&section::sets::table(grammar, sets, nonterminals.iter().copied()))?;
    if arguments.why {
        out.show_all(reasons(grammar, sets, &nonterminals, &terminals).map(Block::Cards))?;
    }
    Ok(Finding::Fine)
}

fn reasons(
    grammar: &Grammar,
    sets: &Sets,
    nonterminals: &[NonterminalId],
    terminals: &[TerminalId],
) -> impl Iterator<Item = Vec<Card>> {
    let of_empty =
        (terminals.len() == grammar.terminals.len()).then(|| section::sets::nullable_reasons(grammar, nonterminals));
    of_empty.into_iter().chain(terminals.iter().map(|&id| section::sets::reasons(grammar, sets, id, nonterminals)))
}

/// The named nonterminals and terminals; all of either kind if none is named.
fn selection(grammar: &Grammar, wanted: &[String]) -> Result<(Vec<NonterminalId>, Vec<TerminalId>), Failure> {
    let (mut nonterminals, mut terminals): (Vec<NonterminalId>, Vec<TerminalId>) = Default::default();
    for name in wanted {
        let is_it = |other: &str| other == name || other == clean(name);
        if let Some(id) = grammar.nonterminals.ids().find(|&id| is_it(&grammar.nonterminals[id].name)) {
            nonterminals.push(id);
        } else {
            let id = grammar.terminals.ids().find(|&id| is_it(&grammar.terminals[id].name));
            terminals.push(id.ok_or_else(|| Failure::new(format!("the grammar has no symbol `{name}`")))?);
        }
    }
    Ok((
        if nonterminals.is_empty() { grammar.nonterminals.ids().collect() } else { nonterminals },
        if terminals.is_empty() { columns(grammar).collect() } else { terminals },
    ))
}

fn sorted(mut names: Vec<&str>) -> Value {
    names.sort_unstable();
    names.into()
}

pub fn states(arguments: &arguments::States, out: &mut Stdout) -> Outcome {
    let subject = Subject::of(&arguments.grammar)?;
    let grammar = &subject.grammar;
    let wants_lr0 = arguments.nfa || grammar.notation == Notation::Textbook || grammar.table == Some(TableKind::Ll1);
    let Machine::Lr(lr) = subject.machine(arguments.table.kind.or(wants_lr0.then_some(TableKind::Slr)))? else {
        return Err(Failure::with_help("an LL(1) parser has no item sets", "`slr table --table ll1` shows its table"));
    };
    subject.check_item_sizes()?;
    if arguments.nfa {
        return nfa(arguments, &lr, out);
    } else if arguments.dot {
        check_graph_size(lr.automaton.states.iter().map(|state| state.row.successors().count()).sum())?;
        let detail = if lr.automaton.states.len() <= 200 { Detail::Closure } else { Detail::Kernel };
        write_dot(&section::states::graph(&lr, detail), out.raw())?;
    } else if arguments.format.json {
        write!(out.raw(), "{{\"states\":")?;
        print_array(out, lr.automaton.states.ids().map(|state| item_set_json(&lr, state)))?;
        writeln!(out.raw(), "}}")?;
    } else {
        out.show_all(subject.preface())?;
        out.show_all([section::productions(grammar), section::states::introduction(&lr)])?;
        out.show_all(lr.automaton.states.ids().map(|state| Block::Cards(vec![section::states::card(&lr, state)])))?;
    }
    Ok(Finding::Fine)
}

fn check_graph_size(edges: usize) -> Result<(), Failure> {
    let message = format!("the automaton has {edges} transitions, over the limit of {MAX_GRAPH_SIZE} for a graph");
    if edges > MAX_GRAPH_SIZE {
        Err(Failure::with_help(message, "plain `slr states` lists any automaton"))
    } else {
        Ok(())
    }
}

fn nfa(arguments: &arguments::States, lr: &Lr, out: &mut Stdout) -> Outcome {
    let uses = lr.grammar.productions.iter().flat_map(|production| &production.rhs).filter_map(|it| it.nonterminal());
    check_graph_size(uses.map(|id| lr.grammar.nonterminals[id].productions.len()).sum())?;
    let nfa = section::states::nfa(lr.grammar, &lr.automaton.items);
    if arguments.dot {
        write_dot(&nfa, out.raw())?;
    } else if arguments.format.json {
        let states: Value = nfa.nodes.iter().map(|node| node.title.as_str()).collect();
        write!(out.raw(), "{{\"states\":{states},\"moves\":")?;
        print_array(out, nfa.edges.iter().map(|edge| json!({ "from": edge.from, "on": edge.label, "to": edge.to })))?;
        writeln!(out.raw(), "}}")?;
    } else {
        out.show_all(section::states::nfa_blocks(&nfa))?;
        out.show_all(section::states::subsets(lr))?;
    }
    Ok(Finding::Fine)
}

fn item_set_json(lr: &Lr, state: StateId) -> Value {
    let (items, lookaheads): (Vec<ItemId>, Vec<_>) =
        lr.automaton.item_set(lr.grammar, lr.sets, state).into_iter().unzip();
    let gotos = section::states::transitions(lr, state, items.iter().copied()).into_iter();
    let mut object = json!({
        "items": items.iter().map(|&item| lr.automaton.items.show(lr.grammar, item)).collect::<Value>(),
        "goto": gotos.map(|(symbol, to)| (lr.grammar.name(symbol), to.0)).collect::<Value>(),
    });
    if lookaheads[0].is_some() {
        object["lookaheads"] = lookaheads.iter().flatten().map(|set| sorted(names(lr.grammar, set))).collect();
    }
    object
}

pub fn print_array(out: &mut Stdout, values: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out.raw(), "[")?;
    for (position, value) in values.enumerate() {
        write!(out.raw(), "{}{value}", if position == 0 { "" } else { "," })?;
    }
    write!(out.raw(), "]")
}

pub fn table(arguments: &arguments::Table, out: &mut Stdout) -> Outcome {
    let mut subject = Subject::of(&arguments.grammar)?;
    subject.show_as_rewritten(arguments.table.kind)?;
    let machine = subject.machine(arguments.table.kind)?;
    if arguments.format.json {
        match &machine {
            Machine::Lr(lr) => print_lr_json(lr, out)?,
            Machine::Ll(ll) => print_json(out, &ll_json(ll))?,
        }
        return Ok(Finding::fine_if(machine.is_as_expected()));
    }
    let grammar = machine.grammar();
    out.show_all(subject.preface())?;
    out.show(&section::productions(grammar))?;
    match &machine {
        Machine::Lr(lr) if fits_in_grid(lr) => out.show(&Block::Table(section::table::lr_grid(lr)))?,
        Machine::Lr(lr) => {
            out.show_all(lr.automaton.states.ids().map(|state| Block::Cards(vec![section::table::lr_row(lr, state)])))?;
        }
        Machine::Ll(ll) => out.show_all(section::table::predictive(ll))?,
    }
    out.show(&section::table::verdict(&machine))?;
    Ok(Finding::fine_if(machine.is_as_expected()))
}

fn fits_in_grid(lr: &Lr) -> bool {
    lr.grammar.terminals.len() + lr.grammar.nonterminals.len() <= MAX_COLUMNS && lr.automaton.states.len() <= 10_000
}

fn print_lr_json(lr: &Lr, out: &mut Stdout) -> io::Result<()> {
    let grammar = lr.grammar;
    let actions = |state: StateId| {
        let row = &lr.automaton.states[state].row;
        let cell = |id: TerminalId| row.actions(id).into_iter().map(action_code).collect::<Value>();
        acted_on(lr, state).iter().map(|id| (grammar.terminals[id].name.as_str(), cell(id))).collect::<Value>()
    };
    let gotos = |state: StateId| {
        let gotos = lr.automaton.states[state].row.gotos.iter();
        gotos.map(|&(id, to)| (grammar.nonterminals[id].name.as_str(), to.0)).collect::<Value>()
    };
    write!(out.raw(), "{{\"action\":")?;
    print_array(out, lr.automaton.states.ids().map(actions))?;
    write!(out.raw(), ",\"goto\":")?;
    print_array(out, lr.automaton.states.ids().map(gotos))?;
    writeln!(out.raw(), "}}")
}

fn ll_json(ll: &Ll) -> Value {
    let grammar = ll.grammar;
    let row = |id: NonterminalId| {
        let cells = predictions(ll, id).into_iter();
        let cells = cells
            .map(|(on, rules)| (grammar.terminals[on].name.as_str(), rules.into_iter().map(number).collect::<Value>()));
        (grammar.nonterminals[id].name.as_str(), cells.collect::<Value>())
    };
    json!({ "predict": grammar.nonterminals.ids().map(row).collect::<Value>() })
}
