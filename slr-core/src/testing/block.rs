//! Runs the text of a `grammar!` block through the passes.

use crate::compile::Compiled;
use crate::diagnostic::Diagnostic;
use crate::read::scan::places::Places;

/// All that the build says of a block, each with the text that it points at.
pub fn diagnostics(block: &str) -> Vec<(Diagnostic, &str)> {
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    let mut compiled = Compiled::new(block.parse().unwrap(), &mut Places::in_file(), &mut diagnostics).unwrap();
    compiled.add_table(&mut diagnostics);
    diagnostics.into_iter().map(|it| (it.clone(), &block[it.place.start as usize..it.place.end as usize])).collect()
}

/// For each warning of a block that has no error, `text pointed at: message`.
pub fn warnings(block: &str) -> Vec<String> {
    let all = diagnostics(block);
    assert!(all.iter().all(|(it, _)| it.severity == crate::diagnostic::Severity::Warning), "{all:?}");
    all.iter().map(|(diagnostic, text)| format!("{text}: {}", diagnostic.message)).collect()
}
