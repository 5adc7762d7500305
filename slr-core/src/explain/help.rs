//! Spells a cure in the notation that the grammar is written in.

use super::causes::ConflictKind;
use super::cure::{Case, Cure, Exclusion};
use super::example::{Example, Fork, Reading};
use super::message::quoted_reading;
use super::words::{list, quoted_production, quoted_sentence, terminal_name, whole_list};
use crate::grammar::{Grammar, NonterminalId, Notation, ProductionId, TableKind, Terminal, TerminalId};
use crate::tables::ConflictCounts;
use crate::tables::lr::Items;

/// The nodes of an example at which a priority is tried.
const MAX_CANDIDATES: usize = 200;

/// Words the help for one cause. The cures that keep every sentence come first, and the others say what they reject.
pub struct Adviser<'a> {
    pub case: &'a Case<'a>,
    pub table: TableKind,
    /// Those of the whole table, if `expect` could accept it.
    pub counts: Option<ConflictCounts>,
    /// A sentence that is lost if the first reading of this cause always wins.
    pub lost: Option<&'a [TerminalId]>,
    /// The same for the other causes, which `expect` settles too.
    pub lost_elsewhere: &'a [&'a [TerminalId]],
    /// Whether the example's first reading is the only one that its sentence has.
    pub needs_first_reading: bool,
}

/// A way to let the first reading win.
struct Settling {
    advice: String,
    /// `; that rejects ...`, or nothing if no lost sentence was found.
    price: String,
}

