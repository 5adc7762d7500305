//! What the rules read loosely and the actions then check: the order of lists, and the insides of literals.

use slr_runtime::bumpalo::Bump;
use slr_runtime::{Fault, Span};

use super::syntax::{Argument, ArgumentPattern, EntryPattern, Expr, Name, Parameter, Pattern, Piece, WithItem};

/// CPython's limit on the digits of a decimal integer.
const MAX_DIGITS: usize = 4300;
/// CPython's limit on fields within the formats of fields.
const MAX_FIELD_DEPTH: usize = 3;

pub(super) type Checked<T> = Result<T, Fault>;

#[cold]
pub(super) fn refuse<T>(span: Span, message: &str) -> Checked<T> {
    Err(Fault::new(span, message))
}

/// One list after another.
pub(super) fn joined<'a, T: Copy>(arena: &'a Bump, first: &[T], second: &[T]) -> &'a [T] {
    let item = |index: usize| if index < first.len() { first[index] } else { second[index - first.len()] };
    arena.alloc_slice_fill_with(first.len() + second.len(), item)
}

pub(super) fn arguments<'a>(list: &'a [Argument<'a>]) -> Checked<&'a [Argument<'a>]> {
    let (mut has_keyword, mut has_unpacked) = (false, false);
    for argument in list {
        match argument {
            Argument::Positional { span, .. } if has_keyword || has_unpacked => {
                return refuse(*span, "a positional argument cannot follow keyword arguments");
            }
            Argument::Starred { span, .. } if has_unpacked => return refuse(*span, "`*` cannot follow `**`"),
            Argument::Keyword { .. } => has_keyword = true,
            Argument::Unpacked { .. } => has_unpacked = true,
            Argument::Positional { .. } | Argument::Starred { .. } => {}
        }
    }
    Ok(list)
}

pub(super) fn parameters<'a>(list: &'a [Parameter<'a>]) -> Checked<&'a [Parameter<'a>]> {
    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, parameter) in list.iter().enumerate() {
        let (span, next) = (parameter.span(), list.get(index + 1));
        match parameter {
            Parameter::Plain { default: None, .. } if has_default && !has_star => {
                return refuse(span, "this needs a default, as an earlier parameter has one");
            }
            Parameter::Plain { default, .. } => has_default |= default.is_some(),
            Parameter::Slash(_) if index == 0 || has_slash || has_star => {
                return refuse(span, "`/` comes once, after a parameter and before any `*`");
            }
            Parameter::Slash(_) => has_slash = true,
            Parameter::Star(_) | Parameter::Starred { .. } if has_star => return refuse(span, "`*` comes only once"),
            Parameter::Star(_) if !matches!(next, Some(Parameter::Plain { .. })) => {
                return refuse(span, "a bare `*` needs a named parameter after it");
            }
            Parameter::Star(_) | Parameter::Starred { .. } => has_star = true,
            Parameter::Unpacked { .. } if next.is_some() => return refuse(span, "`**` must be the last parameter"),
            Parameter::Unpacked { .. } => {}
        }
    }
    Ok(list)
}

/// The members of what began as a tuple, as items of a `with`.
pub(super) fn items<'a>(arena: &'a Bump, values: &[Expr<'a>]) -> Checked<&'a [WithItem<'a>]> {
    if let Some(value) = values.iter().find(|value| matches!(value, Expr::Starred { .. } | Expr::Named { .. })) {
        return refuse(value.span(), "this cannot be an item of `with`");
    }
    Ok(arena.alloc_slice_fill_iter(values.iter().map(|&value| WithItem { value, target: None, span: value.span() })))
}

/// `with (a, b):` has two items, though it reads as one tuple.
pub(super) fn bare_items<'a>(arena: &'a Bump, list: &'a [WithItem<'a>]) -> &'a [WithItem<'a>] {
    match list {
        [
            WithItem {
                value: Expr::Parenthesised { inner: Expr::Tuple { items: values, .. }, .. }, target: None, ..
            },
        ] if !values.is_empty() => items(arena, values).unwrap_or(list),
        _ => list,
    }
}

