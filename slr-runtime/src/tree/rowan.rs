//! Trees as rowan's green trees.

use rowan::{GreenNode, GreenNodeBuilder, SyntaxKind};

use super::{Node, Tree};

impl Tree<'_> {
    /// The same tree for rowan, with the kind that `kind` gives each node.
    ///
    /// A node with no children gets an empty token of its own kind, or rowan's walks from token to token would end at it.
    ///
    /// Rowan drops a tree recursively, so keep the parser's depth limit in mind.
    pub fn to_rowan(&self, mut kind: impl FnMut(Node<'_>) -> SyntaxKind) -> GreenNode {
        let mut builder = GreenNodeBuilder::new();
        let mut open = 0;
        for (depth, node) in self.root().walk() {
            (depth..open).for_each(|_| builder.finish_node());
            open = depth;
            let own = kind(node);
            if node.is_token() {
                builder.token(own, node.text());
            } else {
                builder.start_node(own);
                open += 1;
                if depth > 0 && node.children().len() == 0 {
                    builder.token(own, "");
                }
            }
        }
        (0..open).for_each(|_| builder.finish_node());
        builder.finish()
    }
}
