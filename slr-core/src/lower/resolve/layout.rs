//! The tokens that the lexer makes from lines and indentation.

use super::terminals::LoweredTerminal;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::index::IndexVec;
use crate::lexer::LayoutSpec;
use crate::read::ast::{Definition, Name, TokenDefinition};

/// Each attribute, and what messages call its token.
const PARTS: [(&str, &str); 3] =
    [("line_end", "end of line"), ("indent", "indented line"), ("dedent", "end of the indented lines")];
const BRACKETS: [(&str, &str); 3] = [("(", ")"), ("[", "]"), ("{", "}")];

pub fn usual_name(token: &TokenDefinition) -> Option<&'static str> {
    PARTS.iter().find(|part| token.layout.as_ref().is_some_and(|it| it.text == part.0)).map(|part| part.1)
}

/// Nothing if the grammar has no layout tokens, or a mistake among them.
pub fn spec(
    definition: &Definition,
    terminals: &IndexVec<TerminalId, LoweredTerminal>,
    grammar: &Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<LayoutSpec> {
    let mut found: [Option<(TerminalId, &Name)>; 3] = [None; 3];
    for (id, info) in terminals.entries() {
        let Some(attribute) = info.definition.and_then(|it| definition.tokens[it].layout.as_ref()) else { continue };
        let part: usize = PARTS.iter().position(|part| part.0 == attribute.text)?;
        if found[part].replace((id, attribute)).is_some() {
            let error =
                Diagnostic::error(attribute.place, format!("another token has `#[{}]` already", attribute.text));
            diagnostics.push(error.with_help("use that token"));
        }
    }
    let (line_end, indentation) = match found {
        [Some(line_end), None, None] => (line_end.0, None),
        [Some(line_end), Some(indent), Some(dedent)] => (line_end.0, Some((indent.0, dedent.0))),
        _ => {
            let (_, attribute) = found[1].or(found[2])?;
            let error = Diagnostic::error(attribute.place, "indentation needs three tokens");
            diagnostics.push(error.with_help("declare `#[line_end] NEWLINE, #[indent] INDENT, #[dedent] DEDENT`"));
            return None;
        }
    };
    let spelling = |id: TerminalId| terminals[id].spelling.as_deref().unwrap_or_default();
    // A longer opener, such as `${`, is one if an alternative closes it.
    let is_closed = |opener: TerminalId, closer: &str| {
        grammar.productions.iter().any(|production| {
            let mut after = production.rhs.iter().skip_while(|&&symbol| symbol != Symbol::Terminal(opener));
            after.any(|symbol| matches!(*symbol, Symbol::Terminal(it) if spelling(it) == closer))
        })
    };
    let change = |id: TerminalId| {
        let opens = |&(open, close): &(&str, &str)| {
            spelling(id) == open || spelling(id).ends_with(open) && is_closed(id, close)
        };
        i8::from(BRACKETS.iter().any(opens)) - i8::from(BRACKETS.iter().any(|pair| spelling(id) == pair.1))
    };
    Some(LayoutSpec { line_end, indentation, brackets: terminals.ids().map(change).collect() })
}
