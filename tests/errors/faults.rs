use miette::{Diagnostic, Severity};
use slr_runtime::{Error, Fault, Span, grammar};

fn unused() -> Fault {
    Fault::warning(Span::new(2, 3), "unused").with_label(Span::new(0, 1), "hidden by this")
}

fn places(diagnostic: &dyn Diagnostic) -> Vec<(usize, usize, bool)> {
    diagnostic.labels().unwrap().map(|label| (label.offset(), label.len(), label.primary())).collect()
}

#[test]
fn a_warning_is_shown_as_one() {
    let (warning, error) = (unused(), Fault::new(Span::new(0, 1), "wrong"));
    assert_eq!((warning.span(), warning.message()), (Span::new(2, 3), "unused"));
    assert_eq!(warning.labels().collect::<Vec<_>>(), [(Span::new(0, 1), "hidden by this")]);
    assert_eq!((warning.is_warning(), error.is_warning()), (true, false));
    assert_eq!(warning.render("x", "a b"), "warning: unused\n --> x:1:3\n  |\n1 | a b\n  |   ^\n  | - hidden by this");
    assert_eq!(error.render("x", "a b"), "error: wrong\n --> x:1:1\n  |\n1 | a b\n  | ^");
    assert_eq!((warning.severity(), error.severity()), (Some(Severity::Warning), Some(Severity::Error)));
    assert_eq!(places(&warning), [(2, 1, true), (0, 1, false)]);
}

#[test]
fn a_warning_from_an_action_is_an_error() {
    fn check<E: std::fmt::Debug + std::fmt::Display>(error: Error<E>) {
        assert_eq!(error.render("x", "a b"), unused().render("x", "a b").replace("warning", "error"));
        assert_eq!((error.severity(), places(&error)), (None, places(&unused())));
    }
    grammar! { grammar Boxed; pub s { "a b" => Err(unused())? } }
    grammar! { #[error(Fault)] grammar Plain; pub s { "a b" => Err(unused())? } }
    check(Boxed::s().parse("a b").unwrap_err());
    check(Plain::s().parse("a b").unwrap_err());
    assert_eq!(Plain::s().parse("a b").unwrap_err().into_action_error(), Some(unused()));
}
