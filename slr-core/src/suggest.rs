//! "Did you mean ...?"

use crate::diagnostic::Diagnostic;

/// Longer names are not compared, which bounds the work.
const LONGEST_NAME: usize = 64;

/// Makes the candidate most like `word` the diagnostic's help, if any is like it.
pub fn with_suggestion<'a>(
    diagnostic: Diagnostic,
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match nearest(word, &candidates.collect::<Vec<&str>>()) {
        Some(candidate) => diagnostic.with_help(format!("did you mean `{candidate}`?")),
        None => diagnostic,
    }
}

fn nearest<'a>(word: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let letters = |text: &str| -> Vec<char> { text.to_lowercase().chars().collect() };
    let word = letters(word);
    let tolerance = word.len().div_ceil(3).min(word.len().saturating_sub(1));
    let mut best: (usize, Option<&str>) = (tolerance + 1, None);
    for &candidate in candidates {
        if word.len() <= LONGEST_NAME && candidate.chars().count().abs_diff(word.len()) <= tolerance {
            best = best.min((distance(&word, &letters(candidate)), Some(candidate)));
        }
    }
    best.1
}

/// The fewest insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut costs: Vec<Vec<usize>> = (0..=a.len()).map(|i| (i..=i + b.len()).collect()).collect();
    for i in 1..=a.len() {
        for j in 1..=b.len() {
            let replace = costs[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            costs[i][j] = replace.min(costs[i - 1][j] + 1).min(costs[i][j - 1] + 1);
            if i > 1 && j > 1 && (a[i - 1], a[i - 2]) == (b[j - 2], b[j - 1]) {
                costs[i][j] = costs[i][j].min(costs[i - 2][j - 2] + 1);
            }
        }
    }
    costs[a.len()][b.len()]
}
