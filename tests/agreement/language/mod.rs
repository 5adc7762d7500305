//! Random languages. The build script compiles them, and the test draws them again from their seeds to make inputs.

mod base;
mod features;
mod source;

use fastrand::Rng;

pub use features::Feature;

/// For each language in turn: its two tables, and the chance in percent of each kind of split and of each other feature.
/// In the first three each feature meets each table, whatever the seed. Sparse ones matter too, since a feature that is
/// absent selects other code.
const RECIPES: [([&str; 2], u32, u32); 10] = [
    (["lalr", "ll1"], 0, 100),
    (["slr", "lr1"], 100, 100),
    (["lalr", "lr1"], 100, 25),
    (["slr", "ll1"], 0, 10),
    (["lr1", "ll1"], 0, 50),
    (["lalr", "slr"], 40, 50),
    (["lalr", "ll1"], 0, 35),
    (["slr", "lr1"], 0, 25),
    (["lr1", "lalr"], 60, 70),
    (["slr", "ll1"], 0, 70),
];

pub struct Language {
    pub tables: [&'static str; 2],
    pub features: Vec<Feature>,
    /// The first is the start.
    pub rules: Vec<Rule>,
    /// The entries of the `tokens` block.
    tokens: Vec<String>,
    /// The levels of the `precedence` block.
    levels: Vec<String>,
}

pub struct Rule {
    pub name: String,
    pub alternatives: Vec<Alternative>,
    attributes: Vec<&'static str>,
}

pub struct Alternative {
    /// In the grammar's own spelling, such as `ID`, `"("`, `expr?` or `sep<expr,",">`.
    pub symbols: Vec<String>,
    attributes: Vec<String>,
}

impl Language {
    /// `number` decides the tables and how many features are likely, and `seed` all the rest.
    pub fn random(number: usize, seed: u64) -> Self {
        let (rng, (tables, of_splits, of_others)) = (&mut Rng::with_seed(seed), RECIPES[number % RECIPES.len()]);
        let is_drawn = |feature: &Feature| rng.u32(..100) < if feature.is_a_split() { of_splits } else { of_others };
        let features = Feature::ALL.into_iter().filter(is_drawn).collect();
        let mut language = Self { tables, features, rules: Vec::new(), tokens: Vec::new(), levels: Vec::new() };
        language.add_base(rng);
        for feature in language.features.clone() {
            language.add_feature(feature, rng);
        }
        language.add_random_statements(rng);
        language
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.features.contains(&feature)
    }

    /// The rule of that name, which is made if there is none.
    fn rule(&mut self, name: &str) -> &mut Rule {
        let index = self.rules.iter().position(|rule| rule.name == name).unwrap_or_else(|| {
            self.rules.push(Rule { name: name.to_owned(), alternatives: Vec::new(), attributes: Vec::new() });
            self.rules.len() - 1
        });
        &mut self.rules[index]
    }

    /// Adds alternatives to a rule. Spaces part their attributes and symbols, and ` | ` parts one from the next.
    fn add(&mut self, rule: &str, alternatives: &str) {
        for alternative in alternatives.split(" | ") {
            let words = alternative.split_whitespace().map(str::to_owned);
            let (attributes, symbols) = words.partition(|word| word.starts_with("#["));
            self.rule(rule).alternatives.push(Alternative { symbols, attributes });
        }
    }

    fn declare(&mut self, tokens: &[&str]) {
        self.tokens.extend(tokens.iter().map(|&token| token.to_owned()));
    }
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.u32(..choices.len() as u32) as usize]
}

/// Each of `choices` by the toss of a coin, and at least one.
fn pick_some<T: Copy>(rng: &mut Rng, choices: &[T]) -> Vec<T> {
    let some: Vec<T> = choices.iter().copied().filter(|_| rng.bool()).collect();
    if some.is_empty() { vec![pick(rng, choices)] } else { some }
}
