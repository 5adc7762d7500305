//! Functions, methods and classes.

slr_runtime::grammar! {
    pub(super) part Functions(context: &mut Context<'input>, arena: &Bump);

    /// A declaration's name belongs to the code around it, and an expression's to the function itself.
    function_declaration<y, a>: &Function {
        function<DECLARE_FUNCTION, bound_name<y, a>, false, false>,
        function<DECLARE_FUNCTION, bound_name<y, a>, true, false>,
        function<DECLARE_FUNCTION, bound_name<y, a>, false, true>,
        function<DECLARE_FUNCTION, bound_name<y, a>, true, true>,
    }
    function_expression: &Function {
        function<"function", bound_name<false, false>, false, false>,
        function<"function", bound_name<true, false>, true, false>,
        function<"function", bound_name<false, true>, false, true>,
        function<"function", bound_name<true, true>, true, true>,
    }
    #[inline]
    function<keyword, own_name, y, a>: &Function {
        function:unboxed_function<keyword, own_name, y, a> => context.function(arena.alloc(function))?,
    }
    #[inline]
    unboxed_function<keyword, own_name, y, a>: struct Function {
        is_async:only_if<ASYNC, a> keyword is_generator:only_if<"*", y> name:own_name? code:code<y, a>
    }

    code<y, a>: struct Code {
        parameters:parameters<y, a> BLOCK body:item<y, a>* "}" => context.code(Code { parameters, body, span })?
    }
    parameters<y, a>: &[Pattern] {
        "(" list:commas<element<y, a>, last_element<y, a>> ")" => { context.forbid(Use::Pause, span)?; list }
    }

    method<key>: struct Method {
        kind:plain key:key code:code<false, false>,
        kind:accessor key:key code:code<false, false> => Method { kind, key, code, span }.accessor()?,
        kind:generator key:key code:code<true, false>,
        kind:asynchronous key:key code:code<false, true>,
        kind:async_generator key:key code:code<true, true>,
    }
    #[inline]
    plain: enum MethodKind { Plain = () }
    accessor: enum MethodKind { Getter = "get", Setter = "set" }
    generator: enum MethodKind { Generator = "*" }
    asynchronous: enum MethodKind { Async = _:ASYNC }
    async_generator: enum MethodKind { AsyncGenerator = _:ASYNC "*" }

    class<keyword, y, a>: &Class { keyword tail:class_tail<y, a> => context.class(Class { span, ..tail })? }
    class_tail<y, a>: struct Class {
        name:bound_name<y, a>? parent:("extends" operand<y, a>)? "{" members:class_member<y, a>* "}"
    }
    #[name = "class member"]
    class_member<y, a>: enum ClassMember {
        Method = is_static:flag<"static"> method:method<class_key<y, a>>
            => context.class_method(is_static, method, span)?,
        Field = is_static:flag<"static"> key:class_key<y, a> value:("=" initialiser)? end,
        StaticBlock = "static" block:block<false, true> => context.static_block(block, span)?,
        Empty = ";",
    }
    initialiser: Expr { value:assignment<false, false> => { context.initialiser(span)?; value } }
    class_key<y, a>: enum Key { key<y, a>, Private = private_name }
}
