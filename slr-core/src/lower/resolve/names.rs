//! Checks every name in the rules once, as written, whether or not its rule is ever used.

use super::terminals::Terminals;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, TerminalId};
use crate::index::{IndexVec, define_id};
use crate::lean::{SortedMap, SortedSet};
use crate::read::ast::{Definition, Expression, ExpressionKind, Name, NameKind, PassedOn, Rule};
use crate::read::scan::cursor::is_word;
use crate::read::scan::embedded::any_token;
use crate::suggest::with_suggestion;

/// Past this many errors, no more similar names are sought.
const MAX_SUGGESTIONS: usize = 50;

define_id!(RuleId);

/// The rules, without duplicates.
pub struct Rules<'a> {
    pub all: IndexVec<RuleId, &'a Rule>,
    ids: SortedMap<&'a str, RuleId>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Builtin {
    Sep,
    Sep1,
    SepTrailing,
    Spanned,
}

const BUILTINS: [(&str, Builtin, usize); 4] = [
    ("sep", Builtin::Sep, 2),
    ("sep1", Builtin::Sep1, 2),
    ("sep_trailing", Builtin::SepTrailing, 2),
    ("spanned", Builtin::Spanned, 1),
];

/// What a name in a rule stands for. The earlier kind hides the later.
#[derive(Clone, Copy)]
pub enum Meaning {
    /// The rule's parameter at this position.
    Parameter(usize),
    Rule(RuleId),
    Terminal(TerminalId),
    Builtin(Builtin),
    /// `true` or `false`, an argument for `#[when]`.
    Flag(bool),
}

impl Rules<'_> {
    /// What `name` means within `rule`, and how many arguments it takes.
    pub fn resolve(&self, name: &Name, rule: &Rule, terminals: &Terminals) -> Option<(Meaning, usize)> {
        let terminal = || terminals.get(name).map(|terminal| (Meaning::Terminal(terminal), 0));
        if name.kind != NameKind::Identifier {
            return terminal();
        }
        let parameter = rule.parameters.iter().position(|parameter| parameter.text == name.text);
        let builtin = || BUILTINS.iter().find(|builtin| builtin.0 == name.text);
        parameter
            .map(|position| (Meaning::Parameter(position), 0))
            .or_else(|| self.ids.get(name.text.as_str()).map(|&id| (Meaning::Rule(id), self.all[id].parameters.len())))
            .or_else(terminal)
            .or_else(|| builtin().map(|&(_, builtin, arity)| (Meaning::Builtin(builtin), arity)))
            .or_else(|| name.text.parse().ok().map(|flag| (Meaning::Flag(flag), 0)))
    }
}

/// Reports duplicate rules and unknown symbols, and adds the terminals that need no declaration.
pub fn check<'a>(
    definition: &'a Definition,
    terminals: &mut Terminals,
    grammar: &mut Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Rules<'a> {
    let mut rules: Rules<'a> = Rules { all: IndexVec::default(), ids: SortedMap::new() };
    for rule in &definition.rules {
        let Name { text, place, .. } = &rule.name;
        if let Some(&first) = rules.ids.get(text.as_str()) {
            let error = Diagnostic::error(*place, format!("the rule `{text}` is defined twice"));
            let help = format!("write `extend {text}` to add alternatives, or `override {text}` to replace the rule");
            diagnostics.push(error.with_first(rules.all[first].name.place).with_help(help));
            continue;
        } else if let Some(token) = terminals.get(&rule.name) {
            let error = Diagnostic::error(*place, format!("`{text}` is both a token and a rule"));
            diagnostics.push(error.with_first(grammar.terminals[token].place).with_help("rename one"));
        } else if rule.visibility.is_some() && !rule.parameters.is_empty() {
            let error = Diagnostic::error(*place, format!("`{text}` has parameters, so it cannot be `pub`"));
            diagnostics.push(error.with_help("add a `pub` rule that uses it with arguments"));
        }
        rules.ids.insert(text, rules.all.push(rule));
    }
    if diagnostics.is_empty() && rules.all.iter().all(|rule| rule.visibility.is_none()) {
        let error = Diagnostic::error(definition.header.place, "the grammar has no `pub` rule");
        diagnostics.push(error.with_help("write `pub` before each rule that you want to parse with"));
    }

    for rule in &definition.rules {
        check_conditions(rule, diagnostics);
        for_each_symbol(rule, &mut |name, arguments| {
            if rules.resolve(name, rule, terminals).is_none() {
                terminals.get_or_add(name, grammar);
            }
            let error = |message: String| Diagnostic::error(name.place, message);
            match rules.resolve(name, rule, terminals) {
                Some((_, arity)) if arity == arguments => {}
                Some((_, arity)) => {
                    let plural = if arity == 1 { "" } else { "s" };
                    diagnostics.push(error(format!("`{}` takes {arity} argument{plural}, not {arguments}", name.text)));
                }
                None if definition.unreadable.contains(&name.text) => {}
                None if is_skip(definition, name) => diagnostics.push(
                    error(format!("`{}` is skipped, so no rule can use it", name.text))
                        .with_help("remove the `skip` before its definition to make it a token"),
                ),
                None if name.kind != NameKind::Identifier => diagnostics.push(
                    error(format!("{:?} is not one of the tokens", name.text))
                        .with_help(format!("declare it in the `tokens` block: `{:?} = Token::...`", name.text)),
                ),
                None => {
                    let known = rules.ids.keys().copied().chain(terminals.names(NameKind::Identifier));
                    let known = known
                        .chain(rule.parameters.iter().map(|name| name.text.as_str()))
                        .chain(BUILTINS.map(|builtin| builtin.0));
                    let known = known.take(if diagnostics.len() < MAX_SUGGESTIONS { usize::MAX } else { 0 });
                    diagnostics.push(with_suggestion(
                        error(format!("unknown symbol `{}`", name.text)),
                        &name.text,
                        known,
                    ));
                }
            }
        });
    }
    rules
}

