//! Contextual and implied tokens on random grammars and token sets, under every table. The oracle takes its matches
//! from the regex crate, and what can come next from Earley's recogniser.

use regex::Regex;
use slr_core::diagnostic::Place;
use slr_core::grammar::{Grammar, TerminalId};
use slr_core::lexer::{LexerSpec, Pattern, build};
use slr_core::lower::resolve::terminals::Implied;
use slr_core::pack::terminals::of_grammar;
use slr_core::pack::{self, PackingLevel};
use slr_core::testing::{Earley, Random, random_input, show};
use slr_runtime::__private::engine::{
    self, Entry, ErrorDetails, FastScanner, Lexeme, Loops, ParserContext, Scanner, TextSource,
};

use super::input::Input;
use super::load;
use super::recovery::{ParseStep, Recording, record};
use super::tests::for_random_tables;

/// Each regex, with a text that it matches.
const REGEXES: [(&str, &str); 9] = [
    ("a", "a"),
    ("b", "b"),
    (">", ">"),
    (">>", ">>"),
    ("ab", "ab"),
    ("[ab]+", "ba"),
    ("a>?", "a>"),
    (">[^>]*>", ">a b>"),
    ("b+>", "bb>"),
];

struct Oracle<'a> {
    grammar: &'a Grammar,
    /// Best first, each anchored at both ends.
    patterns: Vec<(Regex, TerminalId, bool)>,
    implied: Option<(TerminalId, Implied)>,
}

type Failure = (usize, Vec<TerminalId>);

impl Oracle<'_> {
    /// The terminals taken with their ends; and unless the text is accepted, where it fails and what could come there.
    fn read(&self, text: &str) -> (Vec<(TerminalId, usize)>, Option<Failure>) {
        let (mut taken, mut end, mut was_implied) = (Vec::new(), 0, false);
        loop {
            let expected = Earley::new(self.grammar, &taken.iter().map(|&(it, _)| it).collect::<Vec<_>>()).expected();
            let start = text.len() - text[end..].trim_start().len();
            let candidates =
                (start + 1..=text.len()).rev().flat_map(|end| self.patterns.iter().map(move |it| (it, end)));
            let mut matches = candidates.filter(|&(pattern, end)| pattern.0.is_match(&text[start..end]));
            let best =
                matches.clone().find(|(pattern, _)| !pattern.2 || expected.contains(&pattern.1)).or(matches.next());
            let next = best
                .map(|(pattern, end)| (pattern.1, end))
                .or((start == text.len()).then_some((TerminalId::END, start)));
            let is_implied = |(terminal, implied): &&(TerminalId, Implied)| {
                let is_listed = next.is_some_and(|next| implied.before.contains(&next.0));
                expected.contains(terminal)
                    && (is_listed || implied.after_line_break && text[end..start].contains('\n'))
            };
            match next.filter(|next| expected.contains(&next.0)) {
                Some((TerminalId::END, _)) => return (taken, None),
                Some(token) => (end, was_implied, ()) = (token.1, false, taken.push(token)),
                None => match self.implied.as_ref().filter(is_implied).filter(|_| !was_implied) {
                    Some(&(terminal, _)) => (was_implied, ()) = (true, taken.push((terminal, end))),
                    None => return (taken, Some((start, expected))),
                },
            }
        }
    }
}

fn shifts(recording: &Recording) -> Vec<(TerminalId, usize)> {
    let shift = |step: &ParseStep| match *step {
        ParseStep::Shift(Lexeme { terminal, span }) => Some((TerminalId(terminal.0), span.end)),
        ParseStep::Reduce(_) => None,
    };
    recording.steps.iter().filter_map(shift).collect()
}

fn fast_token(scanner: &mut Scanner<'_>, context: &mut dyn ParserContext) -> Lexeme {
    let lexicon = scanner.lexicon;
    let mut fast = FastScanner::new(scanner);
    let lexeme = fast.next_token(lexicon, &Loops::of(lexicon), &mut |question| context.answer(question));
    fast.finish();
    lexeme
}

