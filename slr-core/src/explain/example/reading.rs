//! Turns the moves of a search into a derivation tree and its sentence.

use super::search::{Move, SearchContext, Seed, owed_by};
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use std::collections::VecDeque;
use std::ops::Range;

/// A larger tree would explain nothing.
const MAX_NODES: usize = 100_000;
/// The nodes of a tree that are varied, and the productions that are tried at each.
const MAX_VARIED_NODES: usize = 100;
const MAX_VARIANTS_PER_NODE: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Derived {
    Leaf(TerminalId),
    /// Followed by one subtree for each symbol of the production.
    Branch(ProductionId),
}

/// One way to go on from a point of choice, as a whole sentence.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The derivation tree, in preorder.
    pub tree: Vec<Derived>,
    pub sentence: Vec<TerminalId>,
    /// How many terminals come before the point of choice.
    pub point: usize,
    /// The terminals of the phrase that this reading chooses.
    pub phrase: Range<usize>,
}

impl Reading {
    /// The terminal `ahead` places past the point of choice.
    pub fn lookahead(&self, ahead: usize) -> TerminalId {
        self.sentence.get(self.point + ahead).copied().unwrap_or(TerminalId::END)
    }

    /// The production of each node, in preorder.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> {
        self.tree.iter().filter_map(|node| if let Derived::Branch(id) = *node { Some(id) } else { None })
    }

    pub fn priority(&self, grammar: &Grammar) -> i64 {
        self.productions().map(|id| i64::from(grammar.productions[id].priority)).sum()
    }

    /// The innermost production that has terminals on both sides of the point of choice, with a dot at that point.
    pub fn parting(&self, grammar: &Grammar) -> Option<(ProductionId, usize)> {
        let (mut node, mut position) = (0, 0);
        'descend: while let Derived::Branch(production) = *self.tree.get(node)? {
            node += 1;
            for dot in 0..grammar.productions[production].rhs.len() {
                let child = subtree(grammar, &self.tree[node..]);
                let end = position + leaves(child).count();
                if end > self.point && position == self.point {
                    return Some((production, dot));
                } else if end > self.point {
                    continue 'descend;
                }
                (node, position) = (node + child.len(), end);
            }
            break;
        }
        None
    }

    /// Each new node has the shortest children, except that a recursive one keeps the old node as a child.
    pub(super) fn variants(&self, context: &mut SearchContext) -> Vec<Vec<TerminalId>> {
        let grammar = context.grammar;
        let mut variants: Vec<Vec<TerminalId>> = Vec::new();
        for (at, &node) in self.tree.iter().enumerate().take(MAX_VARIED_NODES) {
            let Derived::Branch(own) = node else { continue };
            let (lhs, old) = (grammar.productions[own].lhs, subtree(grammar, &self.tree[at..]));
            for &other in grammar.nonterminals[lhs].productions.iter().take(MAX_VARIANTS_PER_NODE) {
                let (mut tree, mut kept) = (self.tree[..at].to_vec(), Some(old));
                let is_derived = grammar.productions[other].rhs.iter().all(|&symbol| {
                    match kept.take_if(|_| symbol == Symbol::Nonterminal(lhs)) {
                        Some(old) => tree.extend_from_slice(old),
                        None => return derive(context, symbol, None, &mut tree).is_some(),
                    }
                    true
                });
                variants
                    .extend(is_derived.then(|| leaves(&tree).chain(leaves(&self.tree[at + old.len()..])).collect()));
            }
        }
        variants
    }

    /// Replays the moves that concern one side. With `widens`, the phrase is the innermost one that has begun.
    pub(super) fn replay(
        context: &mut SearchContext,
        seed: Seed,
        moves: &[Move],
        side: usize,
        widens: bool,
    ) -> Option<Reading> {
        let (grammar, items) = (context.grammar, context.items);
        // The items that enclose the point, innermost first, and all that comes after the point.
        let mut spine = vec![seed.items[side]];
        let mut right: Vec<Derived> = Vec::new();
        let mut owed: VecDeque<Symbol> = owed_by(grammar, items, seed.items[side]).into();
        for &step in moves {
            match step {
                Move::Up(sides, parent) if sides.indices().contains(&side) => {
                    spine.push(parent);
                    owed.extend(owed_by(grammar, items, parent.advanced()));
                }
                Move::Unfold(sides, production) if sides.indices().contains(&side) => {
                    right.push(Derived::Branch(production));
                    owed.pop_front();
                    for &symbol in grammar.productions[production].rhs.iter().rev() {
                        owed.push_front(symbol);
                    }
                }
                Move::Spell(sides, count) if sides.indices().contains(&side) => {
                    owed.drain(..count).try_for_each(|symbol| derive(context, symbol, None, &mut right))?;
                }
                Move::Open(sides, terminal) if sides.indices().contains(&side) => {
                    derive(context, owed.pop_front()?, Some(terminal), &mut right)?;
                }
                _ => {}
            }
        }
        right.pop(); // The `$` of the start item.

        let chosen = spine.iter().position(|&item| widens && items[item].dot > 0).unwrap_or(0);
        let (mut tree, mut phrase_root): (Vec<Derived>, usize) = (Vec::new(), 0);
        for (depth, &item) in spine.iter().enumerate().rev() {
            if depth == chosen {
                phrase_root = tree.len();
            }
            tree.extend(items[item].production.map(Derived::Branch));
            for &symbol in &items.rhs(grammar, item)[..items[item].dot as usize] {
                derive(context, symbol, None, &mut tree)?;
            }
        }
        let point = leaves(&tree).count();
        tree.extend(right);
        let start = leaves(&tree[..phrase_root]).count();
        let phrase = start..start + leaves(subtree(grammar, &tree[phrase_root..])).count();
        Some(Reading { sentence: leaves(&tree).collect::<Vec<_>>(), tree, point, phrase })
    }
}

/// Appends the shortest derivation of `symbol`, or the shortest that begins with `first`.
fn derive(
    context: &mut SearchContext,
    symbol: Symbol,
    first: Option<TerminalId>,
    tree: &mut Vec<Derived>,
) -> Option<()> {
    let mut pending = vec![(symbol, first)];
    while let Some((symbol, first)) = pending.pop() {
        let (production, opener): (ProductionId, Option<usize>) = match (symbol, first) {
            _ if tree.len() > MAX_NODES => return None,
            (Symbol::Terminal(terminal), _) => {
                tree.push(Derived::Leaf(terminal));
                continue;
            }
            (Symbol::Nonterminal(id), None) => (context.shortest.production(id)?, None),
            (Symbol::Nonterminal(id), Some(terminal)) => {
                let opening = context.shortest.opening(id, terminal)?;
                (opening.production, Some(opening.position))
            }
        };
        tree.push(Derived::Branch(production));
        let children = context.grammar.productions[production].rhs.iter().enumerate().rev();
        pending.extend(children.map(|(position, &child)| (child, first.filter(|_| opener == Some(position)))));
    }
    Some(())
}

fn leaves(nodes: &[Derived]) -> impl Iterator<Item = TerminalId> {
    nodes.iter().filter_map(|node| match *node {
        Derived::Leaf(terminal) => Some(terminal),
        Derived::Branch(_) => None,
    })
}

/// The tree whose root is the first of `nodes`.
fn subtree<'n>(grammar: &Grammar, nodes: &'n [Derived]) -> &'n [Derived] {
    let mut end = 1;
    for (position, node) in nodes.iter().enumerate() {
        if position == end {
            break;
        }
        if let Derived::Branch(production) = *node {
            end += grammar.productions[production].rhs.len();
        }
    }
    &nodes[..end]
}
