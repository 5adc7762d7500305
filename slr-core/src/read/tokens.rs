//! The `tokens { ... }` block.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use super::ast::{Definition, Name, NameKind, Occasion, PassedOn, Piece, TextPattern, TokenDefinition, TokenSource};
use super::scan::cursor::{Cursor, Parsed, group_of, is_word};
use super::scan::embedded::spelling;
use super::types::with_input_lifetime;
use crate::diagnostic::{Diagnostic, Place};

/// Reads what follows the word `tokens`.
pub fn block(cursor: &mut Cursor<'_>, definition: &mut Definition) -> Parsed<()> {
    if cursor.eat(":") {
        let start: usize = cursor.position;
        let ty: TokenStream = with_input_lifetime(cursor.ty()?);
        let spelled = |ty: &TokenStream| spelling(&ty.clone().into_iter().collect::<Vec<TokenTree>>());
        let earlier: Option<String> = definition.token_type.as_ref().map(spelled);
        if earlier.map_or(!definition.tokens.is_empty(), |earlier| earlier != spelled(&ty)) {
            let error = Diagnostic::error(cursor.since(start), "an earlier `tokens` block has another type of token");
            return Err(Box::new(error.with_help("give all blocks the same type, or none for the built-in lexer")));
        }
        definition.token_type.get_or_insert(ty);
    }
    let body = cursor.braces("the tokens, in braces")?;
    entries(&mut cursor.enter(&body), definition, None);
    Ok(())
}

fn entries(cursor: &mut Cursor<'_>, definition: &mut Definition, mode: Option<&Name>) {
    cursor.list(|cursor| {
        let has_lexer = definition.token_type.is_none();
        let next = cursor.after_attributes();
        if !is_word(next.first(), "mode") || group_of(next.get(2), Delimiter::Brace).is_none() {
            let (start, attributes) = (cursor.position, cursor.rest().len() - next.len());
            let known: (usize, usize) = (definition.tokens.len(), definition.pieces.len());
            entry(cursor, definition, mode)?;
            drop_repeats(cursor, (start, attributes), known, mode, definition);
        } else if cursor.attributes("a mode", &[], &mut |_, _| Ok(()))?.is_left_out {
            cursor.skip_block();
        } else if has_lexer && mode.is_none() {
            cursor.position += 1;
            let name = cursor.identifier("the name of a mode")?;
            let body = cursor.braces("the mode's tokens")?;
            entries(&mut cursor.enter(&body), definition, Some(&name));
            definition.modes.push(name);
        } else {
            let message = "a mode stands directly in the `tokens` block of the built-in lexer";
            return Err(Box::new(Diagnostic::error(cursor.here(), message)));
        }
        Ok(())
    });
}

/// Takes back the tokens and pieces past those `known` that have been declared alike before. Their entry begins at
/// `start`, with so many tokens of `attributes`.
fn drop_repeats(
    cursor: &mut Cursor<'_>,
    (start, attributes): (usize, usize),
    known: (usize, usize),
    mode: Option<&Name>,
    definition: &mut Definition,
) {
    let (attributes, body): (&[TokenTree], &[TokenTree]) = cursor.passed(start).split_at(attributes);
    let mut shared: String = mode.map_or("default", |mode| &mode.text).to_owned() + " ";
    for attribute in attributes.chunks(2).map(spelling) {
        if !attribute.starts_with("# [doc ") && !attribute.starts_with("# [cfg ") {
            shared += &attribute;
        }
    }
    let added: Vec<TokenDefinition> = definition.tokens.split_off(known.0);
    // Each literal of a run counts by itself.
    let bodies: Vec<String> = body.chunks(if added.len() > 1 { 1 } else { body.len() }).map(spelling).collect();
    let entries = &mut cursor.log.state.entries;
    if definition.pieces.len() > known.1 && !entries.insert(bodies.concat()) {
        definition.pieces.pop();
    }
    for (token, body) in added.into_iter().zip(&bodies) {
        if entries.insert(format!("{shared}{body}")) {
            definition.tokens.push(token);
        }
    }
}

