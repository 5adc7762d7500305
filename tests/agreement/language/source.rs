//! Writes a language as a `.slr` file. Its actions call `Notes`, which the test defines.

use super::{Alternative, Feature, Language, Rule};

impl Language {
    pub fn source(&self, table: &str) -> String {
        let mut lines = vec![
            format!("// {:?}", self.features),
            format!("#[table({table})]"),
            String::from("#[allow(deprecated, unused)]"),
            String::from("pub grammar Random<'a>(notes: &'a Notes);"),
            String::from("tokens {"),
        ];
        let number = if self.has(Feature::FailingActions) {
            r#"NUM: u8 = digits:r"[0-9]+" => digits.parse()?"#
        } else {
            r#"NUM = r"[0-9]+""#
        };
        let placeholder = if self.has(Feature::Placeholders) { r#"#[placeholder(|_| "missing")] "# } else { "" };
        lines.push(format!(r#"    {number}, {placeholder}ID = r"[a-z]+","#));
        lines.extend(
            self.tokens.iter().map(|token| format!("    {token}{}", if token.ends_with('}') { "" } else { "," })),
        );
        lines.push(String::from("}"));
        if !self.levels.is_empty() {
            lines.push(format!("precedence {{ {} }}", self.levels.join(", ")));
        }
        for rule in &self.rules {
            let visibility = if rule.name == "program" { "pub " } else { "" };
            lines.extend(rule.attributes.iter().map(|&attribute| attribute.to_owned()));
            lines.push(format!("{visibility}{}: Value {{", rule.name));
            lines.extend(rule.alternatives.iter().map(|it| format!("    {},", self.alternative(rule, it))));
            lines.push(String::from("}"));
        }
        lines.join("\n") + "\n"
    }

    fn alternative(&self, rule: &Rule, Alternative { symbols, attributes }: &Alternative) -> String {
        // This rule has no actions, so that the tables for speed can pass over its reductions.
        if rule.name == "pass" {
            return symbols.join(" ");
        }
        let mut symbols = symbols.clone();
        if self.has(Feature::Spans) {
            symbols.push(String::from("@"));
        }
        let bound = symbols.iter().enumerate().map(|(index, symbol)| format!("x{index}:{symbol}"));
        let words: Vec<String> = attributes.iter().cloned().chain(bound).collect();
        let parts: Vec<String> = (0..symbols.len()).map(|index| format!("&x{index}")).collect();
        let node = format!("notes.node({:?}, &[{}])", rule.name, parts.join(", "));
        let action = match rule.name.as_str() {
            "typedef" => format!("{{ notes.add_type(x1); {node} }}"),
            "name" | "statement" if self.has(Feature::FailingActions) => format!("{node}.checked()?"),
            _ => node,
        };
        format!("{} => {action}", words.join(" "))
    }
}
