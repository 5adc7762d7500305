//! Gives every rule a written type. One that has none takes that of its first alternative without an action.

use std::collections::HashMap;

use slr_core::diagnostic::Diagnostic;

use crate::lalrpop::syntax::ast::{
    Capture, File, Kind, Part, Piece, Rule, Symbol, Terminal, TokenSource, Type, selection,
};
use crate::lalrpop::syntax::notes::Checked;

/// How far the search for a type recurses, through rules and the symbols in them.
const MAX_DEPTH: usize = 400;
const MAX_PIECES: usize = 2_000;
/// Pieces written and rules tried, in all.
const MAX_STEPS: usize = 5_000_000;

impl File {
    pub fn location(&self) -> &str {
        if self.token_type.is_none() { "usize" } else { self.location_type.as_deref().unwrap_or("()") }
    }

    pub fn token(&self) -> &str {
        self.token_type.as_deref().unwrap_or("lalrpop_util::lexer::Token<'input>")
    }

    pub fn user_error(&self) -> &str {
        self.error_type.as_deref().unwrap_or("&'static str")
    }

    /// `ParseError` or `ErrorRecovery`, with its arguments.
    pub fn library_type(&self, name: &str) -> String {
        format!("lalrpop_util::{name}<{}, {}, {}>", self.location(), self.token(), self.user_error())
    }
}

/// `()`, the only member, or a tuple.
pub fn tuple(members: &[impl AsRef<str>]) -> String {
    let list = members.iter().map(AsRef::as_ref).collect::<Vec<&str>>().join(", ");
    if members.len() == 1 { list } else { format!("({list})") }
}

pub fn infer(file: &mut File) -> Checked<()> {
    let terminals = file.tokens.iter().filter_map(|token| match &token.source {
        TokenSource::Rust { values, .. } if !values.is_empty() => {
            Some((token.name.as_ref()?, tuple(&values.iter().map(|value| &value.1).collect::<Vec<_>>())))
        }
        _ => None,
    });
    let mut inference = Inference {
        file,
        terminals: terminals.collect(),
        positions: file.rules.iter().enumerate().rev().map(|(at, rule)| (rule.name.as_str(), at)).collect(),
        states: vec![State::Unknown; file.rules.len()],
        depth: 0,
        steps: 0,
    };
    let types: Vec<Type> = (0..file.rules.len())
        .map(|position| inference.rule(position).map_err(|failure| failure.explain(&file.rules[position])))
        .collect::<Checked<_>>()?;
    file.rules.iter_mut().zip(types).for_each(|(rule, ty)| rule.ty = Some(ty));
    Ok(())
}

#[derive(Clone)]
enum State {
    Unknown,
    Open,
    Known(Type),
}

#[derive(PartialEq, Eq)]
enum Failure {
    NotSaid,
    PastLimit,
}

impl Failure {
    fn explain(self, rule: &Rule) -> Box<Diagnostic> {
        let cause = match self {
            Self::NotSaid => String::from("each alternative has an action, or leads back to it"),
            Self::PastLimit => {
                format!("it passes the limit of {MAX_DEPTH} levels, {MAX_PIECES} tokens or {MAX_STEPS} steps")
            }
        };
        let error = Diagnostic::error(rule.place, format!("the type of `{}` cannot be inferred: {cause}", rule.name));
        Box::new(error.with_help(format!("write it: `{}: Type = ...`", rule.name)))
    }
}

struct Inference<'a> {
    file: &'a File,
    /// Those that carry values.
    terminals: HashMap<&'a Terminal, String>,
    positions: HashMap<&'a str, usize>,
    states: Vec<State>,
    depth: usize,
    steps: usize,
}

