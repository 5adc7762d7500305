//! Finds where embedded Rust ends. Expressions are never parsed, so a half-typed one still reaches the compiler,
//! and the macro does without syn's syntax tree.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

use super::cursor::{Cursor, Parsed, group_of, is_word, starts_with};
use crate::diagnostic::Diagnostic;

/// A `<` that is not closed within this many tokens is taken to be open, which keeps reading linear.
const LONGEST_ANGLES: usize = 500;
const BEFORE_AN_OPERAND: [&str; 16] = [
    "as", "async", "break", "const", "dyn", "else", "for", "if", "impl", "in", "let", "match", "move", "mut", "return",
    "while",
];

impl Cursor<'_> {
    /// An expression, which ends at a comma or `=>`; or, like the arm of a `match`, after a leading block.
    pub fn expression(&mut self) -> Parsed<TokenStream> {
        self.expression_before("")
    }

    /// An expression that also ends where `word` follows an operand.
    pub fn expression_before(&mut self, word: &str) -> Parsed<TokenStream> {
        match expression_len(self.rest(), word) {
            0 => Err(self.expected("an expression")),
            len => Ok(self.take_expression(len)),
        }
    }

    /// A pattern and its guard.
    pub fn pattern(&mut self) -> Parsed<(TokenStream, Option<TokenStream>)> {
        let tokens = self.rest();
        let mut len = 0;
        while !ends_expression(&tokens[len..]) && !is_word(tokens.get(len), "if") {
            len += if starts_with(&tokens[len..], "<") { angles_len(&tokens[len..]) } else { 1 };
        }
        if len == 0 {
            return Err(self.expected("a pattern"));
        }
        Ok((self.take_expression(len), if self.eat_word("if") { Some(self.expression()?) } else { None }))
    }

    /// A type, which ends at `,`, `=`, `;` or braces.
    pub fn ty(&mut self) -> Parsed<TokenStream> {
        let tokens = self.rest();
        let mut len = 0;
        // Braces after a `!` belong to a macro.
        while len < tokens.len() && (group_of(tokens.get(len), Delimiter::Brace).is_none() || is_macro(&tokens[..len]))
        {
            match &tokens[len] {
                TokenTree::Punct(punct) if matches!(punct.as_char(), ',' | '=' | ';') => break,
                TokenTree::Punct(punct) if punct.as_char() == '<' => match angles_len(&tokens[len..]) {
                    1 => {
                        self.position += len;
                        let message = format!("this `<` is not closed within {LONGEST_ANGLES} tokens");
                        return Err(Box::new(Diagnostic::error(self.here(), message)));
                    }
                    angles => len += angles,
                },
                _ => len += 1,
            }
        }
        if len == 0 { Err(self.expected("a type")) } else { Ok(self.take_type(len)) }
    }
}

/// Whether the tokens end in a macro's name and its `!`, and not in the type `!`.
fn is_macro(tokens: &[TokenTree]) -> bool {
    let [.., TokenTree::Ident(name), TokenTree::Punct(bang)] = tokens else { return false };
    let is_lifetime = tokens.len() > 2 && starts_with(&tokens[tokens.len() - 3..], "'");
    bang.as_char() == '!' && name != "mut" && name != "const" && !is_lifetime
}

fn ends_expression(tokens: &[TokenTree]) -> bool {
    tokens.is_empty() || starts_with(tokens, ",") || starts_with(tokens, "=>")
}

/// The length of `<...>` at the start of `tokens`, or 1 if it is never closed.
pub fn angles_len(tokens: &[TokenTree]) -> usize {
    let (mut depth, mut len) = (0, 0);
    while len < tokens.len().min(LONGEST_ANGLES) && !starts_with(&tokens[len..], "=>") {
        match &tokens[len] {
            _ if starts_with(&tokens[len..], "->") => len += 1,
            TokenTree::Punct(punct) if punct.as_char() == '<' => depth += 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' && depth == 1 => return len + 1,
            TokenTree::Punct(punct) if punct.as_char() == '>' => depth -= 1,
            _ => {}
        }
        len += 1;
    }
    1
}

