//! Random sentences of a language, and damaged copies of them.

use fastrand::Rng;

use crate::language::{Alternative, Feature, Language, Rule, pick};

pub struct Input {
    pub text: String,
    pub max_depth: Option<usize>,
}

const MAX_DRAWS: usize = 100;

/// What damage may add, beside the sentence's own words.
const STRAYS: [&str; 14] = ["?", "é", ";", "(", ")", "{", "}", "\"", "'", "(*", "\n", "wehn", "a", "300"];

/// Half of the inputs are damaged, a third end in a line break, and a quarter have a small limit on depth.
pub fn random(language: &Language, rng: &mut Rng) -> Input {
    // Most draws are dull, so the sentence is drawn again until it has an alternative that was picked beforehand.
    let all: Vec<&Alternative> = language.rules.iter().flat_map(|rule| &rule.alternatives).collect();
    let (wanted, mut words) = (pick(rng, &all), Vec::new());
    for _ in 0..MAX_DRAWS {
        let fuel = pick(rng, &[4, 6, 10, 25]);
        let mut sentence = Sentence { language, rng, fuel, words: Vec::new(), used: Vec::new() };
        sentence.derive("program");
        words = sentence.words;
        if sentence.used.iter().any(|&symbols| std::ptr::eq(symbols, &wanted.symbols[..])) {
            break;
        }
    }
    for _ in 0..pick(rng, &[0, 0, 0, 0, 1, 1, 2, 4]) {
        damage(&mut words, rng);
    }
    let text = join(language, &words, rng) + pick(rng, &["", "", "", " ", "\n", " \r\n\n"]);
    Input { text, max_depth: (rng.u32(..4) == 0).then(|| rng.u32(..14) as usize) }
}

struct Sentence<'a, 'r> {
    language: &'a Language,
    rng: &'r mut Rng,
    /// How many more choices are free. After that each one leads to the end.
    fuel: u32,
    words: Vec<&'a str>,
    /// The symbols of each alternative that was chosen.
    used: Vec<&'a [String]>,
}

impl<'a> Sentence<'a, '_> {
    fn derive(&mut self, symbol: &'a str) {
        if let Some(literal) = symbol.strip_prefix('"') {
            self.words.push(&literal[..literal.len() - 1]);
        } else if let Some(Repetition { item, least, most, separator }) = Repetition::of(symbol) {
            for index in 0..if self.fuel == 0 { least } else { self.rng.u32(least..=most) } {
                self.words.extend(separator.filter(|_| index > 0));
                self.derive(item);
            }
        } else if let Some(rule) = self.language.rules.iter().find(|rule| rule.name == symbol) {
            let symbols = self.choose(rule);
            self.used.push(symbols);
            symbols.iter().for_each(|symbol| self.derive(symbol));
        } else {
            self.words.push(pick(self.rng, samples(symbol)));
        }
    }

    fn choose(&mut self, rule: &'a Rule) -> &'a [String] {
        let mut all: Vec<&[String]> = rule.alternatives.iter().map(|alternative| &alternative.symbols[..]).collect();
        // Expressions would take all the fuel, and leave none for statements.
        let is_free = self.fuel > 0 && (!["expr", "pass", "atom"].contains(&&*rule.name) || self.rng.bool());
        if is_free {
            self.fuel -= 1;
        } else {
            let shortest = all.iter().map(|symbols| symbols.len()).min();
            // `prefixed` is one symbol, but leads back to where it came from.
            all.retain(|symbols| Some(symbols.len()) == shortest && *symbols != ["prefixed"]);
        }
        pick(self.rng, &all)
    }
}

struct Repetition<'a> {
    item: &'a str,
    least: u32,
    most: u32,
    separator: Option<&'static str>,
}

impl<'a> Repetition<'a> {
    fn of(symbol: &'a str) -> Option<Self> {
        if let Some((form, arguments)) = symbol.split_once('<') {
            let item = arguments.split_once(',')?.0;
            return Some(Self { item, least: u32::from(form == "sep1"), most: 3, separator: Some(",") });
        }
        let item = symbol.strip_suffix(['?', '*', '+'])?;
        let (least, most) = (u32::from(symbol.ends_with('+')), if symbol.ends_with('?') { 1 } else { 4 });
        Some(Self { item, least, most, separator: None })
    }
}

/// Texts for a token. Some are soft keywords, and some make an action fail.
fn samples(token: &str) -> &'static [&'static str] {
    match token {
        "ID" => &["a", "b", "c", "f", "x", "y", "ab", "abc", "a", "b", "c", "from", "by", "go", "bad", "worse"],
        "NUM" => &["0", "1", "2", "3", "7", "12", "42", "255", "256"],
        "REGEX" => &["/a/", "/a b/"],
        "RAW" => &["'a'", "''a ' b''"],
        "TEXT" => &["hi", "é ; }"],
        "QUOTE" | "UNQUOTE" => &["\""],
        "OPEN" => &["\n["],
        "TYPE" => &["T", "T", "A"],
        "CAPITAL" => &["A", "B"],
        "error" => &["?", "= =", "a b", ""],
        _ => panic!("there is no sample of {token}"),
    }
}

fn damage(words: &mut Vec<&str>, rng: &mut Rng) {
    let stray = if words.is_empty() || rng.bool() { pick(rng, &STRAYS) } else { pick(rng, words) };
    let at = rng.u32(..=words.len() as u32) as usize;
    match rng.u32(..5) {
        0 | 1 if at < words.len() => drop(words.remove(at)),
        2 if at < words.len() => words[at] = stray,
        3 => words.truncate(at),
        _ => words.insert(at, stray),
    }
}

fn join(language: &Language, words: &[&str], rng: &mut Rng) -> String {
    let gaps = pick(rng, &[&[" "][..], &["", " "], &["", " ", " ", " ", "\n", "\n  "]]);
    let (mut text, semicolons) = (String::new(), pick(rng, &[&[";"][..], &[";", "\n"], &[";", "\n", "\n", ""]]));
    for &word in words {
        let gap = pick(rng, gaps);
        let would_merge = text.ends_with(char::is_alphanumeric) && word.starts_with(char::is_alphanumeric);
        text += if gap.is_empty() && would_merge { " " } else { gap };
        if language.has(Feature::Modes) && rng.u32(..30) == 0 {
            text += "(* a (* b *)\n*)";
        }
        let may_be_implied = word == ";" && language.has(Feature::Implied);
        text += if may_be_implied { pick(rng, semicolons) } else { word };
    }
    text
}
