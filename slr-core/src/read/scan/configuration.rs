//! `#[cfg]`. A macro cannot ask which options are on, so a grammar is read for given answers, which stand before its
//! header as `@on(unix) @off(feature = "x")`. An option without an answer is taken to be off, and is noted. Whoever
//! needs a parser then answers it in both ways, and lets the compiler choose.

use proc_macro2::{Delimiter, Ident, Span, TokenStream};
use quote::quote;

use super::cursor::{Cursor, Parsed, group_of};

/// What a `cfg` predicate is made of: `name` or `name = "value"`.
#[derive(Clone)]
pub struct CfgOption {
    /// As the user wrote it.
    pub tokens: TokenStream,
    /// The same for all spellings of one option.
    pub text: String,
}

impl CfgOption {
    pub fn new(name: &str, value: Option<&str>, tokens: TokenStream) -> Self {
        Self { tokens, text: value.map_or_else(|| name.to_owned(), |value| format!("{name} = {value:?}")) }
    }

    /// `grammar`, with this option answered.
    pub fn answered(&self, is_on: bool, grammar: &TokenStream) -> TokenStream {
        let (answer, option) = (Ident::new(if is_on { "on" } else { "off" }, Span::call_site()), &self.tokens);
        quote!(@#answer(#option) #grammar)
    }
}

#[derive(Clone, Default)]
pub struct Configuration {
    pub answers: Vec<(String, bool)>,
    /// The options that were met without an answer, each once.
    pub open: Vec<CfgOption>,
}

impl Cursor<'_> {
    /// Reads the answers before the header.
    pub fn answers(&mut self) -> Parsed<()> {
        while self.eat("@") {
            let is_on = self.eat_word("on");
            let group = (is_on || self.eat_word("off")).then(|| self.eat_group(Delimiter::Parenthesis)).flatten();
            let group = group.ok_or_else(|| self.expected("a header such as `pub grammar Name;`"))?;
            let option = self.enter(&group).option()?;
            self.log.state.configuration.answers.push((option.text, is_on));
        }
        Ok(())
    }

    /// Whether the predicate that comes next holds.
    pub fn predicate(&mut self) -> Parsed<bool> {
        self.open_fragment();
        let Some(operands) = group_of(self.rest().get(1), Delimiter::Parenthesis).cloned() else {
            return match () {
                () if self.eat_word("true") => Ok(true),
                () if self.eat_word("false") => Ok(false),
                () => self.option().map(|option| self.log.state.configuration.is_on(option)),
            };
        };
        let Some(operator) = ["all", "any", "not"].into_iter().find(|word| self.at_word(word)) else {
            return Err(self.expected("`all`, `any`, `not` or an option"));
        };
        let values = self.enter(&operands).list(Cursor::predicate);
        if operator == "not" && values.len() != 1 {
            return Err(self.expected("one predicate after `not`"));
        }
        self.position += 2;
        Ok(match operator {
            "all" => !values.contains(&false),
            "any" => values.contains(&true),
            _ => !values[0],
        })
    }

    fn option(&mut self) -> Parsed<CfgOption> {
        let start = self.position;
        let name = self.identifier("an option, such as `unix` or `feature = \"name\"`")?;
        let value = if self.eat("=") { Some(self.name("a string")?.text) } else { None };
        let len = self.position - start;
        self.position = start;
        Ok(CfgOption::new(&name.text, value.as_deref(), self.take(len)))
    }
}

impl Configuration {
    fn is_on(&mut self, option: CfgOption) -> bool {
        if let Some(&(_, is_on)) = self.answers.iter().rfind(|(text, _)| *text == option.text) {
            return is_on;
        } else if self.open.iter().all(|known| known.text != option.text) {
            self.open.push(option);
        }
        false
    }
}