impl Adviser<'_> {
    pub fn help(&self, cure: &Cure) -> String {
        let Case { grammar, fork, ambiguous, .. } = *self.case;
        let lookahead = terminal_name(grammar, fork.terminal);
        let rules = |ids: &[NonterminalId]| list(ids.iter().map(|&id| format!("`{}`", grammar.nonterminals[id].name)));
        let inline = |ids: &[NonterminalId]| match grammar.notation {
            Notation::Macro => format!("put #[inline] on {}", rules(ids)),
            _ => format!("write out the alternatives of {} at each use", rules(ids)),
        };
        match *cure {
            Cure::Table { kind, has_none } => stronger_table(grammar, self.table, kind, has_none),
            Cure::Inline(ref ids) if ambiguous => {
                format!("{}, so that the precedence of its operators applies here", inline(ids))
            }
            Cure::Inline(ref ids) => {
                format!("{}, so that the parser can choose later\nor {}", inline(ids), self.split())
            }
            Cure::InlineWithLevels(..) | Cure::Levels { .. } if grammar.notation == Notation::Textbook => {
                "give each level of precedence a rule of its own, as in `E → E + T | T`".to_owned()
            }
            Cure::InlineWithLevels(rule, ref terminals) => {
                format!("{}; then {}", inline(&[rule]), levels(grammar, terminals, false)) + &self.by_levels(false)
            }
            Cure::Levels { ref terminals, needs_prec } => {
                let is_unranked = grammar.productions[self.case.cause.blamed].precedence.is_none();
                levels(grammar, terminals, needs_prec)
                    + &self.by_levels(is_unranked && terminals.contains(&fork.terminal))
            }
            Cure::Associativity => format!(
                "{lookahead} and this alternative share a level that has no associativity: declare it with `%left` or `%right`{}",
                self.by_levels(true)
            ),
            Cure::Nearest(opener) => {
                let aim = format!("to give {lookahead} to the nearest {}", terminal_name(grammar, opener));
                match self.prefer_shift() {
                    Some(settling) => self.shift_or_split(&aim, settling),
                    None => format!("{aim}, allow before {lookahead} only phrases that already have theirs"),
                }
            }
            Cure::Longest => match self.prefer_shift() {
                Some(settling) => {
                    self.shift_or_split(&format!("to take {lookahead} whenever it can be taken"), settling)
                }
                None => format!("rewrite the rules so that only one phrase can take {lookahead}"),
            },
            Cure::RemoveOverlap => {
                let mut lines =
                    vec!["change one of the two alternatives so that they never match the same text".to_owned()];
                if self.can_choose() || self.lost.is_some() {
                    lines.insert(0, self.split_first());
                }
                lines.extend(self.expect().map(|settling| settling.line("to let the first reading win")));
                lines.join("\nor ")
            }
            Cure::Postpone => {
                let shifts = self.case.cause.kind == ConflictKind::ShiftReduce;
                let settling = if shifts { self.prefer_shift() } else { self.expect() };
                let mut lines = vec![
                    self.split_first(),
                    "let both readings use the same rules up to the token where they differ".to_owned(),
                ];
                lines.extend(self.when());
                lines.extend(settling.map(|settling| settling.line("to give up the second reading")));
                lines.join("\nor ")
            }
            Cure::RemoveLeftRecursion => {
                "remove the left recursion, as `slr transform --left-recursion` does".to_owned()
            }
            Cure::LeftFactor => "factor out the common prefix, as `slr transform --left-factor` does".to_owned(),
        }
    }

    /// One of the two readings, if the example has both.
    fn reading(&self, side: usize) -> Option<String> {
        let Case { grammar, items, cause, fork, example, ambiguous, .. } = *self.case;
        Some(quoted_reading(grammar, items, cause.kind, fork, example.filter(|_| ambiguous)?, side))
    }

    /// The end of a cure that lets this reading win.
    fn outcome(&self, side: usize) -> String {
        self.reading(side).map(|reading| becomes(&reading)).unwrap_or_default()
    }

    /// The end of a cure by precedence, which `shares_level` if it gives one to the alternative and the lookahead.
    fn by_levels(&self, shares_level: bool) -> String {
        let Case { grammar, fork, .. } = *self.case;
        let Some((shifted, reduced)) = self.reading(0).zip(self.reading(1)) else { return String::new() };
        if shares_level {
            let sign = if grammar.notation == Notation::Yacc { "%" } else { "" };
            return format!(
                ". With `{sign}left` the example becomes {reduced}, and with `{sign}right` it becomes {shifted}"
            );
        }
        let lookahead = terminal_name(grammar, fork.terminal);
        format!(". The example becomes {shifted} if {lookahead} binds tighter or to the right, and otherwise {reduced}")
    }

    /// For an ambiguity between ending and going on. Shifting is the simpler cure, if it is not seen to lose anything.
    fn shift_or_split(&self, aim: &str, settling: Settling) -> String {
        let mut lines: Vec<String> = Vec::new();
        if settling.price.is_empty() {
            lines.push(settling.line(aim));
            lines.extend(self.can_choose().then(|| self.split()));
        } else {
            lines.push(self.split_first());
            lines.extend(self.when());
            lines.push(settling.line(aim));
        }
        lines.join("\nor ")
    }

    /// Whether priorities could choose between the two trees of an ambiguous example.
    fn can_choose(&self) -> bool {
        let Case { grammar, items, cause, fork, example, .. } = *self.case;
        grammar.notation == Notation::Macro
            && example.is_some_and(|it| priority(grammar, items, cause.kind, fork, it).is_some())
    }

    fn split_first(&self) -> String {
        format!("to keep every sentence, {}", self.split())
    }

    fn split(&self) -> String {
        let Case { grammar, items, cause, fork, example, ambiguous, .. } = *self.case;
        let rule = &grammar.nonterminals[grammar.productions[cause.blamed].lhs];
        let table = if self.table == TableKind::Ll1 { "use an LR table and " } else { "" };
        let mark = match grammar.notation {
            Notation::Macro if rule.is_helper => {
                format!("{table}put #[split] on the alternative that has this `{}`", rule.name)
            }
            Notation::Macro => format!("{table}put #[split] on this alternative"),
            Notation::Yacc => "declare `%glr-parser`".to_owned(),
            Notation::Textbook => "use `--table glr`".to_owned(),
        };
        let is_tied = |it: &&Example| ambiguous && it.readings[0].priority(grammar) == it.readings[1].priority(grammar);
        let choice = match example.filter(is_tied).map(|example| priority(grammar, items, cause.kind, fork, example)) {
            None => String::new(),
            Some(Some(priority)) if grammar.notation == Notation::Macro => format!(", and {priority}"),
            Some(_) => ", though it then reports this example as ambiguous".to_owned(),
        };
        format!("{mark} so that the parser follows both readings{choice}")
    }

    fn when(&self) -> Option<String> {
        let grammar = self.case.grammar;
        let Exclusion { excluded, host, operand } = self.case.exclusion()?;
        let lost = self.case.example.filter(|_| self.needs_first_reading).map(|it| &it.readings[0].sentence[..]);
        Some(format!(
            "to keep {} out of {}, pass a parameter down from `{}` and put #[when(...)] on that alternative{}{}",
            quoted_production(grammar, excluded),
            quoted_production(grammar, host),
            grammar.nonterminals[operand].name,
            self.outcome(1),
            self.price(lost.into_iter()),
        ))
    }

    fn prefer_shift(&self) -> Option<Settling> {
        let grammar = self.case.grammar;
        let is_helper = grammar.nonterminals[grammar.productions[self.case.cause.blamed].lhs].is_helper;
        if grammar.notation != Notation::Macro || is_helper {
            return self.expect();
        }
        let advice = format!("put #[prefer(shift)] on this alternative{}", self.outcome(0));
        Some(Settling { advice, price: self.price(self.lost.into_iter()) })
    }

    fn expect(&self) -> Option<Settling> {
        let advice = format!("declare {}{}", expectation(self.case.grammar.notation, self.counts?)?, self.outcome(0));
        Some(Settling { advice, price: self.price(self.lost.into_iter().chain(self.lost_elsewhere.iter().copied())) })
    }

    fn price<'s>(&self, lost: impl Iterator<Item = &'s [TerminalId]>) -> String {
        let mut sentences: Vec<String> = Vec::new();
        for sentence in lost.map(|sentence| quoted_sentence(self.case.grammar, sentence)) {
            if !sentences.contains(&sentence) {
                sentences.push(sentence);
            }
        }
        if sentences.is_empty() { String::new() } else { format!("; that rejects {}", whole_list(&sentences)) }
    }
}