#[test]
fn every_table_reads_the_tokens_that_the_oracle_does() {
    let regexes = REGEXES.map(|(regex, _)| Regex::new(&format!("^(?:{regex})$")).unwrap());
    let (mut accepted, mut refused, mut supplied) = (0, 0, 0);
    for_random_tables(false, |grammar, table, random: &mut Random| {
        let mut chosen: Vec<_> =
            grammar.terminals.ids().skip(1).map(|id| (random.below(REGEXES.len()), id, random.below(2) == 0)).collect();
        let samples: Vec<_> = chosen.iter().map(|it| REGEXES[it.0].1).collect();
        chosen.sort_by_key(|it| !it.2);
        let pattern = |&(regex, id, is_contextual): &(usize, TerminalId, bool)| Pattern {
            is_contextual,
            ..Pattern::regex(REGEXES[regex].0, Some(id), Place::default())
        };
        let patterns = chosen.iter().map(pattern).chain([Pattern::regex(r"[ \n]+", None, Place::default())]).collect();
        let spec = LexerSpec { patterns, modes: 1, pieces: Vec::new(), layout: None };
        let Some(dfa) = build(&spec, &mut Vec::new()).filter(|_| !chosen.is_empty()) else { return };
        let lexicon = load::lexicon(&pack::lexicon::pack(&dfa, &spec, grammar.terminals.len(), &[]), &spec);

        let before = vec![TerminalId(random.below(grammar.terminals.len()) as u32)];
        let implied = (random.below(2) == 0)
            .then_some((chosen[0].1, Implied { after_line_break: random.below(3) > 0, before, ..Implied::default() }));
        let load = |liberty| {
            let mut terminals = of_grammar(grammar);
            if let Some((terminal, implied)) = &implied {
                terminals[terminal.0 as usize].implied = Some(implied.clone());
            }
            let tables = load::tables(&pack::pack(grammar, table, liberty), grammar, terminals, Some(&spec));
            (tables, Entry::new(tables, 0, 1_000))
        };
        let (compact, fast) = (load(PackingLevel::Compact), load(PackingLevel::Merged(&|_| true)));
        let oracle = Oracle {
            grammar,
            patterns: chosen.iter().map(|it| (regexes[it.0].clone(), it.1, it.2)).collect(),
            implied,
        };
        for _ in 0..3 {
            let sentence = random_input(grammar, random);
            let spell = |&id: &TerminalId| match &oracle.implied {
                Some((implied, _)) if *implied == id && random.below(2) == 0 => String::from("\n"),
                _ => format!("{}{}", samples[id.0 as usize - 1], random.pick(&["", " ", " ", "\n"])),
            };
            let text: String = sentence.iter().take(10).map(spell).collect();
            let (tokens, refusal) = oracle.read(&text);
            let context = format!("{text:?} {chosen:?} {:?} {}", grammar.table, show(grammar));
            let name = |id: &TerminalId| compact.0.terminals[id.0 as usize].name;
            let sorted = |mut names: Vec<&'static str>| (names.sort_unstable(), names).1;
            let truth = refusal.map(|(start, expected)| (start, sorted(expected.iter().map(name).collect())));
            let place = |error: &ErrorDetails| (error.span.start, sorted(error.expected.clone()));

            let mut recording = Recording::default();
            let error = engine::first_error(
                &engine::Engine::new(fast.0),
                fast.1,
                &mut TextSource::with(&mut Scanner::new(lexicon, &text), fast_token),
                &mut recording,
            );
            assert_eq!((shifts(&recording), error.as_ref().map(place)), (tokens.clone(), truth.clone()), "{context}");
            let recovered = record(compact.0, compact.1, Input::Text(&text, lexicon));
            assert_eq!(recovered.errors.is_empty(), truth.is_none(), "{context}");
            assert!(truth.is_some() || shifts(&recovered) == tokens, "{context}");
            *(if truth.is_none() { &mut accepted } else { &mut refused }) += 1;
            supplied += tokens.windows(2).filter(|pair| pair[0].1 == pair[1].1).count();
        }
    });
    assert!(accepted > 200 && refused > 200 && supplied > 30, "{accepted} {refused} {supplied}");
}
