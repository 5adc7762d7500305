//! Expressions, and the precedence of their operators.

slr_runtime::grammar! {
    pub(super) part Expressions(context: &mut Context<'input>, arena: &Bump);

    precedence {
        left "??" "||",
        left "&&",
        left "|",
        left "^",
        left "&",
        left "==" "!=" "===" "!==",
        left "<" ">" "<=" ">=" "instanceof" "in",
        left "<<" ">>" ">>>",
        left "+" "-",
        left "*" "/" "%",
        right "**",
        level PREFIX,
    }

    #[inline]
    expression<y, a>: enum Expr { assignment<y, a>, Sequence = first:assignment<y, a> rest:("," assignment<y, a>)+ }

    #[name = "expression"]
    assignment<y, a>: enum Expr {
        operation<y, a>,
        Conditional = test:operation<y, a> "?" then:assignment<y, a> ":" otherwise:assignment<y, a>,
        Assign = target:target<y, a> "=" value:assignment<y, a>,
        Compound = target:operand<y, a> operator:compound_operator value:assignment<y, a>
            => Expr::Compound { target: context.simple_target(&target)?, operator, value: arena.alloc(value), span },
        Arrow = is_async:only_if<ASYNC, false> parameters:arrow_head<y, a> body:arrow_body<false>
            => Expr::Arrow { is_async, parameters, body: context.arrow(span, parameters, body)?, span },
        parameters:async_arrow_head<y, a> body:arrow_body<true>
            => Expr::Arrow { is_async: true, parameters, body: context.arrow(span, parameters, body)?, span },
        #[when(y)] #[prefer(shift)]
        Yield = value:jump<"yield", LAST_YIELD, assignment<y, a>>
            => { context.note(Use::Pause, span); Expr::Yield { value: value.map(|it| &*arena.alloc(it)), span } },
        #[when(y)]
        YieldAll = "yield" "*" values:assignment<y, a>
            => { context.note(Use::Pause, span); Expr::YieldAll { values: arena.alloc(values), span } },
    }
    compound_operator: &'static str {
        "+=", "-=", "*=", "/=", "%=", "**=", "<<=", ">>=", ">>>=", "&=", "|=", "^=", "&&=", "||=", "??=",
    }

    /// Parameters are read as expressions until the arrow shows what they are. A split would read them as patterns too,
    /// but at a cost for every parenthesis.
    arrow_head<y, a>: &[Pattern] {
        only<name_pattern<y, a>> "=>",
        "(" last:rest<y, a>? ")" "=>" => context.arrow_parameters(span, &[], last)?,
        "(" first:assignment<y, a> rest:("," assignment<y, a>)* last:more_parameters<y, a> ")" "=>"
            => context.arrow_parameters(span, joined(arena, &[first], rest), last)?,
    }
    #[inline]
    more_parameters<y, a>: Option<Pattern> { => None, "," rest<y, a>? }
    async_arrow_head<y, a>: &[Pattern] {
        ASYNC names:only<name_pattern<y, a>> "=>" => { context.forbid(Use::AwaitName, span)?; names },
        ASYNC items:arguments<y, a> "=>"
            => { context.forbid(Use::AwaitName, span)?; context.arrow_parameters(span, items, None)? },
    }
    arrow_body<a>: enum ArrowBody { Block = block<false, a>, Expression = assignment<false, a> }

    #[name = "expression"]
    operation<y, a>: enum Expr {
        operand<y, a>,
        Postfix = target:operand<y, a> operator:postfix_operator
            => Expr::Postfix { target: context.simple_target(&target)?, operator, span },
        #[prec(PREFIX)]
        Prefix = operator:prefix_operator target:operation<y, a>
            => Expr::Prefix { operator, target: context.simple_target(&target)?, span },
        #[prec(PREFIX)]
        Unary = operator:unary_operator value:operation<y, a> => context.unary(span, operator, value)?,
        #[when(a)] #[prec(PREFIX)]
        Await = await value:operation<y, a>,
        #[prec("**")]
        left:operation<y, a> "**" right:operation<y, a> => Expr::power(span, arena.alloc(left), arena.alloc(right))?,
        #[prec("*")] Binary = left:operation<y, a> operator:product_operator right:operation<y, a>,
        #[prec("+")] Binary = left:operation<y, a> operator:sum_operator right:operation<y, a>,
        #[prec("<<")] Binary = left:operation<y, a> operator:shift_operator right:operation<y, a>,
        #[prec("<")] Binary = left:operation<y, a> operator:order_operator right:operation<y, a>,
        left:operation<y, a> "in" right:operation<y, a> => context.membership(span, left, right),
        #[prec("==")] Binary = left:operation<y, a> operator:equality_operator right:operation<y, a>,
        Binary = left:operation<y, a> operator:("&" | "^" | "|" | "&&") right:operation<y, a>,
        left:operation<y, a> operator:("||" | "??") right:operation<y, a>
            => Expr::or(span, arena.alloc(left), operator, arena.alloc(right))?,
        Private = name:private_name => context.private_operand(name),
    }
    await { "await" => context.note(Use::Pause, span) }
    #[inline]
    postfix_operator: &'static str { POSTFIX_INCREMENT => "++", POSTFIX_DECREMENT => "--" }
    prefix_operator: &'static str { "++", "--" }
    unary_operator: &'static str { "!", "-", "+", "~", "typeof", "void", "delete" }
    product_operator: &'static str { "*", "/", "%" }
    sum_operator: &'static str { "+", "-" }
    shift_operator: &'static str { "<<", ">>", ">>>" }
    order_operator: &'static str { "<", ">", "<=", ">=", "instanceof" }
    equality_operator: &'static str { "==", "!=", "===", "!==" }

    /// The standard's `LeftHandSideExpression`.
    #[inline]
    operand<y, a>: Expr { member<y, a>, bare_new<y, a>, call<y, a> }

    bare_new<y, a>: enum Expr {
        New = "new" callee:(member<y, a> | bare_new<y, a>) arguments:no_arguments,
    }
    #[inline]
    no_arguments: &[Expr] { => &[] }

    call<y, a>: enum Expr {
        access<call<y, a>, y, a>,
        Call = callee:(member<y, a> | call<y, a>) is_optional:flag<OPTIONAL> arguments:arguments<y, a>,
        Dot = object:(member<y, a> | call<y, a>) is_optional:only_if<OPTIONAL, true> name:property_name,
        Index = object:(member<y, a> | call<y, a>) is_optional:only_if<OPTIONAL, true>
            "[" index:expression<y, a> "]",
        // Only the token after the arguments tells this from an arrow function.
        name:async_name arguments:arguments<y, a>
            => Expr::Call { callee: arena.alloc(Expr::Name(name, name.span)), is_optional: false, arguments, span },
        SuperCall = "super" arguments:arguments<y, a>
            => { context.note(Use::SuperCall, span); Expr::SuperCall { arguments, span } },
        Import = "import" "(" source:assignment<y, a> ")",
    }
    #[inline]
    access<object, y, a>: enum Expr {
        Dot = object:object is_optional:only_if<OPTIONAL, false> "." name:property_name,
        Index = object:object is_optional:only_if<OPTIONAL, false> "[" index:expression<y, a> "]",
        Tagged = tag:object parts:template<y, a> => Expr::tagged(span, arena.alloc(tag), parts)?,
    }
    #[inline]
    arguments<y, a>: &[Expr] { "(" list<argument<y, a>> ")" }
    #[inline]
    argument<y, a>: enum Expr { assignment<y, a>, Spread = "..." value:assignment<y, a> }

    member<y, a>: enum Expr {
        Name = name<y, a>,
        literal,
        Function = function_expression,
        Class = class<"class", y, a>,
        Array = "[" elements:slots<argument<y, a>> "]",
        Object = "{" properties:list<property<y, a>> "}" => context.object(span, properties),
        Template = parts:template<y, a> => Expr::template(span, parts)?,
        Parenthesised = "(" inner:expression<y, a> ")",
        access<member<y, a>, y, a>,
        Dot = object:super is_optional:only_if<OPTIONAL, false> "." name:word,
        Index = object:super is_optional:only_if<OPTIONAL, false> "[" index:expression<y, a> "]",
        New = "new" callee:member<y, a> arguments:arguments<y, a>,
        Meta = keyword:("new" | "import") "." name:NAME => context.meta(span, keyword, name)?,
    }
    super: enum Expr { Super = "super" => { context.note(Use::Super, span); Expr::Super(span) } }

    #[inline]
    literal: enum Expr {
        This = "this",
        Null = "null",
        Boolean = text:("true" | "false"),
        Number = number,
        String = string,
        Regex = text:REGEX => Expr::regex(span, text)?,
    }

    template<y, a>: &[TemplatePart] { OPEN_TEMPLATE parts:template_part<y, a>* CLOSE_TEMPLATE => parts }
    template_part<y, a>: enum TemplatePart {
        Text = TEXT,
        /// Text with an escape that means nothing, which only a tag may be given.
        Raw = text:RAW_TEXT,
        Value = "${" expression<y, a> "}",
    }

    #[name = "property"]
    property<y, a>: enum Property {
        Keyed = key:key<y, a> ":" value:assignment<y, a>,
        Shorthand = name<y, a>,
        /// Only in what becomes a pattern, so never in a finished tree.
        Default = name:name<y, a> "=" value:assignment<y, a> => context.shorthand_default(span, name, value),
        Method = method:method<key<y, a>> => Property::Method { method: context.object_method(method)?, span },
        Spread = "..." assignment<y, a>,
    }
    #[name = "key"]
    key<y, a>: enum Key { Word = word, String = string, Number = number, Computed = "[" assignment<y, a> "]" }
}