impl Settling {
    fn line(&self, aim: &str) -> String {
        format!("{aim}, {}{}", self.advice, self.price)
    }
}

fn becomes(reading: &str) -> String {
    format!(", so that the example becomes {reading}")
}

/// Where a priority lets one reading of an ambiguous example win: on an alternative that it uses more often.
pub fn priority(
    grammar: &Grammar,
    items: &Items,
    kind: ConflictKind,
    fork: &Fork,
    example: &Example,
) -> Option<String> {
    let place = |id: ProductionId| grammar.productions[id].place;
    let uses = |reading: &Reading, id| reading.productions().filter(|&other| place(other) == place(id)).count();
    [(0, "first"), (1, "second")].into_iter().find_map(|(side, ordinal)| {
        let (own, other) = (&example.readings[side], &example.readings[1 - side]);
        let mut candidates =
            items[fork.items[side]].production.into_iter().chain(own.productions().take(MAX_CANDIDATES));
        let is_written = |id: ProductionId| !grammar.nonterminals[grammar.productions[id].lhs].is_helper;
        let id = candidates.find(|&id| is_written(id) && uses(own, id) > uses(other, id))?;
        let priority = grammar.productions[id].priority.saturating_add(1);
        let (alternative, outcome) =
            (quoted_production(grammar, id), becomes(&quoted_reading(grammar, items, kind, fork, example, side)));
        Some(format!("#[priority({priority})] on {alternative} to let the {ordinal} reading win{outcome}"))
    })
}

/// The declaration that accepts exactly these conflicts.
pub fn expectation(
    notation: Notation,
    ConflictCounts { shift_reduce, reduce_reduce }: ConflictCounts,
) -> Option<String> {
    match notation {
        Notation::Macro => Some(format!("#[expect(shift_reduce = {shift_reduce}, reduce_reduce = {reduce_reduce})]")),
        Notation::Yacc if reduce_reduce == 0 => Some(format!("`%expect {shift_reduce}`")),
        Notation::Yacc => Some(format!("`%expect {shift_reduce}` and `%expect-rr {reduce_reduce}`")),
        Notation::Textbook => None,
    }
}

fn stronger_table(grammar: &Grammar, weak: TableKind, strong: TableKind, has_none: bool) -> String {
    let class = match weak {
        TableKind::Lr0 => "LR(0)",
        TableKind::Slr => "SLR(1)",
        TableKind::Lalr => "LALR(1)",
        TableKind::Lr1 | TableKind::Canonical | TableKind::Glr => "LR(1)",
        TableKind::Ll1 => "LL(1)",
    };
    let (name, verdict) = (strong.name(), if has_none { "has none" } else { "does not" });
    match grammar.notation {
        Notation::Macro => format!("{class} has this conflict; `{name}` {verdict}: use #[table({name})]"),
        _ => format!("{class} has this conflict; `{name}` {verdict}: use `--table {name}`"),
    }
}

fn levels(grammar: &Grammar, terminals: &[TerminalId], needs_prec: bool) -> String {
    let is_yacc = grammar.notation == Notation::Yacc;
    let spelled = |&id: &TerminalId| match &grammar.terminals[id] {
        Terminal { name, is_literal: true, .. } if is_yacc && name.starts_with(['\'', '"']) && name.len() > 2 => {
            name.clone()
        }
        Terminal { name, is_literal: true, .. } if is_yacc && name.chars().count() == 1 => {
            format!("{:?}", name.chars().next().unwrap_or_default())
        }
        Terminal { name, is_literal: true, .. } if is_yacc && name.starts_with('\\') => format!("'{name}'"),
        Terminal { name, is_literal: true, .. } => format!("{name:?}"),
        Terminal { name, .. } => name.clone(),
    };
    let mut words: Vec<String> = terminals.iter().map(spelled).collect();
    words.extend(needs_prec.then(|| "LEVEL".to_owned()));
    let (declaration, prec) = match is_yacc {
        true => (format!("`%left {}`", words.join(" ")), "`%prec LEVEL`"),
        false => (format!("`precedence {{ left {} }}`", words.join(" ")), "#[prec(LEVEL)]"),
    };
    let names = terminals.iter().map(|&terminal| terminal_name(grammar, terminal));
    let needy = list(needs_prec.then(|| "this alternative".to_owned()).into_iter().chain(names));
    let verb = if words.len() == 1 { "needs" } else { "need" };
    let mark: String = if needs_prec { format!(", with {prec} on this alternative") } else { String::new() };
    format!("{needy} {verb} a level of precedence, such as {declaration}{mark}; later levels bind tighter")
}
