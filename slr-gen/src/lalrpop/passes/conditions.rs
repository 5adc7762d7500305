//! Turns the conditions of macros into `#[when]`.
//!
//! LALRPOP tests a string that is given as an argument. Here each test that a parameter can meet, in its own macro or
//! further in, becomes a parameter of its own, and the caller gives the answer. A parameter that is never matched
//! goes, since its argument need not be a terminal.

use std::collections::{BTreeMap, HashMap, HashSet};

use slr_core::diagnostic::{Diagnostic, Place};

use super::flow::{Flow, Slot, slot, slots_in_type};
use crate::lalrpop::syntax::ast::{File, Kind, Rule, Symbol, Terminal, Test};
use crate::lalrpop::syntax::names::{Names, snake_case};
use crate::lalrpop::syntax::notes::Checked;

const MAX_TESTS: usize = 64;

struct Question {
    test: Test,
    regex: Option<regex_lite::Regex>,
    /// The parameters that need its answer.
    slots: HashSet<Slot>,
}

impl Question {
    fn answer(&self, text: &str) -> bool {
        self.regex.as_ref().map_or_else(|| self.test == Test::Equals(text.to_owned()), |regex| regex.is_match(text))
    }
}

/// Returns whether the grammar has a condition.
pub fn to_flags(file: &mut File, names: &mut Names) -> Checked<bool> {
    let outward = Flow::inward(&file.rules).reversed();
    let questions = questions(&file.rules, &outward)?;
    let matched = outward.reach(file.rules.iter().flat_map(directly_matched).collect());
    let asked = |slot: Slot| questions.iter().filter(move |question| question.slots.contains(&slot));
    let stays = |slot: Slot| matched.contains(&slot);
    let mut flags: HashMap<(String, String), String> = HashMap::new();
    let mut flag = |parameter: &str, test: &Test| {
        let (Test::Equals(text) | Test::Matches(text)) = test;
        let verb = if matches!(test, Test::Equals(_)) { "is" } else { "matches" };
        let wish = format!("{}_{verb}_{}", snake_case(parameter), snake_case(text));
        let key = (parameter.to_owned(), format!("{verb} {text}"));
        flags.entry(key).or_insert_with(|| names.fresh(wish.trim_end_matches('_'))).clone()
    };

    let mut error: Option<Diagnostic> = None;
    for rule in &mut file.rules {
        for (position, parameter) in std::mem::take(&mut rule.parameters).into_iter().enumerate() {
            let slot = (rule.name.clone(), position);
            rule.parameters.extend(stays(slot.clone()).then(|| parameter.clone()));
            rule.parameters.extend(asked(slot).map(|question| flag(&parameter, &question.test)));
        }
        for alternative in &mut rule.alternatives {
            if let Some(condition) = alternative.condition.take() {
                let name = flag(&condition.parameter, &condition.test);
                let (operator, text) = match &condition.test {
                    Test::Equals(text) => ("==", text),
                    Test::Matches(text) => ("~~", text),
                };
                rule.comments.remark(&format!("`{name}` stands for `{} {operator} {text:?}`.", condition.parameter));
                alternative.when = Some(if condition.is_negated { format!("!{name}") } else { name });
            }
            let answer_all = &mut |symbol: &mut Symbol| {
                let Kind::Rule(name, arguments) = &mut symbol.kind else { return };
                for (position, argument) in std::mem::take(arguments).into_iter().enumerate() {
                    let (slot, place) = ((name.clone(), position), argument.place);
                    let answers = asked(slot.clone()).filter_map(|question| match &argument.kind {
                        Kind::Terminal(Terminal::Literal(text)) => Some(Kind::Flag(question.answer(text))),
                        Kind::Parameter(own) => Some(Kind::Parameter(flag(own, &question.test))),
                        _ => {
                            let message = format!("`{name}` tests this argument, so it must be a string");
                            error.get_or_insert(Diagnostic::error(place, message));
                            None
                        }
                    });
                    let answers: Vec<Symbol> = answers.map(|kind| Symbol { kind, place }).collect();
                    arguments.extend(stays(slot).then_some(argument).into_iter().chain(answers));
                }
            };
            alternative.parts.iter_mut().for_each(|part| part.symbol.rewrite(answer_all));
        }
    }
    error.map_or(Ok(!questions.is_empty()), |error| Err(error.into()))
}

fn questions(rules: &[Rule], outward: &Flow) -> Checked<Vec<Question>> {
    let mut tests: BTreeMap<&Test, (Place, Vec<Slot>)> = BTreeMap::new();
    for rule in rules {
        for condition in rule.alternatives.iter().flat_map(|alternative| &alternative.condition) {
            let refusal = |message: String| Box::new(Diagnostic::error(condition.place, message));
            let tested = slot(rule, &condition.parameter)
                .ok_or_else(|| refusal(format!("`{}` has no parameter `{}`", rule.name, condition.parameter)))?;
            tests.entry(&condition.test).or_insert((condition.place, Vec::new())).1.push(tested);
            if tests.len() > MAX_TESTS {
                return Err(refusal(format!("the grammar has more conditions than the limit of {MAX_TESTS}")));
            }
        }
    }
    let question = |(test, (place, tested)): (&Test, (Place, Vec<Slot>))| {
        let regex = if let Test::Matches(regex) = test { Some(regex_lite::Regex::new(regex)) } else { None };
        let refusal = |cause| Diagnostic::error(place, format!("this regex cannot be read: {cause}"));
        Ok(Question { test: test.clone(), regex: regex.transpose().map_err(refusal)?, slots: outward.reach(tested) })
    };
    tests.into_iter().map(question).collect()
}

/// The parameters that a macro does more with than to test them or pass them on.
fn directly_matched(rule: &Rule) -> Vec<Slot> {
    let mut uses: HashMap<&str, isize> = HashMap::new();
    rule.visit(&mut |symbol| match &symbol.kind {
        Kind::Parameter(name) => *uses.entry(name).or_default() += 1,
        Kind::Rule(_, arguments) => {
            for argument in arguments {
                if let Kind::Parameter(name) = &argument.kind {
                    *uses.entry(name).or_default() -= 1;
                }
            }
        }
        _ => {}
    });
    let matched = uses.into_iter().filter(|&(_, count)| count > 0).filter_map(|(name, _)| slot(rule, name));
    matched.chain(slots_in_type(rule)).collect()
}
