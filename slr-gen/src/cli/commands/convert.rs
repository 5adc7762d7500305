//! `slr convert`.

use slr_core::diagnostic::Diagnostic;
use slr_core::grammar::Notation;

use super::lalrpop;
use super::write::{deliver, stem};
use crate::cli::arguments;
use crate::cli::io::files::Output;
use crate::cli::io::messages::{Failure, with_progress};
use crate::cli::io::outcome::{Outcome, Stdout};
use crate::cli::io::subject::Subject;
use crate::workbench::convert::{self, Origin};

pub fn convert(arguments: &arguments::Convert, out: &mut Stdout) -> Outcome {
    let output = arguments.output.as_deref().map(|path| Output::new(path, &[&arguments.file])).transpose()?;
    if lalrpop::is_lalrpop(&arguments.file, &arguments.notation, &arguments.drop_in)? {
        return deliver(&lalrpop::convert(arguments)?, output, out);
    }
    let mut subject = Subject::read(&arguments.file, &arguments.notation, None)?;
    if subject.grammar.notation == Notation::Macro {
        let message = format!("`{}` is in the notation of grammar! already", arguments.file.display());
        return Err(Failure::with_help(message, "`slr generate` writes its parser as Rust"));
    }
    subject.grammar.table = arguments.table.kind.or(subject.grammar.table);
    let Subject { source, grammar, yacc, written, .. } = &subject;
    let origin = Origin { text: &source.text, yacc: yacc.as_ref(), written: written.as_ref() };
    let name = stem(&arguments.file);
    let (rust, warnings): (String, Vec<Diagnostic>) =
        with_progress("Converting", || convert::convert(grammar, origin, &name)).map_err(|it| source.refuse(&it))?;
    source.report(&warnings);
    deliver(&rust, output, out)
}
