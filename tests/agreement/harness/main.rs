//! Every way of calling a parser must agree, on random grammars that mix the features. `README.md` has the settings.

mod case;
mod command;
mod compare;
mod coverage;
mod inputs;
mod known;
#[allow(dead_code, reason = "only the build script writes a language out")]
#[path = "../language/mod.rs"]
mod language;
mod notes;
mod outcome;
mod parsers;

use std::collections::BTreeMap;
use std::env;
use std::fs::File;
use std::io::{BufWriter, Write};

use case::Case;
use compare::{Comparisons, Difference};
use coverage::Coverage;
use known::KNOWN;
use language::Language;
use parsers::{IS_DEFAULT_DRAW, LANGUAGES};

const DEFAULT_INPUTS: usize = 120;
/// The command builds its tables anew for each input, so it gets only one in this many.
const COMMAND_SHARE: usize = 8;

#[test]
fn every_way_of_calling_agrees() {
    let inputs = env::var("AGREEMENT_INPUTS").map_or(DEFAULT_INPUTS, |count| count.parse().unwrap());
    let mut dump = env::var_os("AGREEMENT_DUMP").map(|path| BufWriter::new(File::create(path).unwrap()));
    let (mut findings, mut coverage) = (Findings::default(), Coverage::default());
    for &(number, seed, parsers) in LANGUAGES {
        let (language, rng) = (Language::random(number, seed), &mut fastrand::Rng::with_seed(seed));
        // The command has no `max_depth`.
        let mut unlimited = 0;
        for _ in 0..inputs {
            let input = inputs::random(&language, rng);
            unlimited += usize::from(input.max_depth.is_none());
            let with_command = input.max_depth.is_none() && unlimited % COMMAND_SHARE == 0;
            let cases = [0, 1].map(|it| Case::run(&language, (language.tables[it], parsers[it]), &input, with_command));
            for (case, parser) in cases.iter().zip(parsers) {
                let comparisons = Comparisons::within(case);
                coverage.add(case, &comparisons);
                findings.add(parser.path(), case, comparisons);
                dump.iter_mut().for_each(|file| write_case(file, number, case).unwrap());
            }
            findings.add(parsers[1].path(), &cases[1], Comparisons::between(&cases[0], &cases[1]));
        }
    }
    dump.iter_mut().for_each(|file| file.flush().unwrap());

    println!("Known faults that showed: {:#?}", findings.known);
    let report = findings.report();
    assert!(report.is_empty(), "the ways of calling disagree:\n\n{report}");
    // Another draw may miss a rare case by chance.
    if IS_DEFAULT_DRAW && inputs == DEFAULT_INPUTS {
        assert_eq!(coverage.gaps(), [""; 0], "these were never seen");
    }
}

fn write_case(file: &mut impl Write, language: usize, case: &Case<'_>) -> std::io::Result<()> {
    writeln!(file, "language {language}, {case}")?;
    case.outcomes.iter().try_for_each(|(way, outcome)| write!(file, "  {way:?}\n{outcome}"))
}

#[derive(Default)]
struct Findings {
    /// How often each known fault showed.
    known: BTreeMap<&'static str, usize>,
    /// For each sort of disagreement, its examples, with the lengths of their inputs.
    new: BTreeMap<String, Vec<(usize, String)>>,
}

impl Findings {
    fn add(&mut self, grammar: &str, case: &Case<'_>, comparisons: Comparisons) {
        for difference in comparisons.differences {
            if let Some(known) = KNOWN.iter().find(|known| (known.explains)(case, &difference)) {
                *self.known.entry(known.name).or_default() += 1;
                continue;
            }
            let Difference { way, aspect, is_between_tables, wanted, got, .. } = difference;
            let sort = format!("{aspect:?} of {way:?}{}", if is_between_tables { " between tables" } else { "" });
            let example = format!("  {grammar}\n  {case}\n    wanted: {wanted}\n    got:    {got}\n");
            self.new.entry(sort).or_default().push((case.input.text.len(), example));
        }
    }

    /// The shortest examples of each sort.
    fn report(&mut self) -> String {
        let sorts = self.new.iter_mut().map(|(sort, examples)| {
            examples.sort();
            let shortest: String = examples.iter().take(2).map(|example| &*example.1).collect();
            format!("{sort}, {} times:\n{shortest}\n", examples.len())
        });
        sorts.collect()
    }
}
