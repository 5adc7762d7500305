//! Finds what each name stands for: a parameter, a rule or a terminal.

use std::collections::{HashMap, HashSet};

use slr_core::diagnostic::Diagnostic;

use crate::lalrpop::syntax::ast::{File, Kind, Piece, Symbol, Terminal};
use crate::lalrpop::syntax::notes::Checked;

pub fn resolve(file: &mut File) -> Checked<()> {
    let terminals: HashSet<&Terminal> = file.tokens.iter().flat_map(|token| &token.name).collect();
    // With each rule's number of parameters, and whether it is there in every configuration.
    let mut rules: HashMap<String, (usize, bool)> = HashMap::new();
    for rule in &file.rules {
        let earlier = rules.insert(rule.name.clone(), (rule.parameters.len(), rule.cfgs.is_empty()));
        let clashes =
            earlier.is_some_and(|(count, is_sure)| is_sure && rule.cfgs.is_empty() || count != rule.parameters.len());
        if clashes || terminals.contains(&Terminal::Named(rule.name.clone())) {
            return Err(Diagnostic::error(rule.place, format!("`{}` is defined twice", rule.name)).into());
        }
    }
    let mut error: Option<Diagnostic> = None;
    for rule in &mut file.rules {
        let parameters = &rule.parameters;
        let resolve = &mut |symbol: &mut Symbol| {
            let Kind::Rule(name, arguments) = &symbol.kind else { return };
            let (terminal, given) = (Terminal::Named(name.clone()), arguments.len());
            let fault = match rules.get(name) {
                _ if given == 0 && parameters.contains(name) => return symbol.kind = Kind::Parameter(name.clone()),
                Some(&(count, _)) if count == given => return,
                Some((count, _)) => format!("`{name}` has {count} parameters, but is given {given} arguments"),
                None if given == 0 && terminals.contains(&terminal) => return symbol.kind = Kind::Terminal(terminal),
                None => format!("there is no rule or terminal `{name}`"),
            };
            error.get_or_insert(Diagnostic::error(symbol.place, fault));
        };
        let in_type =
            rule.ty.iter_mut().flatten().filter_map(|it| if let Piece::Of(of) = it { Some(of) } else { None });
        let parts = rule.alternatives.iter_mut().flat_map(|alternative| &mut alternative.parts);
        in_type.chain(parts.map(|part| &mut part.symbol)).for_each(|symbol| symbol.rewrite(resolve));
    }
    error.map_or(Ok(()), |error| Err(error.into()))
}