/// What the attributes before a token say.
#[derive(Default)]
struct Marks {
    display_name: Option<String>,
    fallback: Option<Name>,
    after_line_break: Option<Name>,
    push: Option<Name>,
    pop: bool,
    ignore_case: bool,
    is_contextual: bool,
    splits: bool,
    continues_line: bool,
    layout: Option<Name>,
    implied: Vec<Occasion>,
    placeholder: Option<TokenStream>,
    /// The attributes themselves.
    names: Vec<Name>,
}

impl Marks {
    fn read(&mut self, name: &Name, arguments: &mut Cursor<'_>) -> Parsed<()> {
        match name.text.as_str() {
            "name" => self.display_name = Some(arguments.name("the name to show in messages")?.text),
            "fallback" => self.fallback = Some(arguments.name("the token to fall back to")?),
            "after_line_break" => self.after_line_break = Some(arguments.name("the token that it then counts as")?),
            "push" => self.push = Some(arguments.identifier("the name of a mode")?),
            "pop" => self.pop = true,
            "contextual" => self.is_contextual = true,
            "split" => (self.is_contextual, self.splits) = (true, true),
            "implied" if arguments.is_done() => return Err(arguments.expected(OCCASIONS)),
            "implied" => self.implied.extend(arguments.list(occasions).into_iter().flatten()),
            "continues_line" => self.continues_line = true,
            "line_end" | "indent" | "dedent" if self.layout.is_some() => {
                let error = Diagnostic::error(name.place, "a token has only one part in the layout");
                return Err(Box::new(error.with_help("declare a token for each")));
            }
            "line_end" | "indent" | "dedent" => self.layout = Some(name.clone()),
            "placeholder" if arguments.is_done() => {
                let error = Diagnostic::error(name.place, "a token's placeholder needs a function of its span");
                return Err(Box::new(error.with_help("write one such as `#[placeholder(|_| \"\")]`")));
            }
            "placeholder" => self.placeholder = Some(arguments.expression()?),
            _ => self.ignore_case = true,
        }
        self.names.push(name.clone());
        Ok(())
    }

    /// Reports each of `attributes` that is there.
    fn refuse(&self, attributes: &[&str], cause: &str, help: &str, cursor: &mut Cursor<'_>) {
        for name in self.names.iter().filter(|name| attributes.contains(&name.text.as_str())) {
            cursor.report(Diagnostic::error(name.place, format!("`#[{}]` {cause}", name.text)).with_help(help));
        }
    }