/// Only generic arguments and a closure's parameters hold commas outside delimiters.
fn expression_len(tokens: &[TokenTree], stop: &str) -> usize {
    let goes_on = |next: &TokenTree| matches!(next, TokenTree::Punct(punct) if !"#@=".contains(punct.as_char()));
    if group_of(tokens.first(), Delimiter::Brace).is_some() && !tokens.get(1).is_some_and(goes_on) {
        return 1;
    }
    let (mut len, mut after_operand, mut in_type) = (0, false, false);
    while !ends_expression(&tokens[len..]) {
        let rest: &[TokenTree] = &tokens[len..];
        let (step, is_operand) = match &rest[0] {
            TokenTree::Ident(ident) => {
                let word = ident.to_string();
                if after_operand && word == stop {
                    break;
                }
                in_type |= word == "as";
                match word.as_str() {
                    // A closure's `for<'a>`, and the bar that may start a pattern, come before the operand.
                    "for" if starts_with(&rest[1..], "<") => (1 + angles_len(&rest[1..]), false),
                    "for" | "let" if starts_with(&rest[1..], "|") => (2, false),
                    "continue" if starts_with(&rest[1..], "'") => (rest.len().min(3), true),
                    word => (1, !BEFORE_AN_OPERAND.contains(&word)),
                }
            }
            TokenTree::Punct(_) if starts_with(rest, "->") => {
                in_type = true;
                (2, false)
            }
            TokenTree::Punct(punct) => match punct.as_char() {
                '<' if (in_type || !after_operand) && !starts_with(rest, "<=") && !starts_with(rest, "<<=") => {
                    let len = angles_len(rest);
                    in_type &= starts_with(&rest[len..], "::");
                    (len, true)
                }
                '<' => (if starts_with(rest, "<<") { 2 } else { 1 }, false),
                '|' if !after_operand && !starts_with(rest, "|=") => (
                    (1..rest.len()).find(|&index| starts_with(&rest[index..], "|")).map_or(1, |index| index + 1),
                    false,
                ),
                // A lifetime or a label, and an attribute.
                '\'' | '#' => (rest.len().min(2), false),
                other => {
                    in_type &= other == ':' || !after_operand;
                    (if starts_with(rest, "||") { 2 } else { 1 }, other == '?')
                }
            },
            TokenTree::Group(_) | TokenTree::Literal(_) => {
                in_type = false;
                (1, true)
            }
        };
        (len, after_operand) = (len + step, is_operand);
    }
    len
}

/// The number of tokens before the first of `stops` that is not inside `<...>` or part of `->`.
pub fn len_until(tokens: &[TokenTree], stops: &str) -> usize {
    let mut len = 0;
    while let Some(token) = tokens.get(len) {
        len += match token {
            _ if starts_with(&tokens[len..], "->") => 2,
            TokenTree::Punct(punct) if stops.contains(punct.as_char()) => break,
            TokenTree::Punct(punct) if punct.as_char() == '<' => angles_len(&tokens[len..]),
            _ => 1,
        };
    }
    len
}

/// The parts between the commas that are not inside `<...>`.
pub fn split_at_commas(mut tokens: &[TokenTree]) -> Vec<&[TokenTree]> {
    let mut parts: Vec<&[TokenTree]> = Vec::new();
    while !tokens.is_empty() {
        let (part, rest) = tokens.split_at(len_until(tokens, ","));
        parts.push(part);
        tokens = rest.get(1..).unwrap_or_default();
    }
    parts
}

/// `group` with other contents.
pub fn regroup(group: &Group, contents: TokenStream) -> Group {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new
}

/// The tokens as text that is the same however they are laid out.
pub fn spelling(tokens: &[TokenTree]) -> String {
    let mut text = String::new();
    for token in tokens {
        text += &match token {
            TokenTree::Group(group) => {
                let inner: String = spelling(&group.stream().into_iter().collect::<Vec<TokenTree>>());
                match group.delimiter() {
                    Delimiter::Parenthesis => format!("({inner})"),
                    Delimiter::Bracket => format!("[{inner}]"),
                    Delimiter::Brace => format!("{{{inner}}}"),
                    Delimiter::None => inner,
                }
            }
            other => format!("{other} "),
        };
    }
    text
}

/// Whether any token, at any depth, passes `test`.
pub fn any_token(tokens: &TokenStream, test: &dyn Fn(&TokenTree) -> bool) -> bool {
    tokens.clone().into_iter().any(|token| match &token {
        TokenTree::Group(group) => any_token(&group.stream(), test),
        other => test(other),
    })
}
