//! What the writer must know of the whole grammar before it writes any part.

use std::collections::{HashMap, HashSet};

use super::Options;
use crate::lalrpop::passes::flow::{Flow, Slot, visit_arguments};
use crate::lalrpop::passes::terminals::Numbering;
use crate::lalrpop::passes::values::{Seen, find_seen};
use crate::lalrpop::syntax::ast::{File, Kind, Piece, Rule, Symbol, Terminal, Token, TokenSource};
use crate::lalrpop::syntax::names::{Names, camel_case, identifier, is_free_in_rust};
use crate::lalrpop::syntax::scan::words;

pub struct GrammarFacts<'a> {
    pub file: &'a File,
    pub options: Options<'a>,
    pub grammar_name: String,
    pub numbering: Numbering,
    pub seen: Seen,
    pub has_locations: bool,
    pub has_fallible_action: bool,
    /// Whether an action names the text, which LALRPOP's own lexer puts in scope.
    pub passes_input: bool,
    /// The argument that turns an offset into a location, if those are no `usize`.
    pub locations: Option<String>,
    /// The rule that gives the value of `!`, if an action sees it.
    pub recovery_rule: Option<String>,
    /// The argument from which that rule takes it, in a drop-in.
    pub recoveries: Option<String>,
    /// The terminals that get a value by an action of their own.
    pub valued: HashSet<&'a Terminal>,
    /// The parameters that some use gives a literal.
    pub literal_slots: HashSet<Slot>,
    /// What a `pub` rule leads to in every configuration.
    pub used_rules: HashSet<&'a str>,
    pub used_terminals: HashSet<&'a Terminal>,
    renamed: HashMap<&'a str, String>,
    renamed_terminals: HashMap<&'a Terminal, Terminal>,
}

impl<'a> GrammarFacts<'a> {
    pub fn new(file: &'a File, options: Options<'a>, has_flags: bool, numbering: Numbering, names: &mut Names) -> Self {
        let mut has_locations = false;
        file.rules.iter().for_each(|rule| rule.visit(&mut |symbol| has_locations |= symbol.is_location()));
        let mut actions = file.rules.iter().flat_map(|rule| &rule.alternatives).flat_map(|it| &it.action);
        let seen = find_seen(file);
        let valued = file.tokens.iter().filter(|token| needs_action(token, &seen)).flat_map(|token| &token.name);
        let stem =
            Some(camel_case(options.name)).filter(|name| name.starts_with(char::is_alphabetic) && name != "Self");
        let stem = stem.unwrap_or_default();
        let is_usable = !stem.is_empty() && !names.is_taken(&stem) && !stem.ends_with("Parser");
        let wish = if is_usable || stem == "Grammar" { stem } else { stem + "Grammar" };
        let has_own_locations = file.location() != "usize" && has_locations;
        let mut facts = Self {
            file,
            options,
            grammar_name: names.fresh(&wish).replace('_', ""),
            numbering,
            has_locations,
            passes_input: file.token_type.is_none()
                && actions.clone().any(|it| words(&it.code.0).any(|it| it == "input")),
            has_fallible_action: actions.any(|action| action.is_fallible),
            locations: has_own_locations.then(|| names.fresh("locations")),
            recovery_rule: seen.error.then(|| names.fresh("Recovery")),
            recoveries: (seen.error && options.is_drop_in).then(|| names.fresh("recoveries")),
            valued: valued.collect(),
            seen,
            literal_slots: HashSet::new(),
            used_rules: HashSet::new(),
            used_terminals: HashSet::new(),
            renamed: HashMap::new(),
            renamed_terminals: HashMap::new(),
        };
        facts.rename(has_flags, names);
        facts.find_literal_slots();
        facts.find_used();
        facts
    }

