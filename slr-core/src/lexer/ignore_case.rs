//! Keeps `#[ignore_case]` from taking other characters for ASCII letters.
//!
//! Unicode folds `ſ` to `s` and the Kelvin sign to `k`, and regex-syntax can fold only all of Unicode or none. So a
//! pattern is translated with folding and without, and each class has those two exactly where it has them unfolded.

use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::{Capture, Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

const FOLDED_TO_ASCII: [char; 2] = ['\u{17f}', '\u{212a}'];

/// Puts each character and class in a group of its own, so that both translations have the same shape.
pub fn keep_apart(ast: &mut Ast) {
    match ast {
        Ast::Repetition(repetition) => keep_apart(&mut repetition.ast),
        Ast::Group(group) => keep_apart(&mut group.ast),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(keep_apart),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(keep_apart),
        Ast::Literal(_) | Ast::ClassUnicode(_) | Ast::ClassBracketed(_) => {
            let span = *ast.span();
            let kind = ast::GroupKind::CaptureIndex(span.start.offset as u32 + 1);
            *ast = Ast::group(ast::Group { span, kind, ast: Box::new(std::mem::replace(ast, Ast::empty(span))) });
        }
        _ => {}
    }
}

/// `folded`, with the characters that fold to ASCII where `plain` has them.
pub fn confine(folded: &Hir, plain: &Hir) -> Hir {
    let each = |own: &[Hir], other: &[Hir]| own.iter().zip(other).map(|(own, other)| confine(own, other)).collect();
    match (folded.kind(), plain.kind()) {
        (HirKind::Class(Class::Unicode(class)), _) => {
            let mut class = class.clone();
            for character in FOLDED_TO_ASCII {
                let only = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
                if has(plain, character) { class.union(&only) } else { class.difference(&only) }
            }
            Hir::class(Class::Unicode(class))
        }
        (HirKind::Capture(own), HirKind::Capture(other)) => {
            let sub = Box::new(confine(&own.sub, &other.sub));
            Hir::capture(Capture { index: own.index, name: own.name.clone(), sub })
        }
        (HirKind::Repetition(own), HirKind::Repetition(other)) => {
            Hir::repetition(Repetition { sub: Box::new(confine(&own.sub, &other.sub)), ..*own })
        }
        (HirKind::Concat(own), HirKind::Concat(other)) if own.len() == other.len() => Hir::concat(each(own, other)),
        (HirKind::Alternation(own), HirKind::Alternation(other)) if own.len() == other.len() => {
            Hir::alternation(each(own, other))
        }
        _ => folded.clone(),
    }
}

fn has(leaf: &Hir, character: char) -> bool {
    match leaf.kind() {
        HirKind::Class(Class::Unicode(class)) => class.iter().any(|it| (it.start()..=it.end()).contains(&character)),
        HirKind::Literal(literal) => *literal.0 == *character.encode_utf8(&mut [0; 4]).as_bytes(),
        _ => false,
    }
}
