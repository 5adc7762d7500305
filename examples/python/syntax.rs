//! The grammar of Python 3.13, put together from its parts. The rules define the syntax tree, which lies in an arena.

use slr_runtime::Fault;
use slr_runtime::bumpalo::Bump;

use super::checks::{self, joined};

slr_runtime::grammar! {
    #[table(lr1)]
    #[error(Fault)]
    #[derive(Clone, Copy)]
    #[spans]
    #[visit(Visit)]
    #[arena(arena)]
    pub(crate) grammar Python(arena: &'input Bump);

// What lies between tokens, and the tokens that the layout makes.


// Names and numbers.


/// The token after `type` tells whether it is a keyword, so the tables need no help with it.
#[inline]
identifier: &str { NAME, "type" }
#[name = "name"]
name: struct Name { text:identifier }

#[inline]
real: enum Expr { Number = text:REAL => Expr::number(span, text)? }
#[inline]
imaginary: enum Expr { Imaginary = text:IMAGINARY }
#[inline]
singleton: enum Expr { None = "None", True = "True", False = "False" }

// Strings, bytes and f-strings. Their text is kept as it is written, and the patterns admit only valid escapes.


#[inline]
strings: enum Expr { text, bytes, Concatenation = items:(several<text> | several<bytes>) }
bytes: enum Expr { Bytes = text:BYTES }
text: enum Expr {
    String = text:STRING,
    Formatted = opener:opener pieces:piece* _:CLOSE => Expr::formatted(span, opener, pieces)?,
}
opener: &str {
    F_SINGLE, F_DOUBLE, F_LONG_SINGLE, F_LONG_DOUBLE, RF_SINGLE, RF_DOUBLE, RF_LONG_SINGLE, RF_LONG_DOUBLE,
}
piece: enum Piece {
    Text = TEXT,
    Field = "{" value:field_value is_echoed:flag<"="> conversion:CONVERSION? format:or_empty<format> "}",
}
field_value: &Expr { value:value => arena.alloc(value.in_field()?) }
#[inline]
format: &[Piece] { FORMAT pieces:piece* => pieces }

// Lists and wrappers that the other parts share.

/// One or more items, and perhaps a comma after the last.
#[inline]
list<x>: &[x] { items:sep1<x, ","> ","? => items }
/// As `list`, with at least one comma.
#[inline]
commas<x>: &[x] { (x ",")+, items:(x ",")+ last:x => joined(arena, items, &[last]) }
/// Two or more items with nothing between them.
#[inline]
several<x>: &[x] { first:x rest:x+ => joined(arena, &[first], rest) }
#[inline]
only<x>: &[x] { item:x => arena.alloc([item]) }
#[inline]
or_empty<x>: x { x, => &[] }
#[inline]
boxed<x>: &x { value:x => arena.alloc(value) }
#[inline]
flag<x>: bool { x => true, => false }

// Expressions, from the loosest to the tightest.

precedence {
    #[name = "operator"] left "or",
    #[name = "operator"] left "and",
    right "not",
    #[name = "operator"] left "|",
    #[name = "operator"] left "^",
    #[name = "operator"] left "&",
    #[name = "operator"] left "<<" ">>",
    #[name = "operator"] left "+" "-",
    #[name = "operator"] left "*" "/" "//" "%" "@",
    right SIGN,
    #[name = "operator"] right "**",
}

/// What can stand after `=`.
#[inline]
value: Expr { expressions, yield }
#[inline]
expressions: Expr { item, tuple<item> }
tuple<x>: enum Expr { Tuple = items:commas<x> }
yield: enum Expr { Yield = "yield" value:expressions?, YieldFrom = "yield" "from" values:expression }

/// A member of a tuple without parentheses.
#[inline]
item: Expr { expression, starred<operation> }
/// A member of something in brackets.
#[inline]
element: Expr { named, starred<operation> }
starred<x>: enum Expr { Starred = "*" value:x }
#[inline]
named: Expr { expression, assignment }
assignment: enum Expr { Named = target:variable ":=" value:expression }
variable: enum Expr { Name = identifier }

#[name = "expression"]
expression: enum Expr {
    test,
    Conditional = then:test "if" test:test "else" otherwise:expression,
    Lambda = "lambda" parameters:parameters<false> ":" body:expression,
}

#[name = "expression"]
test: enum Expr {
    operation,
    Comparison = left:operation links:link+,
    Not = "not" value:test,
    And = left:test "and" right:test,
    Or = left:test "or" right:test,
}
link: struct Link { operator:comparator right:operation }
comparator: &'static str {
    "<", ">", "<=", ">=", "==", "!=", "in", "is", "not" "in" => "not in", "is" "not" => "is not",
}

#[name = "expression"]
operation: enum Expr {
    primary,
    Await = "await" value:primary,
    #[prec(SIGN)] Unary = operator:("+" | "-" | "~") value:operation,
    Binary = left:operation operator:("|" | "^" | "&" | "<<" | ">>" | "+" | "-") right:operation,
    Binary = left:operation operator:("*" | "/" | "//" | "%" | "@" | "**") right:operation,
}

#[name = "expression"]
primary: enum Expr {
    Name = identifier,
    real,
    imaginary,
    singleton,
    strings,
    Ellipsis = "...",
    Attribute = object:primary "." name:identifier,
    Call = callee:primary arguments:arguments,
    Call = callee:primary "(" arguments:only<sole_generator> ")",
    Subscript = object:primary "[" index:(index | tuple<index>) "]",
    Parenthesised = "(" inner:(named | tuple<element> | yield | generator) ")",
    "(" ")" => Expr::Tuple { items: &[], span },
    List = "[" items:sep_trailing<element, ","> "]",
    Set = "{" items:list<element> "}",
    Dict = "{" entries:sep_trailing<entry, ","> "}",
    ListComprehension = "[" value:named loops:loop+ "]",
    SetComprehension = "{" value:named loops:loop+ "}",
    DictComprehension = "{" key:expression ":" value:expression loops:loop+ "}",
}

entry: enum Entry { Pair = key:boxed<expression> ":" value:boxed<expression>, Unpacked = "**" value:operation }

#[inline]
index: Expr { named, starred<expression>, slice }
slice: enum Expr { Slice = lower:expression? ":" upper:expression? step:step }
#[inline]
step: Option<Expr> { => None, ":" expression? }

#[inline]
arguments: &[Argument] { "(" list:sep_trailing<argument, ","> ")" => checks::arguments(list)? }
#[name = "argument"]
argument: enum Argument {
    Positional = value:named,
    Starred = "*" value:expression,
    Keyword = name:identifier "=" value:boxed<expression>,
    Unpacked = "**" value:expression,
}
sole_generator: enum Argument { Positional = value:generator }

generator: enum Expr { Generator = value:named loops:loop+ }
loop: struct Loop { is_async:flag<"async"> "for" target:targets "in" values:test conditions:("if" test)* }

/// A target is read as an expression, and then checked.
#[inline]
targets: Expr { target, tuple<target> }
#[name = "target"]
target: Expr { target:(primary | starred<primary>) => target.assigned()? }

// Statements and blocks.

block: &[Statement] { ":" NEWLINE INDENT body:statement+ DEDENT => body, ":" only<line> }

#[name = "statement"]
statement: enum Statement {
    line,
    definition,
    match,
    If = "if" test:boxed<named> body:block others:elif* otherwise:else,
    While = "while" test:boxed<named> body:block otherwise:else,
    For = is_async:flag<"async"> "for" target:boxed<targets> "in" values:boxed<expressions> body:block otherwise:else,
    With = is_async:flag<"async"> "with" items:with_items body:block,
    Try = "try" body:block rescue:boxed<rescue>,
}
elif: struct Elif { "elif" test:named body:block }
#[inline]
else: &[Statement] { or_empty<("else" block)> }

rescue: struct Rescue {
    handlers:(handler<false>+ | handler<true>+) otherwise:else finally:or_empty<("finally" block)>,
    "finally" finally:block => Rescue { handlers: &[], otherwise: &[], finally, span },
}
handler<group>: struct Handler {
    #[when(group)] "except" "*" class:expression name:("as" name)? body:block
        => Handler { is_group: true, class: Some(class), name, body, span },
    #[when(!group)] "except" is_group:no class:some<expression> name:("as" name)? body:block,
    #[when(!group)] "except" body:block => Handler { is_group: false, class: None, name: None, body, span },
}
#[inline]
no: bool { => false }
#[inline]
some<x>: Option<x> { value:x => Some(value) }

/// Items in parentheses are read as a tuple until an `as` shows what they are.
with_items: &[WithItem] {
    items:sep1<with_item, ","> => checks::bare_items(arena, items),
    "(" before:(element ",")* first:bound_item after:("," with_item)* ","? ")"
        => joined(arena, checks::items(arena, before)?, joined(arena, &[first], after)),
}
with_item: WithItem { value:expression => WithItem { value, target: None, span }, bound_item }
bound_item: struct WithItem { value:expression "as" target:some<target> }

#[inline]
line: Statement { statement:(simple | sequence) ";"? NEWLINE => statement }
#[inline]
sequence: enum Statement {
    /// Statements that share a line.
    Sequence = first:simple rest:(";" simple)+,
}

#[name = "statement"]
simple: enum Statement {
    Expression = value:value,
    Assign = targets:assigned+ value:value,
    Augmented = target:updated operator:augmented_operator value:boxed<value>,
    Annotated = target:annotated ":" annotation:boxed<expression> value:default<value>,
    TypeAlias = "type" name:boxed<variable> generics:generics "=" value:boxed<expression>,
    Delete = "del" targets:list<deleted>,
    Return = "return" value:expressions?,
    Raise = "raise" exception:some<boxed<expression>> cause:("from" boxed<expression>)?,
    "raise" => Statement::Raise { exception: None, cause: None, span },
    Assert = "assert" test:boxed<expression> message:("," boxed<expression>)?,
    Import = "import" modules:sep1<alias<dotted>, ",">,
    ImportFrom = "from" source:boxed<source> "import" names:imported,
    ImportAll = "from" source:boxed<source> "import" "*",
    Global = "global" names:sep1<name, ",">,
    Nonlocal = "nonlocal" names:sep1<name, ",">,
    Pass = "pass",
    Break = "break",
    Continue = "continue",
}
assigned: Expr { target:value "=" => target.assigned()? }
updated: &Expr { target:expression => arena.alloc(target.updated()?) }
annotated: &Expr { target:expression => arena.alloc(target.annotated()?) }
deleted: Expr { target:primary => target.deleted()? }
augmented_operator: &'static str { "+=", "-=", "*=", "/=", "//=", "%=", "@=", "**=", "<<=", ">>=", "&=", "|=", "^=" }

#[inline]
dotted: &[Name] { sep1<name, "."> }
source: struct Source { level:dots path:or_empty<dotted>, path:dotted => Source { level: 0, path, span } }
dots: usize { dots:("." | "...") => dots.len(), level:dots dots:("." | "...") => level + dots.len() }
imported: &[Alias] { sep1<alias<only<name>>, ",">, "(" list<alias<only<name>>> ")" }
alias<x>: struct Alias { path:x alias:("as" name)? }

// Functions, classes and their parameters.

definition: enum Statement { Function = function:boxed<function>, Class = class:boxed<class> }

function: struct Function {
    decorators:decorator* is_async:flag<"async"> "def" name:name generics:generics "(" parameters:parameters<true> ")"
        returns:("->" expression)? body:block
}
class: struct Class { decorators:decorator* "class" name:name generics:generics bases:or_empty<arguments> body:block }
decorator: Expr { "@" value:named NEWLINE => value }

/// Those of a lambda are not `typed`. They are read in any order, and then checked.
parameters<typed>: &[Parameter] { list:sep_trailing<parameter<typed>, ","> => checks::parameters(list)? }
#[name = "parameter"]
parameter<typed>: enum Parameter {
    Plain = name:identifier annotation:annotation<expression, typed> default:default<expression>,
    Starred = "*" name:identifier annotation:annotation<item, typed>,
    Unpacked = "**" name:identifier annotation:annotation<expression, typed>,
    Slash = "/",
    Star = "*",
}
#[inline]
annotation<x, typed>: Option<&Expr> { => None, #[when(typed)] ":" value:boxed<x> => Some(value) }
#[inline]
default<x>: Option<&Expr> { ("=" boxed<x>)? }

generics: &[Generic] { => &[], "[" list<generic> "]" }
#[name = "type parameter"]
generic: enum Generic {
    Type = name:name bound:annotation<expression, true> default:default<expression>,
    Tuple = "*" name:name default:default<item>,
    Parameters = "**" name:name default:default<expression>,
}

// The `match` statement.


match: enum Statement {
    Match = "match" subject:boxed<(named | tuple<element>)> ":" _:NEWLINE _:INDENT cases:case+ _:DEDENT,
}
case: struct Case { "case" pattern:(pattern | open_sequence) guard:("if" boxed<named>)? body:block }

open_sequence: enum Pattern { Sequence = items:commas<sequence_item> }
sequence_item: enum Pattern { pattern, Rest = "*" name:name }

#[name = "pattern"]
pattern: enum Pattern { choice, As = pattern:choice "as" name:capture }
choice: enum Pattern { closed_pattern, Or = first:closed_pattern rest:("|" closed_pattern)+ }

#[name = "pattern"]
closed_pattern: enum Pattern {
    /// The name `_` captures nothing.
    Capture = name:name,
    Value = value:constant,
    value:attribute => Pattern::Value { value: value.in_pattern()?, span },
    "(" pattern ")",
    Sequence = "(" items:or_empty<commas<sequence_item>> ")",
    Sequence = "[" items:sep_trailing<sequence_item, ","> "]",
    Mapping = "{" entries:sep_trailing<entry_pattern, ","> "}" => Pattern::mapping(span, entries)?,
    Class = class:path "(" arguments:sep_trailing<argument_pattern, ","> ")" => Pattern::class(span, class, arguments)?,
}
entry_pattern: enum EntryPattern { Pair = key:(constant | attribute) ":" value:pattern, Rest = "**" name:capture }
argument_pattern: struct ArgumentPattern { name:(name "=")? pattern:pattern }
capture: Name { name:name => name.captured()? }

path: Expr { variable, attribute }
attribute: enum Expr { Attribute = object:path "." name:identifier }
constant: enum Expr {
    singleton,
    strings,
    signed<real>,
    signed<imaginary>,
    Binary = left:signed<real> operator:("+" | "-") right:imaginary,
}
signed<x>: enum Expr { x, Unary = operator:"-" value:x }


tokens {
    let LINE_BREAK = r"\r\n|\n|\r(?!\n)",

    skip r"[ \t\f\r\n]+",
    // Only a comment may hold a NUL, which stands for a byte that could not be decoded.
    skip COMMENT = r"#[^\r\n]*",
    // A file cannot end with one.
    #[continues_line] skip r"\\(?&LINE_BREAK)(?=(?s:.))",

    #[line_end] NEWLINE,
    #[indent] INDENT,
    #[dedent] DEDENT,
    // Python 3.13 knows Unicode 15.1.
    #[name = "name"] NAME = r"[_\p{XID_Start}&&\p{Age=15.1}][\p{XID_Continue}&&\p{Age=15.1}]*",

    let DIGITS = r"[0-9](_?[0-9])*",
    let EXPONENT = r"[eE][+-]?(?&DIGITS)",
    let FLOAT = r"((?&DIGITS)\.(?&DIGITS)?|\.(?&DIGITS))(?&EXPONENT)?|(?&DIGITS)(?&EXPONENT)",
    let RADIX = r"0[xX](_?[0-9A-Fa-f])+|0[oO](_?[0-7])+|0[bB](_?[01])+",
    #[name = "number"] REAL = r"[1-9](_?[0-9])*|0(_?0)*|(?&RADIX)|(?&FLOAT)",
    #[name = "imaginary number"] IMAGINARY = r"((?&DIGITS)|(?&FLOAT))[jJ]",
    // Other keywords may touch a number, as in `1if a else 2`.
    #[name = "malformed number"] _MALFORMED = r"((?&DIGITS)|(?&FLOAT)|(?&RADIX))[jJ]?(as|from)|0or",
    let HEX = r"[0-9A-Fa-f]",
    let CODE = r"x(?&HEX){2}|u(?&HEX){4}|U00(0(?&HEX)|10)(?&HEX){4}|N\{[0-9A-Za-z][0-9A-Za-z -]*\}",

    // One character or escape of each kind of literal, other than a quote or a line break.
    let PLAIN = r#"[^'"\\\r\n\x00]|\\([^xuUN\x00]|\r\n|(?&CODE))"#,
    let RAW = r#"[^'"\\\r\n\x00]|\\([^\x00]|\r\n)"#,
    let BYTE = r#"[\x01-\x7f--'"\\\r\n]|\\([\x01-\x7f--x]|\r\n|x(?&HEX){2})"#,
    let RAW_BYTE = r#"[\x01-\x7f--'"\\\r\n]|\\([\x01-\x7f]|\r\n)"#,

    // Three quotes always open a long literal.
    let EMPTY = r#"''(?!')|""(?!")"#,
    let SHORT_PLAIN = r#"'((?&PLAIN)|")+'|"((?&PLAIN)|')+""#,
    let SHORT_RAW = r#"'((?&RAW)|")+'|"((?&RAW)|')+""#,
    let SHORT_BYTES = r#"'((?&BYTE)|")+'|"((?&BYTE)|')+""#,
    let SHORT_RAW_BYTES = r#"'((?&RAW_BYTE)|")+'|"((?&RAW_BYTE)|')+""#,
    let LONG_PLAIN = r#"'''('{0,2}((?&PLAIN)|["\r\n]))*'''|"""("{0,2}((?&PLAIN)|['\r\n]))*""""#,
    let LONG_RAW = r#"'''('{0,2}((?&RAW)|["\r\n]))*'''|"""("{0,2}((?&RAW)|['\r\n]))*""""#,
    let LONG_BYTES = r#"'''('{0,2}((?&BYTE)|["\r\n]))*'''|"""("{0,2}((?&BYTE)|['\r\n]))*""""#,
    let LONG_RAW_BYTES = r#"'''('{0,2}((?&RAW_BYTE)|["\r\n]))*'''|"""("{0,2}((?&RAW_BYTE)|['\r\n]))*""""#,
    let QUOTED_BYTES = r"(?&EMPTY)|(?&SHORT_BYTES)|(?&LONG_BYTES)",
    let QUOTED_RAW_BYTES = r"(?&EMPTY)|(?&SHORT_RAW_BYTES)|(?&LONG_RAW_BYTES)",

    #[name = "string"]
    STRING = r"[uU]?((?&EMPTY)|(?&SHORT_PLAIN)|(?&LONG_PLAIN))|[rR]((?&EMPTY)|(?&SHORT_RAW)|(?&LONG_RAW))",
    #[name = "bytes"]
    BYTES = r"[bB](?&QUOTED_BYTES)|([bB][rR]|[rR][bB])(?&QUOTED_RAW_BYTES)",

    // Every brace enters a mode, so that the `}` of a field returns to its f-string.
    #[push(default)] "{",
    #[pop] "}",
    #[name = "conversion"] CONVERSION = r"![rsa]",
    // A colon starts a format wherever one can come, even in `f"{a:=5}"`.
    #[name = "`:`"] #[contextual] #[pop] #[push(format)] FORMAT = r":",
    #[contextual] ":=",

    // As `PLAIN` and `RAW`, in an f-string. A backslash does not escape a brace.
    let F_PLAIN = r#"[^'"\\\r\n\x00{}]|\{\{|\}\}|\\([^xuUN\x00{}]|\r\n|(?&CODE))|\\(?=[{}])"#,
    let F_RAW = r#"[^'"\\\r\n\x00{}]|\{\{|\}\}|\\([^\x00{}]|\r\n)|\\(?=[{}])"#,
    let RF = r"[fF][rR]|[rR][fF]",

    // A mode for each kind of quote, raw or not.
    #[name = "f-string"] #[push(single)] F_SINGLE = r"[fF]'",
    #[name = "f-string"] #[push(double)] F_DOUBLE = r#"[fF]""#,
    #[name = "f-string"] #[push(long_single)] F_LONG_SINGLE = r"[fF]'''",
    #[name = "f-string"] #[push(long_double)] F_LONG_DOUBLE = r#"[fF]""""#,
    #[name = "f-string"] #[push(raw_single)] RF_SINGLE = r"(?&RF)'",
    #[name = "f-string"] #[push(raw_double)] RF_DOUBLE = r#"(?&RF)""#,
    #[name = "f-string"] #[push(raw_long_single)] RF_LONG_SINGLE = r"(?&RF)'''",
    #[name = "f-string"] #[push(raw_long_double)] RF_LONG_DOUBLE = r#"(?&RF)""""#,
    mode single {
        #[name = "text"] TEXT = r#"((?&F_PLAIN)|")+"#,
        #[name = "closing quote"] #[pop] CLOSE = r"'",
        #[push(default)] "{",
    }
    mode double { TEXT = r"((?&F_PLAIN)|')+", #[pop] CLOSE = r#"""#, #[push(default)] "{" }
    mode long_single { TEXT = r#"((?&F_PLAIN)|["\r\n])+|'"#, #[pop] CLOSE = r"'''", #[push(default)] "{" }
    mode long_double { TEXT = r#"((?&F_PLAIN)|['\r\n])+|""#, #[pop] CLOSE = r#"""""#, #[push(default)] "{" }
    mode raw_single { TEXT = r#"((?&F_RAW)|")+"#, #[pop] CLOSE = r"'", #[push(default)] "{" }
    mode raw_double { TEXT = r"((?&F_RAW)|')+", #[pop] CLOSE = r#"""#, #[push(default)] "{" }
    mode raw_long_single { TEXT = r#"((?&F_RAW)|["\r\n])+|'"#, #[pop] CLOSE = r"'''", #[push(default)] "{" }
    mode raw_long_double { TEXT = r#"((?&F_RAW)|['\r\n])+|""#, #[pop] CLOSE = r#"""""#, #[push(default)] "{" }
    // One mode serves the formats of all eight. The action of `text` refuses what the quotes around it forbid.
    mode format { TEXT = r"([^{}\\\x00]|\\([^{}\x00]|(?&CODE))|\\(?=[{}]))+", #[pop] "}", #[push(default)] "{" }
    // Only the end of the line tells `match (a):` from `match (a)`, so both readings are followed.
    #[split] "match",
    #[contextual] "case",
}
    pub(crate) module: struct Module { body:statement* }
}
