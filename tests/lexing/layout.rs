use slr_runtime::grammar;

use crate::{on_tables, parsed};

grammar! {
    grammar G;
    tokens {
        skip r"\s+", skip r"#.*", skip r"(?s)/\*.*?\*/",
        #[continues_line] skip r"\\\r?\n",
        #[push(comment)] skip "<*",
        mode comment { #[pop] skip "*>", skip r"\s+", skip r"[^*\s]+|\*" }
        ID = r"[a-z]+", STRING = r"'[^']*'",
        #[push(text)] "`",
        mode text { TEXT = r"[^`$]+", #[push(default)] "${", #[pop] CLOSE = "`" }
        #[pop] "}",
        #[line_end] NEWLINE, #[indent] INDENT, #[dedent] DEDENT,
    }
    pub lines: String { all:line* => all.join(" ") }
    line: String {
        all:word+ NEWLINE => all.concat(),
        name:ID ":" NEWLINE INDENT first:line rest:lines DEDENT => format!("{name}<{first}|{rest}>"),
    }
    word: String {
        id:ID => id.to_owned(),
        STRING => "S".to_owned(),
        "(" all:word* ")" => format!("({})", all.concat()),
        "`" all:(TEXT | "${" ID "}")* CLOSE => format!("T{}", all.len()),
    }
}

fn errors(text: &str) -> Vec<(usize, String)> {
    let recovered = G::lines().recover(text);
    recovered
        .errors
        .iter()
        .map(|error| (text[..error.span().start].matches('\n').count() + 1, error.to_string()))
        .collect()
}

#[test]
fn only_the_lines_with_tokens_count() {
    for text in [
        "a:\n  b:\n    c d\n  e\nf\n",
        "a:\n  b:\n    c d\n  e\nf",
        "a:\r\n  b:\r\n    c d\r\n  e\r\nf\r\n",
        "a:\r  b:\r    c d\r  e\rf\r",
        "\u{feff}a:\n  b:\n    c d\n  e\nf\n",
        "\n \n   # x\na: # x\n# x\n  b:\n\n        # x\n    c d  \n \t \n  e\n # x\nf\n    # x",
        "a:\n\tb:\n\t\tc d\n\te\n\x0cf\n   ",
        "a:\n  b:\n    c \\\nd\n  e\nf",
        "a:\r\n  b:\r\n    c \\\r\n       d\r\n  e\r\nf",
        "a:\n  b:\n    c /* x\n */ d\n  e /*\n*/\nf",
        "a:\n  b:\n    c <* x\n *> d\n  e <*\n*>\nf",
        "a:\n  b:\n    /* x\ny */ c d\n  /**/ e\nf",
    ] {
        assert_eq!(parsed!(G::lines(), text).unwrap(), "a<b<cd|>|e> f", "{text:?}");
        assert_eq!(G::lines().parse_tokens(G::lexer(text)).unwrap(), "a<b<cd|>|e> f", "{text:?}");
    }
}

#[test]
fn an_empty_text_has_no_line() {
    for text in ["", "\n", "  ", "\u{feff}", " # x\n\n"] {
        assert_eq!(parsed!(G::lines(), text).unwrap(), "");
    }
}

#[test]
fn line_breaks_in_brackets_and_tokens_are_none() {
    let text = "a:\n    b (c\nd (\n  e)\n) 'x\ny' `x\n${\nf\n}\n` g\n    h";
    assert_eq!(parsed!(G::lines(), text).unwrap(), "a<b(cd(e))ST3g|h>");
}

#[test]
fn each_fault_of_indentation_is_one_error_that_says_so() {
    for (text, line, message) in [
        ("a:\n    b\n  c\nd", 3, "this line's indentation matches no level that is open"),
        ("a:\n    b\n  c\n  d\n    e\nf", 3, "this line's indentation matches no level that is open"),
        ("a:\n\tb\n        c\n        d\n\te", 3, "how deep this line is indented depends on the width of a tab"),
        ("a:\n\tb\n        c\nd", 3, "how deep this line is indented depends on the width of a tab"),
        ("a:\n    b:\n\tc\nd", 3, "how deep this line is indented depends on the width of a tab"),
        ("  a\n  b\nc", 1, "indented line"),
        ("\u{feff} a", 1, "indented line"),
        ("a\n  b\n  c\nd", 2, "indented line"),
        ("a:\nb\nc", 2, "indented line"),
    ] {
        let (first, all) = (parsed!(G::lines(), text).unwrap_err(), errors(text));
        assert!(first.to_string().contains(message), "{text:?}: {first}");
        assert!(all.len() == 1 && all[0].0 == line && all[0].1.contains(message), "{text:?}: {all:?}");
        assert_eq!(G::lines().parse_tokens(G::lexer(text)).unwrap_err().span(), first.span(), "{text:?}");
    }
}

#[test]
fn the_lines_after_an_unclosed_bracket_keep_their_blocks() {
    let text = "a:\n  b (c\n  d:\n    e\n  f\ng:\n  h\n";
    assert_eq!(errors(text).len(), 1, "{:?}", errors(text));
    let value = G::lines().recover(text).value.unwrap();
    assert!(value.starts_with("a<b") && value.ends_with("|d<e|> f> g<h|>"), "{value}");
    let text = "a:\n  b (c\n  d\n  e\n  f\n  i\n  j\n  k\ng:\n  h\n";
    assert_eq!(errors(text).len(), 1, "{:?}", errors(text));
    assert!(G::lines().recover(text).value.unwrap().ends_with("> g<h|>"));
}

#[test]
fn a_repair_decides_which_lines_and_levels_follow() {
    for (text, value) in [
        ("a:\n  b:\nc\n    d\n    e\n  f\ng\nh", "a<b<c|d e>|f> g h"),
        ("a:\n  b:\nc\n  d\n  e\nf\ng", "a<b<c|>|d e> f g"),
        ("a:\n  b c)\n  d:\n    e\nf", "|d<e|>> f"),
        ("a:\n  (b\n  c:\n    d\n  e\nf", "|c<d|> e> f"),
    ] {
        let recovered = G::lines().recover(text);
        assert_eq!(recovered.errors.len(), 1, "{text:?}: {:?}", errors(text));
        assert!(recovered.value.as_ref().unwrap().ends_with(value), "{text:?}: {:?}", recovered.value);
        assert_eq!(G::lines().tree(text).to_string(), text);
    }
}

#[test]
fn a_block_that_has_not_begun_is_incomplete() {
    for (text, is_incomplete) in [("a:", true), ("a:\n", true), ("a:\n  b:\n", true), ("(a\n", true), ("a:\nb", false)]
    {
        assert_eq!(parsed!(G::lines(), text).unwrap_err().is_incomplete(), is_incomplete, "{text:?}");
    }
}

#[test]
fn every_table_reads_blocks() {
    on_tables!(slr, lr1, ll1; {
        grammar G;
        tokens { skip r"\s+", ID = r"[a-z]+", #[line_end] NEWLINE, #[indent] INDENT, #[dedent] DEDENT }
        pub depth: usize { all:line+ => all.into_iter().max().unwrap() }
        line: usize { ID NEWLINE inner:(INDENT depth DEDENT)? => inner.unwrap_or(0) + 1 }
    } {
        assert_eq!(parsed!(G::depth(), "a\n b\n  c\n d\ne\n f").unwrap(), 3);
        let deep: String = (0..500).map(|depth| " ".repeat(depth) + "a\n").collect();
        assert_eq!(parsed!(G::depth(), deep.as_str()).unwrap(), 500);
    });
}

#[test]
fn lines_need_no_indentation() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", ID = r"[a-z]+", #[line_end] EOL }
        pub rows: Vec<Vec<&str>> { (ID+ EOL)* }
        pub row: Vec<&str> { ID+ EOL }
    }
    assert_eq!(parsed!(G::rows(), "  a b\n\n c\n    d").unwrap(), [vec!["a", "b"], vec!["c"], vec!["d"]]);
    assert_eq!(G::row().parse_prefix("a b\nc").unwrap().0, ["a", "b"]);
}

#[test]
fn a_split_goes_over_lines() {
    grammar! {
        grammar G;
        tokens { skip r"\s+", ID = r"[a-z]+", #[line_end] NEWLINE, #[indent] INDENT, #[dedent] DEDENT }
        pub all: Vec<u8> { item* }
        item: u8 { left body "1" NEWLINE => 1, right body "2" NEWLINE => 2 }
        left { #[split] "x" }
        right { #[split] "x" }
        body { NEWLINE INDENT (ID NEWLINE)+ DEDENT }
    }
    assert_eq!(parsed!(G::all(), "x\n  a\n  b\n2\nx\n a\n1").unwrap(), [2, 1]);
}

#[test]
fn a_line_break_beside_a_listed_token_ends_a_statement() {
    on_tables!(lr1, ll1; {
        grammar G;
        tokens {
            skip r"\s+", #[continues_line] skip r"\\\n", ID = r"[a-z]+",
            #[implied(line_break, end, line_break_before("(", "-"), line_break_after("return"))] ";",
        }
        pub count: usize { all:(statement ";")* => all.len() }
        statement { sum, "return" sum? }
        sum { term (("-" | "+") term)* }
        term { ID ("(" sum ")")*, "-" term, "(" sum ")" }
    } {
        for (text, count) in [
            ("a\n-b", 2), ("a-\nb", 1), ("a\n+b", 1), ("a\n(b)", 2), ("f(a\n- b)", 1), ("return\nx", 2), ("return x", 1),
            ("return\n", 1), ("a\\\n-b", 1), ("return\\\nx", 1), ("a;\n-b", 2),
        ] {
            assert_eq!(parsed!(G::count(), text).unwrap(), count, "{text:?}");
            assert_eq!(G::count().parse_tokens(G::lexer(text)).unwrap(), count, "{text:?}");
        }
    });
}

/// The kinds of the tokens of lines that are given by their depth and words, by the rule as a textbook has it.
fn by_the_book(lines: &[(usize, Vec<&'static str>)]) -> Option<Vec<&'static str>> {
    let (mut kinds, mut open) = (Vec::new(), vec![0]);
    for (depth, words) in lines {
        if depth > open.last()? {
            open.push(*depth);
            kinds.push("indented line");
        }
        while open.pop_if(|level| *level > *depth).is_some() {
            kinds.push("end of the indented lines");
        }
        open.last().filter(|level| *level == depth)?;
        kinds.extend(words.iter().chain(&["end of line"]));
    }
    kinds.extend(open[1..].iter().map(|_| "end of the indented lines"));
    Some(kinds)
}

#[test]
fn random_lines_follow_the_offside_rule() {
    let (mut rng, mut counts) = (fastrand::Rng::with_seed(1), [0; 3]);
    for _ in 0..1500 {
        let (mut text, mut lines) = (String::new(), Vec::new());
        let (mut depth, end): (usize, _) = (0, ["\n", "\r\n"][rng.usize(..2)]);
        for _ in 0..rng.usize(1..7) {
            let (words, written) = [
                (vec!["ID"], "a"),
                (vec!["ID", ":"], "a: # x"),
                (vec!["ID", "ID"], "a \\\n b"),
                (vec!["(", "ID", ")"], "(\na\n )"),
                (vec!["STRING", "ID"], "'\n' /*\n*/ a"),
            ][rng.usize(..5)]
            .clone();
            text += &format!("{}{written}{end}{}", " ".repeat(depth), ["", "", "  \n", "     # x\n"][rng.usize(..4)]);
            let next = if words.contains(&":") { depth + 2 } else { depth.saturating_sub(2 * (rng.usize(..5) / 2)) };
            lines.push((depth, words));
            depth = if rng.usize(..8) == 0 { rng.usize(..5) } else { next };
        }
        let text = if rng.bool() { text.trim_end() } else { &text };
        let is_valid = parsed!(G::lines(), text).is_ok();
        let kinds = by_the_book(&lines);
        counts[usize::from(is_valid) + usize::from(kinds.is_some())] += 1;
        match kinds {
            Some(kinds) => assert_eq!(G::lexer(text).map(|token| token.kind()).collect::<Vec<_>>(), kinds, "{text:?}"),
            None => assert!(!is_valid, "{text:?}"),
        }
    }
    assert!(counts.iter().all(|&count| count > 10), "{counts:?}");
}

#[test]
fn any_text_ends_and_is_kept_whole() {
    let pieces = [
        "a", ":", "\n", "\n", "\n ", "\n  ", "\t", " ", "(", ")", "`", "${", "}", "'", "#", "\\", "<*", "*>", "é", "\r",
    ];
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..1000 {
        let text: String = (0..rng.usize(..16)).map(|_| pieces[rng.usize(..pieces.len())]).collect();
        let value = parsed!(G::lines(), text.as_str()).ok();
        assert_eq!(G::lines().parse_tokens(G::lexer(&text)).ok(), value, "{text:?}");
        for error in G::lines().recover(&text).errors {
            assert!(!error.render("file", &text).contains("DENT"), "{text:?}");
        }
    }
}
