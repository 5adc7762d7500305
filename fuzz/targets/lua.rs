//! `parse`, `recover` and `tree` on the Lua grammar, which must agree with each other.
#![no_main]

#[path = "../../examples/lua"]
mod lua {
    mod ast;
    mod literal;
    pub mod syntax;
}

use lua::syntax::Lua;
use slr_runtime::{ErrorKind, Tree};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let parser = Lua::block().max_depth(100);
    let (parsed, recovered, tree): (_, _, Tree<'_>) = (parser.parse(text), parser.recover(text), parser.tree(text));
    assert_eq!(parsed.is_ok(), recovered.errors.is_empty());
    assert_eq!(parsed.is_ok(), parser.parse_tokens(Lua::lexer(text)).is_ok());
    assert!(parsed.is_err() || format!("{:?}", parsed.as_ref().ok()) == format!("{:?}", recovered.value));
    assert_eq!(tree.errors().len(), recovered.errors.iter().filter(|error| error.kind() != ErrorKind::Action).count());
    assert_eq!(tree.to_string(), text);
    for (_, node) in tree.root().walk().filter(|(_, node)| !node.is_token()) {
        assert_eq!(node.text(), node.children().map(|child| child.text()).collect::<String>());
    }
    for error in recovered.errors.iter().chain(parsed.as_ref().err()) {
        assert!(text.get(error.span().range()).is_some() && error.render("input", text).contains('^'));
    }
});
