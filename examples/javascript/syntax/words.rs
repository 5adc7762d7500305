//! Names and literals, as they are written.

slr_runtime::grammar! {
    pub(super) part Words(context: &mut Context<'input>);

    #[inline]
    number: struct Literal {
        text:NUMBER,
        text:LEGACY_NUMBER => { context.sloppy(span, "a leading zero"); Literal { text, span } },
    }
    #[name = "string"]
    string: struct Literal {
        text:STRING,
        text:LEGACY_STRING => { context.sloppy(span, "an octal escape"); Literal { text, span } },
    }

    #[inline]
    name<y, a>: struct Name { text:NAME, rare_name<y, a> }
    #[name = "name"]
    rare_name<y, a>: Name {
        soft_keyword,
        #[when(!y)] text:"yield" => context.future_keyword(Name { text, span }),
        #[when(!a)] text:"await" => context.await_name(Name { text, span })?,
        text:ESCAPED_NAME y:truth<y> a:truth<a> => context.escaped_name(Name { text, span }, y, a)?,
    }
    pub(crate) identifier: Name { name<false, false> }
    soft_keyword: struct Name {
        text:("of" | "get" | "set"),
        text:"arguments" => { context.note(Use::Arguments, span); Name { text, span } },
        #[prefer(shift)] text:ASYNC,
        #[prefer(shift)] text:"let" => context.future_keyword(Name { text, span }),
        text:("static" | FUTURE_KEYWORD) => context.future_keyword(Name { text, span }),
    }
    #[inline]
    bound_name<y, a>: Name { name:name<y, a> => context.bound(name) }

    #[inline]
    property_name: struct Name { text:NAME, rare_property_name }
    #[name = "name"]
    rare_property_name: Name { rare_word, private_name }
    private_name: Name { text:PRIVATE_NAME => Name { text, span }.well_escaped()? }

    /// The standard's `IdentifierName`.
    #[name = "name"]
    pub(crate) word: struct Name { text:NAME, rare_word }
    rare_word: struct Name { text:keyword, text:ESCAPED_NAME => Name { text, span }.well_escaped()? }
    keyword: &str {
        ASYNC, FUTURE_KEYWORD, "arguments", "await", "break", "case", "catch", "class", "const", "continue", "debugger",
        "default", "delete", "do", "else", "enum", "export", "extends", "false", "finally", "for", "function", "get",
        "if", "import", "in", "instanceof", "let", "new", "null", "of", "return", "set", "static", "super", "switch",
        "this", "throw", "true", "try", "typeof", "var", "void", "while", "with", "yield",
    }
}
