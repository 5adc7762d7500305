use slr_runtime::ColumnUnit::{Byte, Char, Utf16};
use slr_runtime::{Fault, LineColumn, LineIndex, Span};

#[test]
fn spans_contain_and_join() {
    let span = Span::new(2, 4);
    assert_eq!([1, 2, 3, 4].map(|offset| span.contains(offset)), [false, true, true, false]);
    assert!(!Span::new(2, 2).contains(2));
    for (other, joined) in [(6..9, 2..9), (0..3, 0..4), (3..4, 2..4), (7..7, 2..7)] {
        assert_eq!([span.join(other.clone().into()), Span::from(other).join(span)], [Span::from(joined); 2]);
    }
}

#[test]
fn places_outside_a_text_or_inside_a_character_are_clamped() {
    let lines = LineIndex::new("é😀\r\na\rb\n");
    let places = [1, 5, 6, 7, 8, 10, 12, usize::MAX].map(|offset| lines.line_column(offset, Utf16));
    assert_eq!(places.map(|it| (it.line, it.column)), [(0, 0), (0, 1), (0, 3), (0, 3), (1, 0), (1, 2), (2, 0), (2, 0)]);
    let places = [(0, 2), (0, 3), (0, 4), (0, usize::MAX), (1, 9), (2, 1), (usize::MAX, 0)];
    assert_eq!(
        places.map(|(line, column)| lines.offset(LineColumn::new(line, column), Utf16)),
        [2, 6, 6, 6, 11, 12, 12]
    );
    assert_eq!(lines.offset(LineColumn::new(0, 5), Byte), 2);

    let empty: LineIndex<'static> = LineIndex::new(String::new());
    assert_eq!((empty.line_column(3, Char), empty.offset(LineColumn::new(1, 1), Char)), (LineColumn::new(0, 0), 0));
}

#[test]
fn every_place_is_found_both_ways() {
    let mut random = fastrand::Rng::with_seed(1);
    for kinds in [4, 5, 7, 7] {
        let pieces = (0..600).map(|_| ["a", "é", "語", "😀", "\r", "\n", "\r\n"][random.usize(..kinds)]);
        let text = pieces.collect::<String>() + ".";
        let lines = LineIndex::new(&text);
        for (offset, _) in text.char_indices().filter(|&(at, it)| it != '\n' || !text[..at].ends_with('\r')) {
            let (line, before) = text[..offset].split('\n').enumerate().last().unwrap();
            let characters = before.chars().count();
            for (unit, column) in [(Byte, before.len()), (Utf16, before.encode_utf16().count()), (Char, characters)] {
                assert_eq!(lines.line_column(offset, unit), LineColumn::new(line, column));
                assert_eq!(lines.offset(LineColumn::new(line, column), unit), offset);
            }
            let shown = Fault::new(Span::new(offset, offset), "").render("x", &text);
            assert!(shown.contains(&format!("x:{}:{}\n", line + 1, characters + 1)), "{shown}");
        }
    }
}