impl<'a> Expr<'a> {
    #[inline]
    pub(super) fn number(span: Span, text: &'a str) -> Checked<Self> {
        let is_long_integer = || {
            let digits = text.bytes().filter(|&byte| byte != b'_');
            !text.starts_with('0') && digits.clone().all(|byte| byte.is_ascii_digit()) && digits.count() > MAX_DIGITS
        };
        if text.len() > MAX_DIGITS && is_long_integer() {
            return refuse(span, "this integer has too many digits");
        }
        Ok(Self::Number { text, span })
    }

    pub(super) fn formatted(span: Span, opener: &'a str, pieces: &'a [Piece<'a>]) -> Checked<Self> {
        check_formats(pieces, opener.trim_start_matches(char::is_alphabetic), 0)?;
        Ok(Self::Formatted { opener, pieces, span })
    }

    /// In a field of an f-string, the first colon outside brackets starts the format.
    pub(super) fn in_field(self) -> Checked<Self> {
        let mut last: &Self = &self;
        loop {
            last = match last {
                Self::Lambda { span, .. } => return refuse(*span, "a lambda in an f-string needs parentheses"),
                Self::Conditional { otherwise: inner, .. }
                | Self::Yield { value: Some(inner), .. }
                | Self::YieldFrom { values: inner, .. } => inner,
                Self::Tuple { items, .. } => {
                    return items.iter().try_for_each(|item| item.in_field().map(drop)).map(|()| self);
                }
                _ => return Ok(self),
            }
        }
    }

    /// A dotted name at the start of a pattern, where `_` is the wildcard.
    pub(super) fn in_pattern(self) -> Checked<Self> {
        let mut first: &Self = &self;
        while let Self::Attribute { object, .. } = first {
            first = object;
        }
        match first {
            Self::Name("_", span) => refuse(*span, "`_` is not a name in a pattern"),
            _ => Ok(self),
        }
    }
}

/// `pieces` lie within `depth` fields of an f-string that `quote` closes.
fn check_formats(pieces: &[Piece], quote: &str, depth: usize) -> Checked<()> {
    pieces.iter().try_for_each(|piece| match piece {
        Piece::Text(text, span) if depth > 0 && ends_string(text, quote) => refuse(*span, "this field lacks its `}`"),
        Piece::Text(..) => Ok(()),
        Piece::Field { span, .. } if depth == MAX_FIELD_DEPTH => refuse(*span, "formats nest too deeply here"),
        Piece::Field { format, .. } => check_formats(format, quote, depth + 1),
    })
}

/// Whether the text has the quote, or a line break that this quote forbids, with no backslash before it.
fn ends_string(text: &str, quote: &str) -> bool {
    let mut rest: &[u8] = text.as_bytes();
    loop {
        rest = match rest {
            [] => return false,
            [b'\\', b'\r', b'\n', after @ ..] | [b'\\', _, after @ ..] => after,
            [b'\r' | b'\n', ..] if quote.len() == 1 => return true,
            _ if rest.starts_with(quote.as_bytes()) => return true,
            [_, after @ ..] => after,
        }
    }
}

impl Name<'_> {
    pub(super) fn captured(self) -> Checked<Self> {
        if self.text == "_" { refuse(self.span, "`_` cannot capture a value") } else { Ok(self) }
    }
}

impl<'a> Pattern<'a> {
    pub(super) fn mapping(span: Span, entries: &'a [EntryPattern<'a>]) -> Checked<Self> {
        match entries.iter().rev().skip(1).find(|entry| matches!(entry, EntryPattern::Rest { .. })) {
            Some(rest) => refuse(rest.span(), "`**` must be the last entry"),
            None => Ok(Self::Mapping { entries, span }),
        }
    }

    pub(super) fn class(span: Span, class: Expr<'a>, arguments: &'a [ArgumentPattern<'a>]) -> Checked<Self> {
        match arguments.iter().skip_while(|argument| argument.name.is_none()).find(|argument| argument.name.is_none()) {
            Some(late) => refuse(late.span, "a positional pattern cannot follow keyword patterns"),
            None => Ok(Self::Class { class: class.in_pattern()?, arguments, span }),
        }
    }
}