impl Inference<'_> {
    fn rule(&mut self, position: usize) -> Result<Type, Failure> {
        match &self.states[position] {
            State::Known(ty) => return Ok(ty.clone()),
            State::Open => return Err(Failure::NotSaid),
            State::Unknown => self.states[position] = State::Open,
        }
        let rule = &self.file.rules[position];
        let found = match &rule.ty {
            Some(written) => self.substitute(written, &mut |this, piece| match piece {
                Piece::Of(symbol) => this.symbol(symbol),
                other => Ok(vec![other.clone()]),
            }),
            None => {
                let is_bound = |part: &Part| matches!(part.capture, Capture::Bound(_));
                let plain = rule.alternatives.iter().filter(|it| it.action.is_none() && !it.parts.iter().any(is_bound));
                let mut types = plain.map(|alternative| self.sequence(&alternative.parts));
                types.find(|ty| !matches!(ty, Err(Failure::NotSaid))).unwrap_or(Err(Failure::NotSaid))
            }
        };
        self.states[position] = found.as_ref().map_or(State::Unknown, |ty| State::Known(ty.clone()));
        found
    }

    fn substitute(
        &mut self,
        ty: &Type,
        replace: &mut dyn FnMut(&mut Self, &Piece) -> Result<Type, Failure>,
    ) -> Result<Type, Failure> {
        let mut whole = Type::new();
        for piece in ty {
            whole.extend(replace(self, piece)?);
            if whole.len() > MAX_PIECES {
                return Err(Failure::PastLimit);
            }
        }
        Ok(whole)
    }

    fn sequence(&mut self, parts: &[Part]) -> Result<Type, Failure> {
        let selected = parts.iter().zip(selection(parts)).filter(|(_, is_selected)| *is_selected);
        let mut members: Vec<Type> = selected.map(|(part, _)| self.symbol(&part.symbol)).collect::<Result<_, _>>()?;
        Ok(if members.len() == 1 { members.remove(0) } else { enclose("(", members.join(&text(", ")), ")") })
    }

    fn symbol(&mut self, symbol: &Symbol) -> Result<Type, Failure> {
        if self.depth == MAX_DEPTH || self.steps > MAX_STEPS {
            return Err(Failure::PastLimit);
        }
        self.depth += 1;
        let found = self.kind(&symbol.kind);
        self.depth -= 1;
        self.steps += found.as_ref().map_or(1, Vec::len);
        found.and_then(|ty| if ty.len() > MAX_PIECES { Err(Failure::PastLimit) } else { Ok(ty) })
    }

    fn kind(&mut self, kind: &Kind) -> Result<Type, Failure> {
        let file = self.file;
        Ok(match kind {
            Kind::Terminal(_) if file.token_type.is_none() => vec![text("&'input str")],
            Kind::Terminal(terminal) => vec![text(self.terminals.get(terminal).map_or(file.token(), String::as_str))],
            Kind::Parameter(name) => vec![Piece::Parameter(name.clone())],
            Kind::Flag(_) => vec![text("()")],
            Kind::Start | Kind::End => vec![text(file.location())],
            Kind::Error => vec![text(&file.library_type("ErrorRecovery"))],
            Kind::Group(parts) => self.sequence(parts)?,
            Kind::Repeat(inner, sign) => {
                enclose(if *sign == '?' { "Option<" } else { "Vec<" }, self.symbol(inner)?, ">")
            }
            Kind::Rule(name, arguments) => {
                let position = self.positions[name.as_str()];
                let (ty, parameters) = (self.rule(position)?, &file.rules[position].parameters);
                self.substitute(&ty, &mut |this, piece| {
                    let is_it = |name: &String| matches!(piece, Piece::Parameter(used) if used == name);
                    parameters.iter().position(is_it).map_or(Ok(vec![piece.clone()]), |at| this.symbol(&arguments[at]))
                })?
            }
        })
    }
}

fn text(text: &str) -> Piece {
    Piece::Text(text.to_owned())
}

fn enclose(opener: &str, inner: Type, closer: &str) -> Type {
    [vec![text(opener)], inner, vec![text(closer)]].concat()
}