    fn check(&self, token: &TokenDefinition, has_lexer: bool, cursor: &mut Cursor<'_>) {
        const CONTEXTUAL: &[&str] = &["contextual", "split"];
        const LAYOUT: &[&str] = &["line_end", "indent", "dedent"];
        if !has_lexer {
            self.refuse(LAYOUT, "needs the built-in lexer", "make this token in your own lexer", cursor);
        } else if !matches!(token.source, TokenSource::Filter) {
            let help = "write only a name, as in `#[line_end] NEWLINE`, and let a `skip` match the line breaks";
            self.refuse(LAYOUT, "is for a token that the lexer makes itself, with no pattern", help, cursor);
        }
        if token.name.is_some() {
            self.refuse(&["continues_line"], "is for a skip", r#"write one such as `skip r"\\\r?\n"`"#, cursor);
        }
        if !has_lexer {
            let help = "to let a keyword be a name too, write `#[fallback(NAME)]`";
            self.refuse(CONTEXTUAL, "needs the built-in lexer", help, cursor);
            self.refuse(
                &["push", "pop", "ignore_case", "after_line_break"],
                "needs the built-in lexer",
                "do it in your own lexer",
                cursor,
            );
        } else if token.name.is_none() {
            let cause = "cannot stand on a skip, which the parser never sees";
            self.refuse(
                &["contextual", "split", "implied", "after_line_break", "placeholder"],
                cause,
                "remove it, or make this a token",
                cursor,
            );
        } else if matches!(token.source, TokenSource::Filter) {
            self.refuse(CONTEXTUAL, "needs a token with a pattern", "add one such as `= r\"[a-z]+\"`", cursor);
        } else if self.fallback.is_some() {
            let help = "remove `#[fallback]`: where this token cannot come next, the next best match is taken";
            self.refuse(CONTEXTUAL, "cannot be combined with `#[fallback]`", help, cursor);
        }
    }
}

const OCCASIONS: &str = "`line_break`, `end` or a token, as in `#[implied(line_break, \"}\", end)]`";

/// One item of `#[implied]`, which may list several tokens.
fn occasions(cursor: &mut Cursor<'_>) -> Parsed<Vec<Occasion>> {
    let (place, list) = (cursor.here(), group_of(cursor.rest().get(1), Delimiter::Parenthesis).cloned());
    let beside = if cursor.at_word("line_break_before") { Occasion::LineBreakBefore } else { Occasion::LineBreakAfter };
    if let Some(list) = list.filter(|_| cursor.eat_word("line_break_before") || cursor.eat_word("line_break_after")) {
        cursor.position += 1;
        let mut inner = cursor.enter(&list);
        return if inner.is_done() {
            Err(inner.expected("a token"))
        } else {
            Ok(inner.list(|it| it.name("a token").map(beside)))
        };
    }
    Ok(vec![match () {
        () if cursor.eat_word("line_break") => Occasion::LineBreak(place),
        () if cursor.eat_word("end") => Occasion::End,
        () => Occasion::Before(cursor.name(OCCASIONS)?),
    }])
}

/// A piece, a skip, a token, or several literals that share their attributes.
fn entry(cursor: &mut Cursor<'_>, definition: &mut Definition, mode: Option<&Name>) -> Parsed<()> {
    const KNOWN: &[&str] = &[
        "name",
        "fallback",
        "push",
        "pop",
        "ignore_case",
        "contextual",
        "split",
        "implied",
        "after_line_break",
        "placeholder",
        "continues_line",
        "line_end",
        "indent",
        "dedent",
    ];
    let has_lexer = definition.token_type.is_none();
    let mut marks = Marks::default();
    let passed_on = cursor.attributes("this token", KNOWN, &mut |name, arguments| marks.read(name, arguments))?;
    if cursor.at_word("let") && cursor.at_definition(1) {
        marks.refuse(KNOWN, "cannot stand on a piece, which is no token", "put it on a token that uses this", cursor);
        definition.pieces.extend(Some(piece(cursor, has_lexer)?).filter(|_| !passed_on.is_left_out));
        return Ok(());
    }
    let is_string = |token: Option<&TokenTree>| matches!(token, Some(TokenTree::Literal(_)));
    let is_run = has_lexer && is_string(cursor.rest().first()) && is_string(cursor.rest().get(1));
    let mut tokens: Vec<TokenDefinition> = Vec::new();
    while tokens.is_empty() || is_run && is_string(cursor.rest().first()) {
        let start = cursor.position;
        let token = token(cursor, &marks, has_lexer, mode, &mut definition.unreadable)?;
        if is_run && cursor.position > start + 1 {
            let message = "a literal with a pattern, a condition or an action stands alone";
            let error = Diagnostic::error(cursor.since(start), message);
            cursor.report(error.with_help("put a comma before it"));
        }
        tokens.push(TokenDefinition { passed_on: passed_on.clone(), ..token });
    }
    if !passed_on.is_left_out {
        marks.check(&tokens[0], has_lexer, cursor);
        definition.tokens.extend(tokens);
    }
    Ok(())
}

fn piece(cursor: &mut Cursor<'_>, has_lexer: bool) -> Parsed<Piece> {
    cursor.position += 1;
    let name = cursor.identifier("the name of a piece")?;
    if !has_lexer {
        return Err(Box::new(Diagnostic::error(name.place, "only the built-in lexer has pieces of patterns")));
    }
    cursor.expect("=")?;
    Ok(Piece { name, pattern: cursor.name("a regex such as r\"[0-9]+\"")? })
}

/// The token's name stays in `unreadable` if reading fails after it.
fn token(
    cursor: &mut Cursor<'_>,
    marks: &Marks,
    has_lexer: bool,
    mode: Option<&Name>,
    unreadable: &mut Vec<String>,
) -> Parsed<TokenDefinition> {
    let is_skip =
        cursor.at_word("skip") && matches!(cursor.rest().get(1), Some(TokenTree::Literal(_) | TokenTree::Ident(_)));
    let name = cursor.name("a token, such as `NAME = r\"[a-z]+\"`")?;
    let skip_name = (is_skip && cursor.at_definition(0)).then(|| cursor.identifier("a name")).transpose()?;
    cursor.position += usize::from(skip_name.is_some());
    unreadable.push(name.text.clone());
    let ty = if cursor.eat(":") { Some(with_input_lifetime(cursor.ty()?)) } else { None };
    let has_pattern = is_skip || !cursor.at("=>") && cursor.eat("=");
    let source = if !has_lexer && (has_pattern || marks.implied.is_empty() && marks.layout.is_none()) {
        if is_skip || !has_pattern {
            return Err(missing_rust_pattern(name.place, is_skip));
        }
        let (pattern, guard) = cursor.pattern()?;
        TokenSource::Rust { pattern, guard }
    } else if has_lexer && (has_pattern || name.kind != NameKind::Identifier) {
        let binding = cursor.binding();
        let pattern = if has_pattern { text_pattern(cursor)? } else { name.clone() };
        let (mut callback, mut condition) = (None, None);
        loop {
            if callback.is_none() && cursor.eat_word("with") {
                callback = Some(cursor.expression_before("if")?);
            } else if condition.is_none() && cursor.eat_word("if") {
                condition = Some(cursor.expression_before("with")?);
            } else {
                break;
            }
        }
        let Marks { ignore_case, pop, is_contextual, splits, continues_line, .. } = *marks;
        let (mode, push) = (mode.cloned(), marks.push.clone());
        TokenSource::Text(TextPattern {
            pattern,
            binding,
            mode,
            ignore_case,
            push,
            pop,
            callback,
            is_contextual,
            splits,
            continues_line,
            condition,
        })
    } else {
        TokenSource::Filter
    };
    let action = if !is_skip && cursor.eat("=>") { Some(cursor.expression()?) } else { None };
    unreadable.pop();
    Ok(TokenDefinition {
        passed_on: PassedOn::default(),
        name: (!is_skip).then_some(name),
        skip_name,
        ty,
        source,
        action,
        display_name: marks.display_name.clone(),
        fallback: marks.fallback.clone(),
        after_line_break: marks.after_line_break.clone(),
        implied: marks.implied.clone(),
        layout: marks.layout.clone(),
        placeholder: marks.placeholder.clone(),
    })
}

fn text_pattern(cursor: &mut Cursor<'_>) -> Parsed<Name> {
    const WHAT: &str = "a literal such as \"+\" or a regex such as r\"[a-z]+\"";
    if matches!(cursor.rest().first(), Some(TokenTree::Ident(_))) {
        let help = "to match tokens of your own type, name it: `tokens: Token { ... }`";
        return Err(Box::new(cursor.expected(WHAT).with_help(help)));
    }
    cursor.name(WHAT)
}

fn missing_rust_pattern(place: Place, is_skip: bool) -> Box<Diagnostic> {
    Box::new(if is_skip {
        Diagnostic::error(place, "only the built-in lexer can skip text").with_help("skip it in your own lexer")
    } else {
        Diagnostic::error(place, "this token needs a pattern").with_help("add one such as `= Token::Plus`")
    })
}
