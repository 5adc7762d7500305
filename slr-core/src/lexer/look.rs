//! What an assertion asks of the text around it.

use regex_syntax::hir::{self, Capture, Hir, HirKind};

use super::char_set::{CharRange, CharSet, EDGE_OF_TEXT, ranges};
use super::spec::ModeId;

/// Each opener of look-around, the name of the group that it becomes, whether it looks behind, and whether its regex
/// has to match.
pub const LOOK_AROUND: [(&str, &str, bool, bool); 4] = [
    ("(?=", "__ahead_", false, true),
    ("(?!", "__not_ahead_", false, false),
    ("(?<=", "__behind_", true, true),
    ("(?<!", "__not_behind_", true, false),
];

/// What the lexer tests of a match as it runs.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Look {
    /// The character before the match is in this set.
    Behind(CharSet),
    /// The one after it is.
    Ahead(CharSet),
    /// Whether a regex matches after it is `is_wanted`. The regex has a mode for each set that the last character may
    /// be in.
    Follows { starts: Vec<(CharSet, ModeId)>, is_wanted: bool },
}

impl Look {
    pub fn implies(&self, other: &Look) -> bool {
        match (self, other) {
            (Look::Behind(own), Look::Behind(other)) | (Look::Ahead(own), Look::Ahead(other)) => own.is_within(other),
            _ => self == other,
        }
    }
}

/// An assertion as written.
#[derive(Clone)]
pub enum Assertion {
    /// For one of these pairs, the last character is in the first set and the next is in the second.
    Between(Vec<(CharSet, CharSet)>),
    /// A look-ahead of more than one character, and whether it has to match.
    Follows(Hir, bool),
    LongLookBehind,
}

fn kind_of(group: &Capture) -> Option<(bool, bool)> {
    let name = group.name.as_deref()?;
    LOOK_AROUND.iter().find(|look| name.starts_with(look.1)).map(|look| (look.2, look.3))
}

pub fn is_look_around(group: &Capture) -> bool {
    kind_of(group).is_some()
}

impl Assertion {
    pub fn of(hir: &Hir) -> Option<Self> {
        let group = match hir.kind() {
            HirKind::Look(look) => return Some(Self::Between(pairs(*look))),
            HirKind::Capture(group) => group,
            _ => return None,
        };
        let (is_behind, is_wanted) = kind_of(group)?;
        let set = one_character(&group.sub, is_behind).map(|set| if is_wanted { set } else { set.complement() });
        Some(match set {
            Some(set) if is_behind => Self::Between(vec![(set, CharSet::all())]),
            Some(set) => Self::Between(vec![(CharSet::all(), set)]),
            None if is_behind => Self::LongLookBehind,
            None => Self::Follows((*group.sub).clone(), is_wanted),
        })
    }
}

/// The neighbours with which a regex matches, if it looks at only one.
fn one_character(hir: &Hir, is_behind: bool) -> Option<CharSet> {
    match hir.kind() {
        HirKind::Class(class) => Some(CharSet::of(&ranges(class))),
        HirKind::Literal(literal) => match String::from_utf8_lossy(&literal.0).chars().collect::<Vec<char>>()[..] {
            [only] => Some(CharSet::of(&[CharRange::new(only, only)])),
            _ => None,
        },
        HirKind::Capture(group) if !is_look_around(group) => one_character(&group.sub, is_behind),
        HirKind::Alternation(branches) => {
            branches.iter().try_fold(CharSet::default(), |all, branch| Some(all.or(&one_character(branch, is_behind)?)))
        }
        HirKind::Look(look) => match &pairs(*look)[..] {
            [(before, after)] if *(if is_behind { after } else { before }) == CharSet::all() => {
                Some(if is_behind { before } else { after }.clone())
            }
            _ => None,
        },
        _ => None,
    }
}

fn pairs(look: hir::Look) -> Vec<(CharSet, CharSet)> {
    use hir::Look::*;
    let (all, edge) = (CharSet::all(), CharSet::only(EDGE_OF_TEXT));
    let (line_feed, carriage_return) = (CharSet::only('\n'.into()), CharSet::only('\r'.into()));
    let is_ascii = matches!(
        look,
        WordAscii | WordAsciiNegate | WordStartAscii | WordEndAscii | WordStartHalfAscii | WordEndHalfAscii
    );
    let word = regex_syntax::parse(if is_ascii { r"(?-u)\w" } else { r"\w" }).ok();
    let word = word.and_then(|word| one_character(&word, false)).unwrap_or_default();
    let other = word.complement();
    match look {
        Start => vec![(edge, all)],
        End => vec![(all, edge)],
        StartLF => vec![(edge.or(&line_feed), all)],
        EndLF => vec![(all, edge.or(&line_feed))],
        StartCRLF => vec![(edge.or(&line_feed), all), (carriage_return, line_feed.complement())],
        EndCRLF => vec![(all, edge.or(&carriage_return)), (carriage_return.complement(), line_feed)],
        WordAscii | WordUnicode => vec![(word.clone(), other.clone()), (other, word)],
        WordAsciiNegate | WordUnicodeNegate => vec![(word.clone(), word), (other.clone(), other)],
        WordStartAscii | WordStartUnicode => vec![(other, word)],
        WordEndAscii | WordEndUnicode => vec![(word, other)],
        WordStartHalfAscii | WordStartHalfUnicode => vec![(other, all)],
        WordEndHalfAscii | WordEndHalfUnicode => vec![(all, other)],
    }
}

pub fn has_assertion(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Look(_) => true,
        HirKind::Capture(group) if is_look_around(group) => true,
        kind => kind.subs().iter().any(has_assertion),
    }
}

/// Whether a regex can match no text, if its assertions hold.
pub fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Capture(group) => is_look_around(group) || can_be_empty(&group.sub),
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
    }
}
