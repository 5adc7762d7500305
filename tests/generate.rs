//! `generate`, as build scripts call it.

use std::fs;
use std::path::{Path, PathBuf};

fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    folder
}

#[test]
fn threads_can_write_to_one_folder() {
    let grammar = folder("threads").join("g.slr");
    fs::write(&grammar, "grammar G; pub s { \"a\" }").unwrap();
    std::thread::scope(|scope| {
        for thread in 0..8 {
            let (grammar, output) = (&grammar, grammar.with_file_name(format!("{thread}.rs")));
            scope.spawn(move || (0..5).for_each(|_| slr_gen::generate(grammar, &output).unwrap()));
        }
    });
    assert_eq!(fs::read_dir(grammar.parent().unwrap()).unwrap().count(), 9);
}

#[test]
fn one_grammar_of_several_can_be_picked() {
    let (grammar, output) = (folder("named").join("two.rs"), folder("named").join("out.rs"));
    fs::write(&grammar, "grammar! { grammar A; pub s { \"a\" } } grammar! { grammar B; pub s { \"b\" } }").unwrap();
    assert!(slr_gen::generate(&grammar, &output).unwrap_err().to_string().contains("generate_named"));
    assert!(slr_gen::generate_named(&grammar, "C", &output).unwrap_err().to_string().contains("it has `A`, `B`"));
    slr_gen::generate_named(&grammar, "B", &output).unwrap();
    let source = fs::read_to_string(&output).unwrap();
    assert!(source.contains("struct B") && !source.contains("struct A"));
}
