//! The packed lexer as a constant.

use proc_macro2::TokenStream;
use quote::quote;

use super::statics::Statics;
use crate::lexer::char_set::CharSet;
use crate::lexer::{LexerSpec, Look, Pattern};
use crate::pack::Cells;
use crate::pack::effects::{Effects, PackedEffect};
use crate::pack::lexicon::{PackedLexicon, start_of};

pub fn lexicon(statics: &mut Statics, lexicon: &PackedLexicon, spec: &LexerSpec) -> TokenStream {
    let PackedLexicon { classes, next, stride, matches, effects, invalid, states, first_loop, loops, gates } = lexicon;
    let Effects { effects, plain_skips, has_guards, .. } = effects;
    let (next, matches, loops) = (statics.cells(next), statics.cells(matches), statics.bytes(loops));
    let mut tokens =
        quote!(&__slr::Lexicon::new(#next, #stride, #matches, #invalid, #states).with_loops(#first_loop, #loops));
    if let Some(classes) = classes {
        let classes = statics.bytes(classes);
        tokens.extend(quote!(.with_classes(#classes)));
    }
    let pattern = |effect: &PackedEffect| effect.pattern.map(|id| &spec.patterns[id]);
    if !effects.is_empty() {
        let effects = effects.iter().map(|it| effect(pattern(it)));
        tokens.extend(quote!(.with_effects(const { &[#(#effects),*] })));
    }
    if effects.iter().any(|effect| effect.skip_name != 0) {
        let names = effects.iter().map(|effect| effect.skip_name);
        tokens.extend(quote!(.with_named_skips(#plain_skips, &[#(#names),*])));
    }
    if *has_guards {
        let guards = effects.iter().map(|it| guard(statics, it, pattern(it)));
        let gates = (!gates.is_empty()).then(|| quote!(.with_gates(&[#(#gates),*])));
        tokens.extend(quote!(.with_guards(const { &__slr::Guards::new(const { &[#(#guards),*] }) #gates })));
    }
    tokens
}

fn effect(pattern: Option<&Pattern>) -> TokenStream {
    let Some(Pattern { terminal, pop, push, callback, .. }) = pattern else { return quote!(__slr::Effect::new(0)) };
    let (terminal, pop) = (terminal.map_or(0, |terminal| terminal.0), pop.then(|| quote!(.pops())));
    let (push, callback) = (push.map(start_of).into_iter(), callback.iter());
    quote!(__slr::Effect::new(#terminal) #pop #(.pushes(#push))* #(.with(#callback))*)
}

fn guard(
    statics: &mut Statics,
    PackedEffect { looks, otherwise, .. }: &PackedEffect,
    pattern: Option<&Pattern>,
) -> TokenStream {
    let mut tokens = quote!(__slr::Guard::new(#otherwise));
    if let Some(Pattern { is_contextual, splits, condition, .. }) = pattern {
        tokens.extend(is_contextual.then(|| quote!(.contextual())));
        tokens.extend(splits.then(|| quote!(.splits())));
        tokens.extend(condition.map(|condition| condition.0).map(|number| quote!(.with_condition(#number))));
    }
    if !looks.is_empty() {
        let looks = looks.iter().map(|it| look(statics, it));
        tokens.extend(quote!(.with_looks(const { &[#(#looks),*] })));
    }
    tokens
}

fn look(statics: &mut Statics, look: &Look) -> TokenStream {
    let mut cells = |set: &CharSet| statics.cells(&Cells::new(&set.0));
    match look {
        Look::Behind(set) => {
            let set = cells(set);
            quote!(__slr::Look::behind(#set))
        }
        Look::Ahead(set) => {
            let set = cells(set);
            quote!(__slr::Look::ahead(#set))
        }
        Look::Follows { starts, is_wanted } => {
            let (sets, states) =
                (starts.iter().map(|start| cells(&start.0)), starts.iter().map(|start| start_of(start.1)));
            quote!(__slr::Look::follows(const { &[#((#sets, __slr::LexState(#states))),*] }, #is_wanted))
        }
    }
}
