//! The tokens and rules that each feature adds to a language.

use fastrand::Rng;

use super::{Language, pick, pick_some};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    Contextual,
    Implied,
    AfterLineBreak,
    Fallback,
    Callbacks,
    Modes,
    Conditions,
    /// Alternatives with `#[split]`, of which one reading wins.
    Splits,
    SplitTokens,
    /// Splits of which two readings can be left.
    Ties,
    ErrorAlternatives,
    Placeholders,
    FailingActions,
    Spans,
}

impl Feature {
    pub const ALL: [Self; 14] = [
        Self::Contextual,
        Self::Implied,
        Self::AfterLineBreak,
        Self::Fallback,
        Self::Callbacks,
        Self::Modes,
        Self::Conditions,
        Self::Splits,
        Self::SplitTokens,
        Self::Ties,
        Self::ErrorAlternatives,
        Self::Placeholders,
        Self::FailingActions,
        Self::Spans,
    ];

    /// These need an LR table.
    pub fn is_a_split(self) -> bool {
        matches!(self, Self::Splits | Self::SplitTokens | Self::Ties)
    }
}

impl Language {
    pub(super) fn add_feature(&mut self, feature: Feature, rng: &mut Rng) {
        match feature {
            Feature::Contextual => {
                self.declare(&[r#"#[contextual] "from" ">>""#, r#"#[contextual] REGEX = r"/[a-z ]+/""#]);
                self.add("statement", r#""use" ID "from" generic ";""#);
                self.add("generic", r#"ID | ID "<" generic ">""#);
                self.add("atom", "REGEX");
            }
            Feature::Implied => {
                let conditions = pick_some(rng, &["line_break", "line_break", r#""}""#, "end"]);
                let conditions = std::collections::BTreeSet::from_iter(conditions);
                self.declare(&[&format!(r#"#[implied({})] ";""#, Vec::from_iter(conditions).join(", "))]);
            }
            Feature::AfterLineBreak => {
                self.declare(&[r#"#[after_line_break(OPEN)] "[""#, "OPEN"]);
                self.add("atom", r#"atom "[" expr "]" | OPEN expr "]""#);
            }
            Feature::Fallback => {
                self.declare(&[r#"#[fallback(ID)] "by""#]);
                self.add("statement", r#""sort" ID "by" expr ";""#);
            }
            Feature::Callbacks => {
                self.declare(&[r#"RAW = r"'+" with crate::notes::raw_string"#]);
                self.add("atom", "RAW");
            }
            Feature::Modes => {
                self.declare(&[
                    r#"#[push(default)] "{""#,
                    r#"#[pop] "}""#,
                    r#"#[push(string)] QUOTE = "\"""#,
                    r#"#[push(comment)] skip "(*""#,
                    r##"mode string { TEXT = r#"[^"$]+"#, #[push(default)] "${", #[pop] UNQUOTE = "\"" }"##,
                    r#"mode comment { #[push(comment)] skip "(*", #[pop] skip "*)", skip r"[^(*]+|." }"#,
                ]);
                self.add("atom", "QUOTE piece* UNQUOTE");
                self.add("piece", r#"TEXT | "${" expr "}""#);
            }
            Feature::Conditions => {
                self.declare(&[r#"TYPE = name:r"[A-Z]" if notes.is_type(name)"#, r#"CAPITAL = r"[A-Z]""#]);
                self.add("statement", r#"typedef | TYPE ID ";""#);
                self.add("typedef", pick(rng, &[r#""type" CAPITAL ";""#, r#""type" CAPITAL"#]));
                self.add("atom", "CAPITAL");
            }
            Feature::Splits => {
                self.rule("name").attributes.push("#[split]");
                self.add("prefixed", r#""(" sep1<parameter,","> ")" "=>" pass"#);
                self.add("parameter", "ID");
                self.add("atom", r#"#[priority(1)] ID "<" parameter ">" "(" expr ")""#);
                self.add("atom", r#""(" expr "," expr ")""#);
            }
            Feature::SplitTokens => {
                self.declare(&[r#"#[split] "go""#]);
                self.add("statement", r#""go" expr ";" | "go" "+" ID "done""#);
            }
            Feature::Ties => {
                self.add("statement", r#""tie" chain ";""#);
                self.add("chain", r#"#[split] chain "-" chain | atom"#);
            }
            Feature::ErrorAlternatives => {
                let places = [("atom", r#""(" broken ")""#), ("statement", r#""{" "!" broken "}""#)];
                self.add("statement", pick(rng, &[r#"error ";""#, r#"broken ";""#]));
                for (rule, alternative) in pick_some(rng, &places) {
                    self.add(rule, alternative);
                }
                self.add("broken", "error");
            }
            Feature::Placeholders => {
                for rule in pick_some(rng, &["expr", "atom", "statement"]) {
                    self.rule(rule).attributes.push("#[placeholder(Value::missing)]");
                }
            }
            // These change how the rules are written out.
            Feature::FailingActions | Feature::Spans => {}
        }
    }
}
