//! Symbols stay text in every format. `scripts/check-report` has a browser and pdfLaTeX confirm it.

use std::fs;

use crate::{scratch, slr};

const GRAMMAR: &str = "grammars/markup.bnf";

fn report(grammar: &str, input: &str, name: &str) -> String {
    let output = scratch(name, "");
    let run = slr(&["report", grammar, input, "-o", &output]);
    assert!(run.status < 2, "{}", run.stderr);
    fs::read_to_string(output).unwrap()
}

fn markup_report(name: &str) -> String {
    report(GRAMMAR, r#"</script> " | \ % _ $ & 漢"#, name)
}

#[test]
fn html() {
    let page = markup_report("page.html");
    assert_eq!(page.matches("</script").count(), 2);
    assert!(!page.contains("<!--") && page.contains("Accepted"));
    assert_eq!(page, markup_report("again.html"));
}

#[test]
fn html_of_an_automaton_that_is_explored() {
    let rules: String = (0..60).map(|n| format!("S -> </script> k{n} '<!--'\n")).collect();
    let page = report(&scratch("large.bnf", rules), "</script>", "large.html");
    assert!(page.contains("id=\"explorer\"") && !page.contains("<!--"));
    assert_eq!(page.matches("</script").count(), 2);
}

#[test]
fn markdown() {
    let page = markup_report("page.md");
    assert!(page.contains(r#"| `3` | `A_1 → " \| \ % _ '$' & 漢` |"#), "{page}");
    assert!(page.contains("`` S → <!-- ` * [x](y) ``"), "{page}");
    insta::assert_snapshot!(report("textbook/ambiguous-operators.bnf", "m plus p", "handout.md"));
}

#[test]
fn latex() {
    let page = markup_report("page.tex");
    assert!(page.contains(r"| \textbackslash{} \% \_ \textquotesingle{}\$\textquotesingle{} \& \unicode{6F22}"));
    assert!(!page.contains(r"\input"));
}

#[test]
fn dot() {
    let graph = slr(&["states", GRAMMAR, "--dot"]).ok();
    for label in [r#"[label="\""]"#, r#"[label="\\"]"#, r#"[label="&amp;"]"#, r#"[label="</script>"]"#] {
        assert!(graph.contains(label), "{label} in {graph}");
    }
}