fn check_conditions(rule: &Rule, diagnostics: &mut Vec<Diagnostic>) {
    let parameters = rule.parameters.iter().map(|name| name.text.as_str());
    for (name, _) in rule.alternatives.iter().flat_map(|alternative| &alternative.conditions) {
        if parameters.clone().all(|parameter| parameter != name.text) {
            let (rule, text) = (&rule.name.text, &name.text);
            let error = Diagnostic::error(name.place, format!("`{rule}` has no parameter `{text}`"))
                .with_help(format!("declare it as in `{rule}<{text}>`, and use the rule as `{rule}<true>`"));
            diagnostics.push(with_suggestion(error, text, parameters.clone()));
        }
    }
}

fn is_skip(definition: &Definition, name: &Name) -> bool {
    let mut skips = definition.tokens.iter().filter_map(|token| token.skip_name.as_ref());
    skips.any(|skip| skip.kind == name.kind && skip.text == name.text)
}

/// Reports each `#[prec]` that names no level.
pub fn check_levels(
    definition: &Definition,
    terminals: &Terminals,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) {
    diagnostics.extend(
        precedence_names(definition).filter_map(|name| terminals.level(name, grammar).err().map(|error| *error)),
    );
}

fn precedence_names(definition: &Definition) -> impl Iterator<Item = &Name> {
    definition
        .rules
        .iter()
        .flat_map(|rule| &rule.alternatives)
        .filter_map(|alternative| alternative.precedence.as_ref())
}

/// Warns of the rules and tokens that no `pub` rule leads to, unless their names start with `_`.
pub fn warn_of_unused(
    definition: &Definition,
    rules: &Rules<'_>,
    terminals: &Terminals,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut pending: Vec<RuleId> = rules.all.ids().filter(|&id| rules.all[id].visibility.is_some()).collect();
    let mut used_rules: SortedSet<RuleId> = pending.iter().copied().collect();
    let mut mentioned: SortedSet<TerminalId> = SortedSet::new();
    while let Some(id) = pending.pop() {
        for_each_symbol(rules.all[id], &mut |name, _| match rules.resolve(name, rules.all[id], terminals) {
            Some((Meaning::Rule(rule), _)) if used_rules.insert(rule) => pending.push(rule),
            Some((Meaning::Terminal(terminal), _)) => drop(mentioned.insert(terminal)),
            _ => {}
        });
    }

    mentioned.extend(precedence_names(definition).filter_map(|name| terminals.get(name)));

    let tokens = definition
        .tokens
        .iter()
        .filter(|token| {
            token.fallback.is_none() && token.after_line_break.is_none() && !may_be_unused(&token.passed_on)
        })
        .filter_map(|token| token.name.as_ref());
    let tokens = tokens.filter(|name| terminals.get(name).is_some_and(|terminal| !mentioned.contains(&terminal)));
    let unused = rules
        .all
        .entries()
        .filter(|(id, rule)| !used_rules.contains(id) && !may_be_unused(&rule.passed_on))
        .map(|(_, rule)| ("rule", &rule.name));
    for (kind, name) in tokens.map(|name| ("token", name)).chain(unused) {
        if (name.kind != NameKind::Identifier || !name.text.starts_with('_')) && !definition.parts.contains(name.place)
        {
            diagnostics.push(Diagnostic::warning(name.place, format!("the {kind} `{}` is never used", name.text)));
        }
    }
}

/// Whether it has `#[allow(dead_code)]` or `#[allow(unused)]`.
fn may_be_unused(PassedOn { lints, .. }: &PassedOn) -> bool {
    let has = |word: &str| any_token(lints, &|token| is_word(Some(token), word));
    has("allow") && (has("dead_code") || has("unused"))
}

/// Visits each name in a rule's alternatives, with the number of its arguments.
fn for_each_symbol(rule: &Rule, visit: &mut dyn FnMut(&Name, usize)) {
    let parts = rule.alternatives.iter().filter(|it| !it.is_unreadable).flat_map(|alternative| &alternative.parts);
    let mut pending: Vec<&Expression> = parts.rev().map(|part| &part.expression).collect();
    while let Some(expression) = pending.pop() {
        match &expression.kind {
            ExpressionKind::Symbol(name, arguments) => {
                visit(name, arguments.len());
                pending.extend(arguments.iter().rev());
            }
            ExpressionKind::Group(choices) => pending.extend(choices.iter().flatten().rev()),
            ExpressionKind::Repeat(inner, _) => pending.push(inner),
            ExpressionKind::Here | ExpressionKind::Edge(_) => {}
        }
    }
}