    /// Finds new names for those that `grammar!` would read otherwise.
    fn rename(&mut self, has_flags: bool, names: &mut Names) {
        let is_misread = |name: &str| match name {
            "L" | "R" => self.has_locations,
            "true" | "false" => has_flags,
            _ => ["error", "mut", "pub", "ε"].contains(&name) || identifier(name) != name,
        };
        for rule in &self.file.rules {
            let is_function = rule.visibility.is_some() && !is_free_in_rust(&rule.name);
            let is_refused = is_function || ["tokens", "precedence"].contains(&rule.name.as_str());
            let own = Some(&rule.name).filter(|name| is_refused || is_misread(name));
            for name in own.into_iter().chain(rule.parameters.iter().filter(|name| is_misread(name))) {
                self.renamed.entry(name).or_insert_with(|| names.fresh(&format!("{name}_")));
            }
        }
        // A drop-in finds the built-in lexer's terminals by name, so a literal's text cannot be one too.
        let literals: HashSet<&Terminal> = self.numbering.iter().flatten().collect();
        for token in &self.file.tokens {
            let Some(terminal) = &token.name else { continue };
            let wish = match (terminal, &token.source) {
                (Terminal::Named(name), _) if is_misread(name) => format!("{name}_"),
                (Terminal::Named(name), _) if literals.contains(&Terminal::Literal(name.clone())) => format!("{name}_"),
                (Terminal::Named(_), _) => continue,
                (_, TokenSource::Shadowed) => String::from("NEVER_READ"),
                (Terminal::Regex(_), TokenSource::Text { pattern, .. }) if pattern == terminal => continue,
                (Terminal::Regex(_), _) => String::from("PATTERN"),
                (Terminal::Literal(_), _) => continue,
            };
            self.renamed_terminals.entry(terminal).or_insert_with(|| Terminal::Named(names.fresh(&wish)));
        }
    }

    fn find_literal_slots(&mut self) {
        let mut given = Vec::new();
        for rule in &self.file.rules {
            visit_arguments(rule, &mut |slot, argument| given.extend(self.is_literal(argument).then_some(slot)));
        }
        self.literal_slots = Flow::inward(&self.file.rules).reach(given);
    }

    fn find_used(&mut self) {
        let sure = self.file.rules.iter().filter(|rule| rule.cfgs.is_empty());
        let mut pending: Vec<&str> = sure.clone().filter(|it| it.visibility.is_some()).map(|it| &*it.name).collect();
        let rules: HashMap<&str, &Rule> = sure.map(|rule| (rule.name.as_str(), rule)).collect();
        while let Some(name) = pending.pop() {
            let Some(rule) = rules.get(name).filter(|_| self.used_rules.insert(name)) else { continue };
            for alternative in rule.alternatives.iter().filter(|alternative| alternative.cfgs.is_empty()) {
                alternative.visit(&mut |symbol| match &symbol.kind {
                    Kind::Rule(name, _) => pending.push(name),
                    Kind::Terminal(terminal) => drop(self.used_terminals.insert(terminal)),
                    _ => {}
                });
            }
        }
    }

    /// Whether slr leaves it out of the value of a sequence.
    pub fn is_literal(&self, symbol: &Symbol) -> bool {
        matches!(&symbol.kind, Kind::Terminal(terminal)
            if matches!(self.terminal(terminal), Terminal::Literal(_)) && !self.valued.contains(terminal))
    }

    /// What the block calls a rule or a parameter.
    pub fn name<'b>(&'b self, name: &'b str) -> &'b str {
        self.renamed.get(name).map_or(name, String::as_str)
    }

    /// What the block calls a terminal.
    pub fn terminal<'b>(&'b self, terminal: &'b Terminal) -> &'b Terminal {
        self.renamed_terminals.get(terminal).unwrap_or(terminal)
    }

    pub fn type_of(&self, rule: &Rule) -> String {
        let pieces = rule.ty.iter().flatten().map(|piece| match piece {
            Piece::Text(text) => text.as_str(),
            Piece::Parameter(name) => self.name(name),
            Piece::Of(_) => "_",
        });
        pieces.collect()
    }
}

fn needs_action(token: &Token, seen: &Seen) -> bool {
    token.name.as_ref().is_some_and(|name| match &token.source {
        TokenSource::Rust { values, .. } => !values.is_empty() || seen.terminals.contains(name),
        // The value of a literal would be its name, and not the text that its pattern matched.
        TokenSource::Text { pattern, .. } => {
            matches!(name, Terminal::Literal(_)) && name != pattern && seen.terminals.contains(name)
        }
        TokenSource::Shadowed => false,
    })
}
