//! The lexer's description as a constant.

use proc_macro2::TokenStream;
use quote::quote;

use super::statics::Statics;
use crate::grammar::TerminalId;
use crate::lexer::LayoutSpec;
use crate::pack::description::{EffectDescription, GuardDescription, LexiconDescription, LookDescription};
use crate::pack::lexicon::words::PackedWords;

pub fn lexicon(statics: &mut Statics, description: &LexiconDescription<'_>) -> TokenStream {
    let LexiconDescription {
        next,
        stride,
        matches,
        invalid,
        states,
        first_loop,
        loops,
        classes,
        words,
        layout,
        continuations,
        effects,
        named_skips,
        guards,
    } = description;
    let (next, matches) = (statics.cells("lexer transitions", next), statics.cells("lexer matches", matches));
    let loops = statics.bytes("lexer loops", loops);
    let mut tokens =
        quote!(&__slr::Lexicon::new(#next, #stride, #matches, #invalid, #states).with_loops(#first_loop, #loops));
    if let Some(classes) = classes {
        let classes = statics.bytes("lexer byte classes", classes);
        tokens.extend(quote!(.with_classes(#classes)));
    }
    if let Some((name, PackedWords { letters, ignores_case, multiplier, slots, keys, matches, .. })) = words {
        let (slots, matches) = (statics.cells("word slots", slots), statics.cells("word matches", matches));
        let (keys, has_capitals) = (statics.bytes("word keys", keys), letters.has_capitals);
        let ranges = letters.ranges.iter().map(|[first, last]| quote!([#first, #last]));
        let letters = quote!(([#(#ranges),*], #has_capitals));
        let words = quote!(__slr::Words::new(#name, #letters, #ignores_case, #multiplier, #slots, #keys, #matches));
        tokens.extend(quote!(.with_words(#words)));
    }
    if let Some(LayoutSpec { line_end: TerminalId(line_end), indentation, brackets }) = layout {
        let (indent, dedent) = indentation.map_or((0, 0), |(indent, dedent)| (indent.0, dedent.0));
        tokens.extend(quote!(.with_layout(__slr::Layout::new(#line_end, #indent, #dedent, &[#(#brackets),*]))));
    }
    tokens.extend((!continuations.is_empty()).then(|| quote!(.with_continuations(&[#(#continuations),*]))));
    if !effects.is_empty() {
        let effects = effects.iter().map(effect);
        tokens.extend(quote!(.with_effects(const { &[#(#effects),*] })));
    }
    if let Some((plain_skips, names)) = named_skips {
        tokens.extend(quote!(.with_named_skips(#plain_skips, &[#(#names),*])));
    }
    if let Some((guards, gates)) = guards {
        let guards = guards.iter().map(|it| guard(statics, it));
        let gates = (!gates.is_empty()).then(|| quote!(.with_gates(&[#(#gates),*])));
        tokens.extend(quote!(.with_guards(const { &__slr::Guards::new(const { &[#(#guards),*] }) #gates })));
    }
    tokens
}

fn effect(EffectDescription { terminal, pops, pushes, callback }: &EffectDescription<'_>) -> TokenStream {
    let (pops, pushes, callback) = (pops.then(|| quote!(.pops())), pushes.iter(), callback.iter());
    quote!(__slr::Effect::new(#terminal) #pops #(.pushes(#pushes))* #(.with(#callback))*)
}

fn guard(statics: &mut Statics, description: &GuardDescription) -> TokenStream {
    let GuardDescription { otherwise, is_contextual, splits, condition, looks } = description;
    let mut tokens = quote!(__slr::Guard::new(#otherwise));
    tokens.extend(is_contextual.then(|| quote!(.contextual())));
    tokens.extend(splits.then(|| quote!(.splits())));
    tokens.extend(condition.map(|condition| condition.0).map(|number| quote!(.with_condition(#number))));
    if !looks.is_empty() {
        let looks = looks.iter().map(|it| look(statics, it));
        tokens.extend(quote!(.with_looks(const { &[#(#looks),*] })));
    }
    tokens
}

fn look(statics: &mut Statics, look: &LookDescription) -> TokenStream {
    match look {
        LookDescription::Behind(set) => {
            let set = statics.cells("look behind", set);
            quote!(__slr::Look::behind(#set))
        }
        LookDescription::Ahead(set) => {
            let set = statics.cells("look ahead", set);
            quote!(__slr::Look::ahead(#set))
        }
        LookDescription::Follows { starts, is_wanted } => {
            let sets = starts.iter().map(|start| statics.cells("look ahead start", &start.0));
            let states = starts.iter().map(|start| start.1);
            quote!(__slr::Look::follows(const { &[#((#sets, __slr::LexState(#states))),*] }, #is_wanted))
        }
    }
}
