//! What every language has: statements and expressions in one of several styles, and rules of a random shape.

use fastrand::Rng;

use super::{Feature, Language, pick};

impl Language {
    pub(super) fn add_base(&mut self, rng: &mut Rng) {
        self.declare(&[pick(rng, &[r#"skip r"\s+""#, r#"skip r"[ \r\n]""#, r#"skip r"[ \r\n]+|--.*""#])]);
        let programs = [
            "statement*",
            "statement+",
            "program statement | ",
            "statement program | statement",
            r#"statement* "end" expr?"#,
            r#""begin" statement* "end""#,
        ];
        self.add("program", pick(rng, &programs));
        self.add("statement", r#"expr ";" | "{" statement* "}""#);

        let mut operators = vec![r#""+""#];
        if self.has(Feature::Contextual) {
            operators.extend([r#"">>""#, r#""/""#]);
        }
        if self.has(Feature::Splits) {
            operators.extend([r#""<""#, r#"">""#]);
        }
        let style = pick(rng, &["expr OP expr", "expr OP pass", "pass OP expr"]);
        for operator in operators {
            self.add("expr", &style.replace("OP", operator));
            if style == "expr OP expr" {
                let name = if self.levels.len().is_multiple_of(2) { r#"#[name = "operator"] "# } else { "" };
                self.levels.push(format!("{name}{} {operator}", pick(rng, &["left", "right", "nonassoc"])));
            }
        }
        self.add("expr", "pass");
        self.add("pass", "atom | prefixed");
        self.add("prefixed", r#""!" pass"#);
        self.add("atom", r#"name | NUM | "(" expr ")""#);
        self.add("name", "ID");
        if rng.bool() {
            self.rule("expr").attributes.push(r#"#[name = "expression"]"#);
        }
    }

    /// Adds statements that each begin with a keyword of their own, over rules of a random shape.
    pub(super) fn add_random_statements(&mut self, rng: &mut Rng) {
        // A part uses only those before it, so that each derives some text.
        let mut items = vec!["expr", "atom", "ID", "NUM", "statement"];
        for (keyword, part, leaders) in [("when", "first", ["@", "%"]), ("loop", "second", ["&", "~"])] {
            for leader in &leaders[..pick(rng, &[1, 2])] {
                let tail = pick(rng, &["", "", part]);
                let tail = if tail.is_empty() { String::new() } else { format!("{tail}?") };
                self.add(part, &format!(r#""{leader}" {} {tail}"#, phrase(rng, &items)));
            }
            if rng.u32(..3) == 0 {
                self.add(part, "");
            }
            let end = pick(rng, &[r#"";""#, r#"";""#, r#""done""#]);
            self.add("statement", &format!(r#""{keyword}" {part} "=" {} {end}"#, phrase(rng, &items)));
            items.push(part);
        }
    }
}

/// Up to two of `items`, each perhaps repeated, and closed by a token so that conflicts are rare.
fn phrase(rng: &mut Rng, items: &[&str]) -> String {
    let forms = ["X", "X", "X?", "X*", "X+", r#"sep<X,",">"#, r#"sep1<X,",">"#, r#"sep_trailing<X,",">"#];
    let symbols = (0..rng.u32(..3)).map(|_| {
        let item = pick(rng, items);
        // Two of these in a row could be read in more than one way.
        let can_repeat = matches!(item, "ID" | "NUM" | "statement");
        let form = pick(rng, &forms);
        let form = if can_repeat || !form.ends_with(['*', '+']) && item != "first" { form } else { "X" };
        format!("{} {}", form.replace('X', item), pick(rng, &[r#"".""#, r#""then""#]))
    });
    symbols.collect::<Vec<String>>().join(" ")
}
