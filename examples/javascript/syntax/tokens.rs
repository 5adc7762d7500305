//! The tokens, with all that depends on line breaks and on what can come next.

slr_runtime::grammar! {
    pub(super) part Tokens;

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
}
