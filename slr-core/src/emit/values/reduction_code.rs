//! The code of each reduction: it pops the symbols' values, calls the actions, and pushes the result.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::depth;
use super::depth::DepthCode;
use crate::emit::api::defined;
use crate::emit::common::context::Context;
use crate::grammar::{Production, ProductionId, Symbol};
use crate::index::IndexVec;
use crate::lower::Lowered;
use crate::lower::model::options::Locations;
use crate::lower::model::value::{Combine, Value};
use crate::lower::resolve::terminals::TokenValue;
use crate::read::ast::Edge;
use crate::read::scan::exits::can_fail;

pub struct ReductionCode {
    /// Empty where a reduction leaves the stacks as they are.
    pub code: IndexVec<ProductionId, TokenStream>,
    pub tracks_spans: bool,
    /// Whether the code replaces the symbols' spans with that of their phrase. LALRPOP's are left to the runtime.
    pub joins_spans: bool,
}

impl ReductionCode {
    pub fn new(context: &Context<'_>) -> Self {
        let mut tracks_spans = context.lowered.actions.iter().any(|action| can_fail(&action.body));
        let locations = context.definition.header.lalrpop.as_ref().and_then(|lalrpop| lalrpop.locations.as_ref());
        let code = context.lowered.grammar.productions.entries().map(|(id, production)| {
            // An editor would take all that is blamed on a symbol for the meaning of that symbol.
            let blamed =
                if context.places.is_in_editor { Span::call_site() } else { context.places.spans(production.place).0 };
            let span = Context::blame(blamed);
            let mut writer = Writer {
                context,
                lowered: context.lowered,
                locations: locations.map(|&(position, _)| &context.names.arguments()[position]),
                production,
                span,
                code: TokenStream::new(),
                next: 0,
                temporaries: 0,
                uses_spans: false,
                uses_own_span: false,
            };
            writer.reduce(id);
            tracks_spans |= writer.uses_spans;
            (writer.code, writer.uses_own_span)
        });
        let all: Vec<(TokenStream, bool)> = code.collect();
        let joins_spans: bool = tracks_spans && context.lowered.options.locations == Locations::AtTokens;
        let mut code: IndexVec<ProductionId, TokenStream> = IndexVec::default();
        for ((values, uses_own_span), production) in all.into_iter().zip(context.lowered.grammar.productions.iter()) {
            let (len, joins) =
                (Literal::usize_unsuffixed(production.rhs.len()), joins_spans && production.rhs.len() != 1);
            let before = (joins || uses_own_span).then(|| quote!(let __span = __spans.of(#len, 0);));
            let after = joins.then(|| quote!(__spans.replace(#len, __span);));
            code.push(quote!(#before #values #after));
        }
        Self { code, tracks_spans, joins_spans }
    }
}

struct Writer<'a> {
    context: &'a Context<'a>,
    lowered: &'a Lowered,
    /// The argument that turns an offset into a location, if those are no offsets.
    locations: Option<&'a Ident>,
    production: &'a Production,
    /// Where a value of the wrong type is reported.
    span: Span,
    code: TokenStream,
    /// The position of the next symbol that evaluation meets.
    next: usize,
    temporaries: usize,
    uses_spans: bool,
    /// Whether the code names `__span`, the span of the whole production.
    uses_own_span: bool,
}

impl Writer<'_> {
    fn reduce(&mut self, id: ProductionId) {
        let (context, value) = (self.context, &self.lowered.values[id]);
        let (lowered, rhs): (&Lowered, &[Symbol]) = (self.lowered, &self.production.rhs);
        let stack = lowered.stack_of(Symbol::Nonterminal(self.production.lhs));
        // A list's production pushes only its new item, and leaves the list so far alone.
        let (pushed, first): (&Value, usize) = match value {
            Value::List(item) => (item, 0),
            Value::Append(parts) => (&parts[parts.len() - 1], 1),
            _ => (value, 0),
        };
        // A value that is passed on stays where it is, if nothing below it must go and no action can fail.
        let stays = passed_on(pushed).map(|position| position + rhs.len() - pushed.symbols().len());
        let stays = stays.filter(|&position| {
            let shares_stack = |&symbol: &Symbol| stack.is_some() && lowered.stack_of(symbol) == stack;
            shares_stack(&rhs[position])
                && !pushed.any(Value::is_action)
                && !lowered.is_list(rhs[position])
                && !rhs[first..position].iter().any(shares_stack)
        });
        for position in (first..rhs.len()).rev().filter(|&position| Some(position) != stays) {
            let Some(stack) = context.stack_of(rhs[position]) else { continue };
            let name = self.symbol_name(position);
            self.code.extend(match lowered.is_list(rhs[position]) {
                true if lowered.arena.is_some() => {
                    quote!(let #name = self.__lists.finish_in(self.__arena, &mut self.#stack);)
                }
                true => quote!(let #name = self.__lists.finish(&mut self.#stack);),
                false => quote!(let #name = __slr::pop(&mut self.#stack);),
            });
        }
        let DepthCode { before, after } = depth::count(context, id, first, stays);
        self.code.extend(before);
        let result = match value {
            Value::List(_) | Value::Append(_) => {
                self.parts(value, stack.is_some(), (0, rhs.len())).pop().unwrap_or_default()
            }
            _ => self.evaluate(value, stack.is_some(), (0, rhs.len())),
        };
        let Some(ty) = stack else { return };
        if stays.is_none() {
            let (stack, ty) = (context.names.stack(ty), lowered.types.tokens(ty));
            self.code.extend(quote! {
                let __value: #ty = #result;
                __slr::push(&mut self.#stack, __value);
                #after
            });
        }
        match value {
            Value::List(_) => self.code.extend(quote!(self.__lists.start();)),
            Value::Append(_) => self.code.extend(quote!(self.__lists.extend();)),
            _ => {}
        }
    }

    fn symbol_name(&self, position: usize) -> Ident {
        format_ident!("__{position}", span = self.span)
    }

    /// An expression for `value`, which is empty unless it is wanted. Actions in it run either way. `around` is the
    /// stretch of symbols that the nearest sequence covers.
    fn evaluate(&mut self, value: &Value, is_wanted: bool, around: (usize, usize)) -> TokenStream {
        let first = self.next;
        self.next += usize::from(matches!(value, Value::Symbol(_) | Value::Literal(..)));
        let mut parts = self.parts(value, is_wanted, around);
        let takes_span: bool = match value {
            Value::Sequence(_, Combine::Action(id), _) => {
                self.lowered.actions[*id].bindings.iter().any(|it| it.is_implied)
            }
            Value::Sequence(_, Combine::Build(..), _) => is_wanted && self.lowered.defined.has_spans,
            _ => false,
        };
        if takes_span {
            parts.push(self.span_of((first, self.next)));
        }
        match value {
            Value::Sequence(_, Combine::Action(id), _) => {
                let arguments = self.lowered.actions[*id].bindings.iter().map(|binding| &parts[binding.position]);
                let (action, result) =
                    (self.context.names.action(*id), format_ident!("__result{}", self.temporaries, span = self.span));
                self.temporaries += 1;
                self.code.extend(quote!(let #result = self.#action(#(#arguments),*)?;));
                quote!(#result)
            }
            _ if !is_wanted => TokenStream::new(),
            Value::Symbol(symbol) => self.symbol(*symbol, first),
            Value::Literal(_, text) => self.text(text),
            Value::Here => self.span_of(around),
            Value::Edge(edge) => match self.lowered.options.locations {
                Locations::AtTokens => self.edge(*edge),
                Locations::ByInliningOrder => self.lalrpop_edge(*edge),
            },
            Value::Sequence(_, Combine::Build(id, _), _) => {
                defined::build(&self.lowered.defined, *id, &parts, self.span)
            }
            Value::Sequence(_, Combine::Faulty, _) => quote!(__slr::placeholder()),
            Value::Sequence(_, Combine::Pick(picks), _) => match **picks {
                [only] => parts[only].clone(),
                _ => {
                    let picked = picks.iter().map(|&position| &parts[position]);
                    quote_spanned!(self.span=> (#(#picked),*))
                }
            },
            Value::None => quote_spanned!(self.span=> __slr::None),
            Value::Some(_) => quote_spanned!(self.span=> __slr::Some(#(#parts)*)),
            Value::EmptyList if self.lowered.arena.is_some() => quote_spanned!(self.span=> __slr::no_items()),
            Value::EmptyList => quote_spanned!(self.span=> __slr::Vec::new()),
            Value::List(_) | Value::Append(_) => unreachable!("a list grows only at the top of its own production"),
            Value::Spanned(_) => {
                let span = self.span_of((first, self.next));
                quote_spanned!(self.span=> (#(#parts)*, #span))
            }
        }
    }

    fn parts(&mut self, value: &Value, is_wanted: bool, mut around: (usize, usize)) -> Vec<TokenStream> {
        if matches!(value, Value::Sequence(..)) {
            around = (self.next, self.next + value.symbols().len());
        }
        let lowered = self.lowered;
        let parts = value.parts().iter().enumerate();
        parts
            .map(|(position, part)| {
                self.evaluate(part, value.wants_part(position, is_wanted, &lowered.actions), around)
            })
            .collect()
    }

    fn symbol(&mut self, symbol: Symbol, position: usize) -> TokenStream {
        if self.lowered.stack_of(symbol).is_some() {
            let name = self.symbol_name(position);
            return quote!(#name);
        }
        let Symbol::Terminal(terminal) = symbol else { return quote_spanned!(self.span=> ()) };
        match (&self.lowered.terminals[terminal].value, &self.lowered.terminals[terminal].spelling) {
            (TokenValue::Span, _) => self.span_of((position, position + 1)),
            (TokenValue::Faulty, _) => quote!(__slr::placeholder()),
            (TokenValue::Constant, Some(spelling)) => self.text(spelling),
            _ => quote_spanned!(self.span=> ()),
        }
    }

    fn text(&self, text: &str) -> TokenStream {
        let mut literal = Literal::string(text);
        literal.set_span(self.span);
        quote!(#literal)
    }

    /// `@L` passes over the symbols that turn out to be empty.
    fn edge(&mut self, edge: Edge) -> TokenStream {
        if edge == Edge::Right {
            let before = self.span_of((self.next, self.next));
            return quote_spanned!(self.span=> #before.end);
        }
        self.uses_spans = true;
        let after = &self.production.rhs[self.next..];
        let len = after.iter().take_while(|&&symbol| self.lowered.may_be_empty(symbol)).count();
        let [len, above] = [len, after.len() - len].map(Literal::usize_unsuffixed);
        quote_spanned!(self.span=> __spans.next_start(#len, #above))
    }

    fn lalrpop_edge(&mut self, edge: Edge) -> TokenStream {
        self.uses_spans = true;
        let after = self.production.rhs.len() - self.next;
        let offset = match edge {
            _ if self.production.rhs.is_empty() => quote!(__spans.next_start(0, 0)),
            Edge::Left if after > 0 => quote!(__spans.start_at(#after - 1)),
            _ => quote!(__spans.end_at(#after)),
        };
        match &self.locations {
            Some(argument) => quote!(self.__grammar.#argument.at(#offset)),
            None => offset,
        }
    }

    fn span_of(&mut self, (start, end): (usize, usize)) -> TokenStream {
        self.uses_spans = true;
        if (start, end) == (0, self.production.rhs.len()) {
            self.uses_own_span = true;
            return quote_spanned!(self.span=> __span);
        }
        let [len, above] = [end - start, self.production.rhs.len() - end].map(Literal::usize_unsuffixed);
        quote_spanned!(self.span=> __spans.of(#len, #above))
    }
}

/// The position of the symbol whose value this is, unchanged.
fn passed_on(value: &Value) -> Option<usize> {
    match value {
        Value::Symbol(_) => Some(0),
        Value::Sequence(parts, Combine::Pick(picks), _) if picks.len() == 1 => {
            let before: usize = parts[..picks[0]].iter().map(|part| part.symbols().len()).sum();
            Some(before + passed_on(&parts[picks[0]])?)
        }
        _ => None,
    }
}
