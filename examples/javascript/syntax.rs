//! The tokens and rules of ECMAScript 2024. The rules define the syntax tree, which lies in an arena.
//!
//! The parameters `y` and `a` say whether `yield` and `await` are operators, as the standard's `[Yield]` and `[Await]`
//! do. Its other restrictions on what may come next are contextual tokens here, so that no rule needs a second copy.
//! Rules that would only pass a common phrase on are `#[inline]`, which saves a quarter of the reductions.

use slr_runtime::Fault;
use slr_runtime::bumpalo::Bump;

use super::early::{Context, Use, no_declaration, refuse};
use super::nodes::joined;

slr_runtime::grammar! {
    #[table(lr1)]
    #[error(Fault)]
    #[kinds(Kind)]
    #[derive(Clone, Copy)]
    #[spans]
    #[arena(arena)]
    pub(crate) grammar JavaScript(context: &mut Context<'input>, arena: &Bump);

    tokens {
        let SPACE = r"[\t\v\f\u{feff}\p{Zs}]",
        let NEWLINE = r"[\n\r\u{2028}\u{2029}]",
        let REST_OF_LINE = r"[^\n\r\u{2028}\u{2029}]*",
        let COMMENT = r"/\*([^*]|\*+[^*/])*\*+/",
        // The start of a comment, as far as it stays on one line.
        let OPEN_COMMENT = r"/\*([^*\n\r\u{2028}\u{2029}]|\*+[^*/\n\r\u{2028}\u{2029}])*",
        let BLANKS = r"((?&SPACE)|(?&OPEN_COMMENT)\*+/)*",
        let LINE_ENDS = r"(?&BLANKS)((?&NEWLINE)|//|<!--|(?&OPEN_COMMENT)\**(?&NEWLINE))",
        let LONG_COMMENT = r"(?&OPEN_COMMENT)\**(?&NEWLINE)([^*]|\*+[^*/])*\*+/",
        let NEW_LINES = r"(?&NEWLINE)((?&SPACE)|(?&NEWLINE))*",

        skip r"[ \t]+",
        skip r"(?&SPACE)|(?&NEW_LINES)",
        skip r"(?&NEW_LINES)?(//(?&REST_OF_LINE)|(?&COMMENT))",
        skip r"\A#!(?&REST_OF_LINE)",
        // `-->` opens a comment only as the first token of a line.
        let LINE_START = r"(?&NEW_LINES)?((?&NEWLINE)|(?&LONG_COMMENT))(?&BLANKS)",
        skip HTML_COMMENT = r"(<!--|(?&LINE_START)-->)(?&REST_OF_LINE)",
        skip FIRST_HTML_COMMENT = r"\A(?&BLANKS)-->(?&REST_OF_LINE)",

        // The automatic semicolon. It is not `;` itself, which an empty statement and the head of a `for` must spell.
        #[name = "line break"] #[implied(line_break, "}", end)] END,

        // The restricted productions: a line break after these words ends the statement...
        #[name = "`return`"] #[contextual] LAST_RETURN = r"return(?=(?&LINE_ENDS))",
        #[name = "`break`"] #[contextual] LAST_BREAK = r"break(?=(?&LINE_ENDS))",
        #[name = "`continue`"] #[contextual] LAST_CONTINUE = r"continue(?=(?&LINE_ENDS))",
        #[name = "`throw`"] #[contextual] LAST_THROW = r"throw(?=(?&LINE_ENDS))",
        #[name = "`yield`"] #[contextual] LAST_YIELD = r"yield(?=(?&LINE_ENDS))",
        // ...makes this one a plain name...
        #[name = "`async`"] ASYNC = r"async(?!(?&LINE_ENDS))",
        // ...and may not come before these.
        #[name = "`++`"] #[contextual] #[after_line_break("++")] POSTFIX_INCREMENT = r"\+\+",
        #[name = "`--`"] #[contextual] #[after_line_break("--")] POSTFIX_DECREMENT = r"--",
        #[after_line_break(_LATE_ARROW)] "=>",
        #[name = "`=>` after a line break"] _LATE_ARROW,

        // A contextual token wins wherever it can come. So these three never start an expression where they can start
        // a statement, and `in` is no operator where it can belong to a `for`.
        #[name = "`{`"] #[contextual] #[push(default)] BLOCK = r"\{",
        #[name = "`function`"] #[contextual] DECLARE_FUNCTION = r"function",
        #[name = "`class`"] #[contextual] DECLARE_CLASS = r"class",
        #[name = "`in`"] #[contextual] FOR_IN = r"in",
        #[contextual] "as" "from",
        #[name = "`?.`"] OPTIONAL = r"\?\.(?![0-9])",

        let HEX = r"[0-9A-Fa-f]",
        let CODE_POINT = r"u((?&HEX){4}|\{0*(10(?&HEX){4}|(?&HEX){1,5})\})",
        let NAME_START = r"[\p{ID_Start}$_]",
        let NAME_PART = r"[\p{ID_Continue}$\u{200c}\u{200d}]",
        let ANY_NAME = r"((?&NAME_START)|\\(?&CODE_POINT))((?&NAME_PART)|\\(?&CODE_POINT))*",
        #[name = "future keyword"] FUTURE_KEYWORD = r"implements|interface|package|private|protected|public",
        #[name = "name"] NAME = r"(?&NAME_START)(?&NAME_PART)*",
        #[name = "escaped name"] ESCAPED_NAME = r"(?&ANY_NAME)",
        #[name = "private name"] PRIVATE_NAME = r"#(?&ANY_NAME)",

        let DIGITS = r"[0-9](_?[0-9])*",
        let INTEGER = r"0|[1-9](_?[0-9])*",
        let EXPONENT = r"[eE][+-]?(?&DIGITS)",
        let FRACTION = r"(\.(?&DIGITS)?)?(?&EXPONENT)?",
        let RADIX = r"0[xX](?&HEX)(_?(?&HEX))*|0[oO][0-7](_?[0-7])*|0[bB][01](_?[01])*",
        let MODERN = r"(?&INTEGER)(n|(?&FRACTION))|\.(?&DIGITS)(?&EXPONENT)?|(?&RADIX)n?",
        let LEGACY = r"0[0-7]+|0[0-7]*[89][0-9]*(?&FRACTION)",
        #[name = "number"] NUMBER = r"(?&MODERN)",
        #[name = "number with a leading zero"] LEGACY_NUMBER = r"(?&LEGACY)",
        // `3in x` is not three tokens.
        #[name = "malformed number"] _MALFORMED = r"((?&MODERN)|(?&LEGACY))[0-9A-Za-z_$]",

        let ESCAPE = r"\\([^0-9xu]|\r\n|0(?![0-9])|x(?&HEX){2}|(?&CODE_POINT))",
        #[name = "string"]
        STRING = r#""([^"\\\n\r]|(?&ESCAPE))*"|'([^'\\\n\r]|(?&ESCAPE))*'"#,
        #[name = "string with an octal escape"]
        LEGACY_STRING = r#""([^"\\\n\r]|(?&ESCAPE)|\\[0-9])*"|'([^'\\\n\r]|(?&ESCAPE)|\\[0-9])*'"#,

        let REGEX_ESCAPE = r"\\[^\n\r\u{2028}\u{2029}]",
        let REGEX_CLASS = r"\[([^\]\\\n\r\u{2028}\u{2029}]|(?&REGEX_ESCAPE))*\]",
        let REGEX_PART = r"[^/\[\\\n\r\u{2028}\u{2029}]|(?&REGEX_ESCAPE)|(?&REGEX_CLASS)",
        #[name = "regular expression"] #[contextual] REGEX = r"/(?!\*)(?&REGEX_PART)+/[0-9A-Za-z_$]*",

        // Every brace enters a mode, so that the `}` of a substitution returns to its template.
        #[push(default)] "{",
        #[pop] "}",
        #[name = "template"] #[push(template)] OPEN_TEMPLATE = "`",
        mode template {
            #[name = "text"] TEXT = r"([^`\\$]|\$(?!\{)|(?&ESCAPE))+",
            #[name = "text with a bad escape"] RAW_TEXT = r"([^`\\$]|\$(?!\{)|\\(?s:.))+",
            #[push(default)] "${",
            #[name = "end of the template"] #[pop] CLOSE_TEMPLATE = "`",
        }
    }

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

    // Programs

    pub(crate) script: struct Program { body:item<false, false>* => context.program(Program { body, span })? }
    pub(crate) module: Program { body:module_item* => context.program(Program { body, span })? }

    #[name = "statement"]
    module_item: enum Statement {
        item<false, true>,
        Import = "import" names:imports source:string end,
        ExportAll = "export" "*" alias:("as" boxed<export_name>)? "from" source:string end,
        ExportNames = "export" "{" names:sep_trailing<export, ","> "}" source:some<("from" string)> end,
        "export" "{" names:sep_trailing<export, ","> "}" end
            => { context.export_variables(names)?; Statement::ExportNames { names, source: None, span } },
        Export = "export" declaration:exported,
        ExportDefault = "export" "default" value:boxed<default_export>,
    }

    imports: &[Import] {
        => &[],
        only<default_import> "from",
        first:(default_import ",")? rest:more_imports "from" => joined(arena, first.as_slice(), rest),
    }
    more_imports: &[Import] { only<namespace_import>, "{" sep_trailing<named_import, ","> "}" }
    default_import: enum Import { Default = bound_name<false, true> }
    namespace_import: enum Import { Namespace = "*" "as" local:bound_name<false, true> }
    named_import: enum Import { Named = original:(export_name "as")? local:bound_name<false, true> }

    export: struct Export { local:export_name alias:("as" export_name)? }
    export_name: enum Key { Word = word, String = string }

    exported: Statement { var_statement<false, true>, lexical<false, true>, declaration<false, true> }
    default_export: enum Expr {
        Function = function_declaration<false, true>,
        Class = class<DECLARE_CLASS, false, true>,
        assignment<false, true> end,
    }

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

    // Patterns

    #[name = "name or pattern"]
    binding<y, a>: enum Pattern {
        Name = bound_name<y, a>,
        Array = "[" elements:commas<element<y, a>?, some<last_element<y, a>>> "]",
        Object = "{" properties:commas<field_pattern<y, a>, (field_pattern<y, a> | rest_pattern<y, a>)> "}",
    }
    element<y, a>: enum Pattern { binding<y, a>, Default = target:binding<y, a> "=" value:assignment<y, a> }
    last_element<y, a>: enum Pattern { element<y, a>, rest<y, a> }
    rest<y, a>: enum Pattern { Rest = "..." target:binding<y, a> }
    field_pattern<y, a>: enum FieldPattern {
        Keyed = key:key<y, a> ":" target:element<y, a>,
        Shorthand = name:bound_name<y, a> default:("=" assignment<y, a>)?,
    }
    rest_pattern<y, a>: enum FieldPattern { Rest = "..." target:name_pattern<y, a> }
    name_pattern<y, a>: enum Pattern { Name = bound_name<y, a> }

    /// What stands before `=` is read as an expression, and then turned into a pattern.
    target<y, a>: enum Pattern { Member = member:operand<y, a> => context.assignment_target(&member)? }

    // Functions and classes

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

    // Expressions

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

    // Names and literals, as they are written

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

    // Shapes

    /// Items between commas, of which the last may be of another kind.
    commas<x, last>: &[x] { => &[], only<last>, items:(x ",")+ last:last? => joined(arena, items, last.as_slice()) }
    /// Whether a comma follows the last item matters if the list becomes a pattern.
    #[inline]
    list<x>: &[x] { sep<x, ",">, items:sep1<x, ","> "," => { context.trailing_comma(span); items } }
    /// As `list`, with holes. A comma at the end makes none.
    #[inline]
    slots<x>: &[Option<x>] {
        all:sep1<x?, ","> => match all { [items @ .., None] => { context.trailing_comma(span); items } _ => all },
    }
    #[inline]
    only<x>: &[x] { item:x => arena.alloc([item]) }
    #[inline]
    some<x>: Option<x> { value:x => Some(value) }
    /// Rare parts lie apart, which halves the size of every statement.
    #[inline]
    boxed<x>: &x { value:x => arena.alloc(value) }
    #[inline]
    flag<x>: bool { x => true, => false }
    #[inline]
    only_if<x, on>: bool { #[when(on)] x => true, #[when(!on)] => false }
    #[inline]
    truth<on>: bool { #[when(on)] => true, #[when(!on)] => false }
}
