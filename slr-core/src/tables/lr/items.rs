//! LR(0) items and their closure.

use crate::analyse::Sets;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol};
use crate::index::{IndexVec, define_id};

define_id! {
    /// A production with a dot in it. The items of one production are numbered consecutively.
    ItemId
}

impl ItemId {
    /// The item with the dot one symbol further on.
    #[inline(always)]
    pub fn advanced(self) -> ItemId {
        ItemId(self.0 + 1)
    }

    /// The item with the dot one symbol further back.
    #[inline(always)]
    pub fn retreated(self) -> ItemId {
        ItemId(self.0 - 1)
    }
}

#[derive(Clone, Copy)]
pub struct Item {
    /// `None` for an augmented start production `S' → S`.
    pub production: Option<ProductionId>,
    /// How many symbols stand before the dot.
    pub dot: u32,
    /// The symbol after the dot.
    pub next: Option<Symbol>,
    /// Whether everything after the dot can be empty.
    pub rest_is_nullable: bool,
}

/// Every item of a grammar.
pub struct Items {
    items: IndexVec<ItemId, Item>,
    initial: IndexVec<ProductionId, ItemId>,
}

impl Items {
    pub fn new(grammar: &Grammar, sets: &Sets) -> Self {
        let mut items: IndexVec<ItemId, Item> = IndexVec::default();
        let mut add = |production: Option<ProductionId>, rhs: &[Symbol]| {
            let nullable_from = rhs.iter().rposition(|&symbol| !sets.is_nullable(symbol)).map_or(0, |at| at + 1);
            let initial = ItemId(items.len() as u32);
            for dot in 0..=rhs.len() {
                let next = rhs.get(dot).copied();
                items.push(Item { production, dot: dot as u32, next, rest_is_nullable: dot >= nullable_from });
            }
            initial
        };
        for &start in &grammar.starts {
            add(None, &[Symbol::Nonterminal(start)]);
        }
        let initial: IndexVec<ProductionId, ItemId> =
            grammar.productions.entries().map(|(id, production)| add(Some(id), &production.rhs)).collect();
        Self { items, initial }
    }

    /// `S' → • S` for `Grammar::starts[start]`.
    pub fn start(start: usize) -> ItemId {
        ItemId(start as u32 * 2)
    }

    /// The item with the dot at the front of `production`.
    #[inline(always)]
    pub fn initial(&self, production: ProductionId) -> ItemId {
        self.initial[production]
    }

    /// The item with the dot after `dot` symbols of `production`.
    pub fn at(&self, production: ProductionId, dot: usize) -> ItemId {
        ItemId(self.initial[production].0 + dot as u32)
    }

    /// The symbols of the item's production, before the dot and after it.
    pub fn rhs<'a>(&'a self, grammar: &'a Grammar, item: ItemId) -> &'a [Symbol] {
        match self[item].production {
            Some(production) => &grammar.productions[production].rhs,
            None => self[ItemId(item.0 - self[item].dot)].next.as_slice(),
        }
    }

    /// The symbols after the dot.
    pub fn rest<'a>(&'a self, grammar: &'a Grammar, item: ItemId) -> &'a [Symbol] {
        &self.rhs(grammar, item)[self[item].dot as usize..]
    }

    /// `E → E • + T`, or `E' → • E`.
    pub fn show(&self, grammar: &Grammar, item: ItemId) -> String {
        let rhs = self.rhs(grammar, item);
        let mut words: Vec<&str> = rhs.iter().map(|&symbol| grammar.name(symbol)).collect();
        let lhs = match self[item].production {
            Some(production) => grammar.nonterminals[grammar.productions[production].lhs].name.clone(),
            None => {
                rhs[0].nonterminal().and_then(|id| grammar.nonterminals[id].augmented_as.clone()).unwrap_or_else(|| {
                    let mut name = format!("{}'", words[0]);
                    while grammar.nonterminals.iter().any(|nonterminal| nonterminal.name == name) {
                        name.push('\'');
                    }
                    name
                })
            }
        };
        words.insert(self[item].dot as usize, "•");
        format!("{lhs} → {}", words.join(" "))
    }

    /// The LR(1) lookaheads of each item of a closure, given those of its kernel.
    #[cfg(feature = "inspect")]
    pub(super) fn closure_lookaheads(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        closure: &[ItemId],
        kernel: &[crate::grammar::TerminalSet],
    ) -> Vec<crate::grammar::TerminalSet> {
        use crate::analyse::digraph::{Relation, propagate};
        use crate::grammar::TerminalSet;

        let lhs = |item: ItemId| self[item].production.map(|production| grammar.productions[production].lhs);
        let count = grammar.nonterminals.len();
        let mut follow: IndexVec<NonterminalId, TerminalSet> = IndexVec::filled(grammar.no_terminals(), count);
        let mut includes: Relation<NonterminalId> = IndexVec::filled(Vec::new(), count);
        for (position, &item) in closure.iter().enumerate() {
            if let Some(Symbol::Nonterminal(next)) = self[item].next
                && sets.add_first(self.rest(grammar, item.advanced()), &mut follow[next])
            {
                match kernel.get(position) {
                    Some(lookaheads) => _ = follow[next].union_with(lookaheads),
                    None => includes[next].extend(lhs(item)),
                }
            }
        }
        propagate(&includes, &mut follow);
        let added = closure[kernel.len()..].iter().filter_map(|&item| lhs(item));
        kernel.iter().cloned().chain(added.map(|nonterminal| follow[nonterminal].clone())).collect()
    }
}

impl std::ops::Index<ItemId> for Items {
    type Output = Item;

    #[inline(always)]
    fn index(&self, item: ItemId) -> &Item {
        &self.items[item]
    }
}

/// Computes closures one after another, reusing its memory.
pub struct Closure<'a> {
    items: &'a Items,
    initial_items: IndexVec<NonterminalId, Vec<ItemId>>,
    /// The last round in which each nonterminal's items were added.
    added_in: IndexVec<NonterminalId, u32>,
    round: u32,
    closure: Vec<ItemId>,
}

impl<'a> Closure<'a> {
    pub fn new(grammar: &Grammar, items: &'a Items) -> Self {
        let initial_items: IndexVec<NonterminalId, Vec<ItemId>> = grammar
            .nonterminals
            .iter()
            .map(|rule| rule.productions.iter().map(|&id| items.initial(id)).collect())
            .collect();
        Self { items, added_in: IndexVec::filled(0, initial_items.len()), initial_items, round: 0, closure: Vec::new() }
    }

    /// The kernel, then `B → • γ` for each `B` that stands after a dot, in the order in which they are met.
    pub fn of(&mut self, kernel: &[ItemId]) -> &[ItemId] {
        self.round += 1;
        self.closure.clear();
        self.closure.extend_from_slice(kernel);
        let mut position = 0;
        while position < self.closure.len() {
            if let Some(Symbol::Nonterminal(next)) = self.items[self.closure.as_slice()[position]].next
                && self.added_in[next] != self.round
            {
                self.added_in[next] = self.round;
                self.closure.extend_from_slice(&self.initial_items[next]);
            }
            position += 1;
        }
        &self.closure
    }
}
