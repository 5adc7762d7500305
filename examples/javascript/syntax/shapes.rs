//! Lists, options and flags, for any kind of item.

slr_runtime::grammar! {
    pub(super) part Shapes(context: &mut Context<'input>, arena: &Bump);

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
