//! A format in which indentation nests, read into a tree.

mod support;

use slr_runtime::{Node, grammar};

grammar! {
    grammar Config;

    tokens {
        skip r"\s+",
        skip r"#[^\n]*",
        #[name = "key"]
        KEY = r"[\p{L}_][\p{L}\p{N}_-]*",
        #[name = "`= value`"]
        VALUE = r"=[^\n#]*",
        #[line_end] NEWLINE,
        #[indent] INDENT,
        #[dedent] DEDENT,
    }

    pub section { entries:entry* }

    entry {
        key:KEY value:VALUE NEWLINE,
        key:KEY ":" NEWLINE INDENT section:section DEDENT,
    }
}

/// A line for each value, with the keys that lead to it.
fn flatten(path: &str, section: Node<'_>) -> String {
    let lines = section.fields("entries").map(|entry| {
        let field = |name: &str| entry.field(name).map_or("", Node::text);
        match entry.field("section") {
            Some(inner) => flatten(&format!("{path}{}.", field("key")), inner),
            None => format!("{path}{} = {:?}\n", field("key"), field("value")[1..].trim()),
        }
    });
    lines.collect()
}

pub(crate) const DEMONSTRATION: &str = "title = Example  # a comment
server:
    port = 8080
    tls:
        certificate = site.pem

debug = no
";

pub(crate) fn run(name: &str, text: &str) -> support::Outcome {
    let tree = Config::section().max_depth(1_000).tree(text);
    match tree.errors() {
        [] => Ok(flatten("", tree.root())),
        errors => Err(errors.iter().map(|error| error.render(name, text)).collect()),
    }
}

fn main() -> std::process::ExitCode {
    support::main(DEMONSTRATION, run)
}
