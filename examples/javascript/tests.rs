//! Snippets that the standard accepts and refuses, and the trees of those that could be read in two ways.

use slr_runtime::bumpalo::Bump;

use super::syntax::{Expr, Statement};
use super::{DEMONSTRATION, is_valid, read};

/// Each line is a program, in which `⏎` is a line break. `parse` and `recover` must give the same answer.
#[track_caller]
fn assert_all(name: &str, is_accepted: bool, table: &str) {
    let programs: Vec<String> = table.trim().lines().map(|line| line.trim().replace('⏎', "\n")).collect();
    assert!(programs.len() > 3);
    let is_wrong =
        |text: &&String| is_valid(name, text) != is_accepted || read(name, text, &Bump::new()).is_ok() != is_accepted;
    assert_eq!(programs.iter().filter(is_wrong).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn tokens() {
    let accepted = r#"
        #!/bin/node⏎a
        a = b / c / d; /[/]\//dg.test(a) / 2; if (a) /=/.exec(b); a /= 2
        `a${`b${{ c }}`}$ $$ \${`; tag`\unicode \01`
        1_000.5e1_0, .5, 1., 1..a, 0xF_Fn, 0b1, 0o7, 0n, 017, 089.5, a?.5:1
        "\u{10FFFF}\x41\0\⏎", '\08', "\8"
        \u0061, \u{62}c, ñ, a℮ = 1 in 𠮷, a.\u0069f, l\u0065t
        a <!-- b c⏎ /* */ --> d e⏎ f --> g /*⏎*/ --> h i
        --> first
    "#;
    assert_all("a.js", true, accepted);
    let refused = r#"
        ⏎#!/bin/node
        /a/gg
        /a⏎/
        `\01`
        `${}`
        3in a
        1_
        1__0
        0_1
        01n
        1.5n
        1.toString()
        "\u{110000}"
        "\x4"
        "a⏎"
        \u0069f
        \u0031a
        a\u0020b
        a; --> b
        /* open
    "#;
    assert_all("a.js", false, refused);
}

#[test]
fn semicolons() {
    let accepted = "
        a⏎b
        { a } { b⏎c }
        a /*⏎*/ b
        a⏎++⏎b
        a /* */ ++
        do a; while (b) c
        if (a) do b; while (c); else d
        a: for (;;) { break⏎b; continue // c⏎d }
        async⏎function f() {}
        var a⏎/b/.test(c)
        class A { a⏎b = 1⏎static⏎c⏎get⏎*d() {} async⏎e() {} }
        if (a) let⏎b
    ";
    assert_all("a.js", true, accepted);
    let refused = "
        a b
        a⏎++
        a /*⏎*/ ++;
        for (a⏎b⏎c) d
        if (a)⏎else b
        while (a)
        throw⏎a
        a⏎=> b
        (a) /*⏎*/ => b
        async⏎(a) => b
        x = async⏎function () {}
        function* f() { yield⏎* a }
        class A { a b }
    ";
    assert_all("a.js", false, refused);
}

#[test]
fn words_that_are_sometimes_keywords() {
    let accepted = "
        var let, of, get, set, static, async, yield, await, as, from, target; let = of
        let⏎a; let [b] = c, { d } = e; let in f; let(g)
        for (let of of of); for (of of of); for (let in a); for (let; ;); for (async of => 1; ;);
        async(a, ...b); new async(); async => async; async async => async; async: async
        ({ get, set: 1, async() {}, get get() {}, async *async() {}, if: 1, await, yield })
        class A { static static() {} static; get; set = 1; static async *#a() {} static { this.a } }
        function* f() { yield; yield /a/g; yield* a; (function yield() {}); () => yield }
        async function f() { await /a/g; for await (async of a); function g(await) {} }
        yield / a / await; await (a)
    ";
    assert_all("a.js", true, accepted);
    let refused = "
        var if
        var enum
        ({ if })
        let let
        if (a) let⏎[b] = c
        for (let.a of b);
        for (async of a);
        function* f() { var yield }
        function* f(a = yield) {}
        (function* yield() {})
        async function f() { await }
        async (await) => 1
        async await => 1
        await a
        for await (a of b);
    ";
    assert_all("a.js", false, refused);
}

#[test]
fn expressions_and_patterns() {
    let accepted = "
        () => {}, (a,) => b, (a, [b, , ...c], { d = 1, ...e } = {}, ...[f]) => g, async (a, ...b) => await a
        [a.b, (c), [d] = e, ...f[0]] = { g = 1, h: i.j, ...k } = l
        ({ __proto__: a, __proto__: b } = c), [...a, ], { ...b, }, f(...c, )
        for ({ a = 1 } of b); for (var a = 1 in b); for (a ? b in c : d; ;); for (a in b in c);
        a?.b?.[c]?.(d).e; (a?.b).c = 1; new a.b(c).d; new new a()(); import(a)
        (a ?? b) || c; a ?? b ?? c; (-a) ** -b; ++a ** b; a ||= b
        class A extends B { #a; constructor() { super(); () => super.a(#a in this?.#a, new.target) } }
    ";
    assert_all("a.js", true, accepted);
    let refused = "
        ()
        (a,)
        (...a)
        (a.b) => c
        ((a)) => b
        ([(a)] = b) => c
        async (...a,) => b
        () => {} + 1
        a + b => c
        ({ a = 1 })
        [{ a = 1 }.b] = c
        [...a,] = b
        [...a, b] = c
        ({ ...{ a } } = b)
        ([a]) = b
        [a] += b
        f() = a
        a?.b = c
        a?.b`c`
        new a?.b()
        new import(a)
        a ?? b || c
        a && b ?? c
        -a ** b
        for (a = b in c; ;);
        for (let a = 1 of b);
        ({ #a() {} })
        ({ __proto__: a, '__proto__': b })
        class A { #a; b = 1 + #a in c }
        ({ get a(b) {} })
    ";
    assert_all("a.js", false, refused);
}

#[test]
fn what_encloses_a_phrase() {
    let accepted = "
        if (a) function f() {} else function g() {}
        a: b: function f() {}
        with (a) delete b, 010; function f() { 'use strict' }
        'use\\x20strict'; with (a);
        switch (a) { case 1: break; default: let b }
        try {} catch {} finally {}
        class A { [arguments] = function (a = arguments) { arguments }; arguments = a.arguments }
        class A { static { arguments: for (;;) break arguments } }
    ";
    assert_all("a.js", true, accepted);
    let refused = "
        function () {}
        class {}
        { a: 1, b: 2 }
        while (a) function f() {}
        if (a) class A {}
        if (a) b: function f() {}
        const a
        try {}
        return
        break
        for (;;) () => { continue }
        new.target
        ({ a: function () { super.b } })
        class A { constructor() { super() } }
        class A { constructor() {} 'constructor'() {} }
        class A { static { return } }
        class A { a = () => ({ arguments }) }
        class A { static { class B { [argument\\u0073]() {} } } }
        class A { a() { with (b); } }
        function eval() { 'use strict' }
        function f(a = 1) { 'use strict' }
        '\\01'; 'use strict'
        import a from 'b'
        import.meta
    ";
    assert_all("a.js", false, refused);
}

#[test]
fn modules() {
    let accepted = "
        import 'a'; import b, * as c from 'd'; import from, { as, as as e, 'f' as g, if as h, } from 'i'
        export * from 'a'; export * as 'b' from 'c'; export { if, 'd' as e } from 'f'; let g; export { g as default }
        export default function () {} /a/.test(import.meta.url)
        export default class {}
        export default async () => await a
        export const a = await b, c = '<!--'; export async function* f() {}
    ";
    assert_all("a.mjs", true, accepted);
    let refused = "
        import { if } from 'a'
        export { if }
        export { 'a' }
        export a
        { import 'a' }
        function f() { var await }
        with (a);
        var yield
        <!-- a
        a⏎--> b
    ";
    assert_all("a.mjs", false, refused);
}

/// The operators of an expression, grouped by parentheses.
fn grouping(expression: &Expr, text: &str) -> String {
    match expression {
        Expr::Binary { left, operator, right, .. } => {
            format!("({} {operator} {})", grouping(left, text), grouping(right, text))
        }
        other => text[other.span().range()].to_owned(),
    }
}

#[test]
fn operators_group_and_line_breaks_divide() {
    let statements = |text: &str| -> Vec<String> {
        let shown = |statement: &Statement| match statement {
            Statement::Expression { expression, .. } => grouping(expression, text),
            other => format!("{other:?}").split([' ', '(']).next().unwrap().to_owned(),
        };
        read("a.js", text, &Bump::new()).unwrap().body.iter().map(shown).collect()
    };
    assert_eq!(statements("a - b - c * d ** e ** -f"), ["((a - b) - (c * (d ** (e ** -f))))"]);
    assert_eq!(
        statements("a || b && c | d ^ e & f == g < h << i"),
        ["(a || (b && (c | (d ^ (e & (f == (g < (h << i))))))))"]
    );
    assert_eq!(statements("a\n++b\nc ++\nd\n(e)\n/f/g"), ["a", "++b", "c ++", "((d\n(e) / f) / g)"]);
    assert_eq!(statements("{}\n/a/g\nfunction f() {}\n(b)"), ["Block", "/a/g", "Function", "(b)"]);
    assert!(format!("{:?}", read("a.js", "() => { return\na }", &Bump::new()).unwrap()).contains("value: None"));
}

#[test]
fn every_mistake_is_reported() {
    assert!(read("a.js", DEMONSTRATION, &Bump::new()).is_ok());
    let report = read("a.js", "f(a, b;\nlet c = 1;\nif (c { d }\n", &Bump::new()).unwrap_err();
    let places: Vec<&str> = report.lines().filter_map(|line| line.trim().strip_prefix("--> ")).collect();
    assert_eq!(places, ["a.js:1:7", "a.js:3:7"], "{report}");
}
