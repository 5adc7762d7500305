//! What one call of a parser gave, in a form that all ways of calling share.

use std::fmt;
use std::ops::Range;

use slr_runtime::{Error, ErrorKind, Node, Recovered, Tree};

use crate::notes::Value;

#[derive(Clone, Default)]
pub struct Outcome {
    pub value: Option<Value>,
    pub errors: Vec<Reported>,
    pub tree: Vec<TreeNode>,
    /// The rule of each action that ran.
    pub actions: Vec<&'static str>,
    pub has_a_condition_held: bool,
    /// What `parse_prefix` left.
    pub rest: Option<String>,
    /// What else the call told, for the dump alone.
    pub remarks: Vec<String>,
    pub panic: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reported {
    /// The command tells none.
    pub kind: Option<ErrorKind>,
    pub span: Range<usize>,
    pub message: String,
    pub expected: Vec<String>,
    pub found: Option<&'static str>,
    pub is_incomplete: bool,
    pub labels: Vec<(Range<usize>, String)>,
    pub repairs: Vec<String>,
}

/// A node of a tree, which is listed parents first.
#[derive(Clone, Debug, PartialEq)]
pub struct TreeNode {
    pub depth: usize,
    pub kind: String,
    pub role: Role,
    /// The command tells none.
    pub span: Option<Range<usize>>,
    /// Of a leaf.
    pub text: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Rule,
    Token,
    Skipped,
    Missing,
    Error,
}

impl Outcome {
    pub fn is_accepted(&self) -> bool {
        self.errors.is_empty() && self.panic.is_none()
    }

    pub fn has_error(&self, kind: ErrorKind) -> bool {
        self.errors.iter().any(|error| error.kind == Some(kind))
    }

    /// The tokens of the input that the tree has, and those that were implied.
    pub fn tokens(&self) -> impl Iterator<Item = &TreeNode> {
        self.tree.iter().filter(|node| node.role == Role::Token)
    }
}

impl Reported {
    /// Whether it is about a token that cannot come next.
    pub fn is_refusal(&self) -> bool {
        matches!(self.kind, Some(ErrorKind::UnexpectedToken | ErrorKind::InvalidToken))
    }
}

impl From<Result<Value, Error>> for Outcome {
    fn from(result: Result<Value, Error>) -> Self {
        let errors = result.as_ref().err().map(Reported::from).into_iter().collect();
        Self { value: result.ok(), errors, ..Self::default() }
    }
}

impl From<Recovered<Value>> for Outcome {
    fn from(Recovered { value, errors }: Recovered<Value>) -> Self {
        Self { value, errors: errors.iter().map(Reported::from).collect(), ..Self::default() }
    }
}

impl From<Tree<'_>> for Outcome {
    fn from(tree: Tree<'_>) -> Self {
        let errors = tree.errors().iter().map(Reported::from).collect();
        Self { errors, tree: tree.root().walk().map(TreeNode::from).collect(), ..Self::default() }
    }
}

impl From<&Error> for Reported {
    fn from(error: &Error) -> Self {
        Self {
            kind: Some(error.kind()),
            span: error.span().range(),
            message: error.to_string(),
            expected: error.expected().map(str::to_owned).collect(),
            found: error.found(),
            is_incomplete: error.is_incomplete(),
            labels: error.labels().map(|(span, text)| (span.range(), text.to_owned())).collect(),
            repairs: error.repairs().iter().map(|repair| format!("{repair:?}")).collect(),
        }
    }
}

impl From<(usize, Node<'_>)> for TreeNode {
    fn from((depth, node): (usize, Node<'_>)) -> Self {
        let role = match node {
            _ if node.is_skipped() => Role::Skipped,
            _ if node.is_missing() => Role::Missing,
            _ if node.is_token() => Role::Token,
            _ if node.is_error() => Role::Error,
            _ => Role::Rule,
        };
        let text = if node.is_token() { node.text() } else { "" }.to_owned();
        Self { depth, kind: node.kind().to_owned(), role, span: Some(node.span().range()), text }
    }
}

/// Everything, with one line for each part, so that dumps compare well.
impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.panic.iter().try_for_each(|message| writeln!(f, "    panic: {message}"))?;
        self.value.iter().try_for_each(|value| writeln!(f, "    value: {value:?}"))?;
        self.rest.iter().try_for_each(|rest| writeln!(f, "    rest: {rest:?}"))?;
        self.errors.iter().try_for_each(|error| writeln!(f, "    error: {error:?}"))?;
        self.remarks.iter().try_for_each(|remark| writeln!(f, "    remark: {remark}"))?;
        if !self.actions.is_empty() {
            writeln!(f, "    actions: {}", self.actions.join(" "))?;
        }
        if !self.tree.is_empty() {
            let nodes: Vec<String> = self.tree.iter().map(TreeNode::to_string).collect();
            writeln!(f, "    tree: {}", nodes.join(", "))?;
        }
        Ok(())
    }
}

impl fmt::Display for TreeNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} {}", self.depth, self.role, self.kind)?;
        self.span.iter().try_for_each(|span| write!(f, " {span:?}"))?;
        if self.text.is_empty() { Ok(()) } else { write!(f, " {:?}", self.text) }
    }
}
