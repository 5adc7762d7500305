//! Statements and declarations.

slr_runtime::grammar! {
    pub(super) part Statements(context: &mut Context<'input>, arena: &Bump);

    // Statements

    #[inline]
    end { ";" => (), END }

    #[inline]
    item<y, a>: Statement { statement<y, a>, lexical<y, a> }

    /// The body of a loop, a label or an `if`, where `let` is a name.
    #[name = "statement"]
    clause<y, a>: Statement {
        statement<y, a>,
        "let" "[" => refuse(span, "a declaration needs a block")?,
    }
    loop_body<y, a>: Statement { body:clause<y, a> => context.loop_body(span, body)? }

    #[name = "statement"]
    statement<y, a>: enum Statement {
        var_statement<y, a>,
        declaration<y, a>,
        Block = block<y, a>,
        Empty = ";",
        Expression = expression:value<y, a> end,
        #[prefer(shift)]
        If = "if" test:condition<y, a> then:branch<y, a> otherwise:("else" branch<y, a>)?,
        While = "while" test:condition<y, a> body:loop_body<y, a>,
        // This semicolon may be left out even within a line.
        #[prefer(shift)]
        DoWhile = "do" body:loop_body<y, a> "while" test:condition<y, a> ";"?,
        For = "for" "(" head:boxed<for_head<y, a>> ")" body:loop_body<y, a>,
        ForIn = "for" "(" target:boxed<for_in<y, a>> object:value<y, a> ")" body:loop_body<y, a>,
        ForOf = "for" "(" target:boxed<for_of<y, a, false>> values:boxed<assignment<y, a>> ")" body:loop_body<y, a>,
        #[when(a)]
        ForAwait = "for" await "(" target:boxed<for_of<y, a, true>> values:boxed<assignment<y, a>> ")"
            body:loop_body<y, a>,
        Switch = "switch" value:condition<y, a> cases:cases<y, a>,
        Break = label:jump<"break", LAST_BREAK, name<y, a>> end
            => { context.jump(Use::Break, span, label.as_ref()); Statement::Break { label, span } },
        Continue = label:jump<"continue", LAST_CONTINUE, name<y, a>> end
            => { context.jump(Use::Continue, span, label.as_ref()); Statement::Continue { label, span } },
        Return = value:jump<"return", LAST_RETURN, value<y, a>> end
            => { context.note(Use::Return, span); Statement::Return { value, span } },
        Throw = "throw" value:value<y, a> end,
        LAST_THROW expression<y, a> end => refuse(span, "the value must start on the line of its `throw`")?,
        Try = "try" body:block<y, a> catch:some<boxed<catch<y, a>>> finally:("finally" boxed<block<y, a>>)?,
        Try = "try" body:block<y, a> catch:no_catch finally:some<("finally" boxed<block<y, a>>)>,
        With = "with" object:condition<y, a> body:clause<y, a> => {
            context.sloppy(span, "`with`");
            Statement::With { object, body: arena.alloc(no_declaration(body)?), span }
        },
        Labelled = label:name<y, a> ":" body:clause<y, a>
            => Statement::Labelled { label, body: context.labelled(&label, body)?, span },
        Debugger = "debugger" _:end,
    }

    block<y, a>: struct Block { BLOCK body:item<y, a>* "}" }
    #[inline]
    condition<y, a>: &Expr { "(" value<y, a> ")" }
    #[inline]
    value<y, a>: &Expr { boxed<expression<y, a>> }
    branch<y, a>: Statement { body:clause<y, a> => context.branch(body)? }
    #[inline]
    jump<keyword, last, x>: Option<x> { keyword value:x? => value, last => None }

    cases<y, a>: &[Case] { "{" cases:case<y, a>* "}" => context.cases(span, cases)? }
    case<y, a>: struct Case { test:case_test<y, a> ":" body:item<y, a>* }
    case_test<y, a>: Option<Expr> { "case" test:expression<y, a> => Some(test), "default" => None }

    catch<y, a>: struct Catch { "catch" parameter:("(" binding<y, a> ")")? body:block<y, a> }
    #[inline]
    no_catch: Option<&Catch> { => None }

    #[inline]
    for_head<y, a>: struct ForHead { start:for_start<y, a>? ";" test:expression<y, a>? ";" step:expression<y, a>? }
    for_start<y, a>: enum ForStart {
        Variables = variables:initialised<for_variables<y, a>>,
        Expression = expression<y, a>,
    }
    for_in<y, a>: enum ForTarget {
        Variables = variables:for_variables<y, a> FOR_IN => context.for_variable(span, variables, true)?,
        Pattern = pattern:for_pattern<y, a> FOR_IN,
    }
    for_of<y, a, awaits>: ForTarget {
        variables:for_variables<y, a> "of" => context.for_variable(span, variables, false)?,
        pattern:for_pattern<y, a> "of" => ForTarget::Pattern { pattern: pattern.not_after_let()?, span },
        // Without `await`, these words can only start an arrow function.
        #[when(awaits)]
        pattern:async_pattern "of" => ForTarget::Pattern { pattern, span },
    }
    #[inline]
    async_pattern: enum Pattern { Name = async_name }
    #[inline]
    async_name: struct Name { text:ASYNC }
    #[inline]
    for_variables<y, a>: Variables { variables<"var", y, a>, variables<("let" | "const"), y, a> }
    for_pattern<y, a>: Pattern { target:expression<y, a> => context.assignment_target(&target)? }

    // Declarations

    #[inline]
    var_statement<y, a>: enum Statement { Variables = variables:initialised<variables<"var", y, a>> end }
    #[inline]
    lexical<y, a>: enum Statement { Variables = variables:initialised<variables<("let" | "const"), y, a>> end }
    #[inline]
    initialised<x>: Variables { variables:x => variables.initialised()? }
    variables<keyword, y, a>: struct Variables { kind:keyword list:sep1<variable<y, a>, ","> }
    variable<y, a>: struct Variable { target:binding<y, a> value:("=" assignment<y, a>)? }

    declaration<y, a>: enum Statement {
        Function = function:function_declaration<y, a> => function.declared()?,
        Class = class:class<DECLARE_CLASS, y, a> => class.declared()?,
    }
}
