//! Lua's abstract syntax. Chains of operators and suffixes are flat, so a tree is only as deep as its text is nested.
#![allow(dead_code, reason = "the example only prints the tree")]

use std::borrow::Cow;

pub type Name<'a> = &'a str;
pub type Block<'a> = Vec<Statement<'a>>;

#[derive(Debug)]
pub enum Statement<'a> {
    Assign(Vec<Expression<'a>>, Vec<Expression<'a>>),
    Call(Expression<'a>),
    Label(Name<'a>),
    Break,
    Goto(Name<'a>),
    Do(Block<'a>),
    While(Expression<'a>, Block<'a>),
    Repeat(Block<'a>, Expression<'a>),
    If { branches: Vec<(Expression<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    NumericFor(Name<'a>, Box<Counter<'a>>, Block<'a>),
    GenericFor(Vec<Name<'a>>, Vec<Expression<'a>>, Block<'a>),
    Function { path: Vec<Name<'a>>, method: Option<Name<'a>>, function: Box<Function<'a>> },
    LocalFunction(Name<'a>, Box<Function<'a>>),
    Local(Vec<(Name<'a>, Option<Attribute>)>, Vec<Expression<'a>>),
    Return(Vec<Expression<'a>>),
}

#[derive(Debug)]
pub struct Counter<'a> {
    pub start: Expression<'a>,
    pub limit: Expression<'a>,
    pub step: Option<Expression<'a>>,
}

#[derive(Debug)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub parameters: Vec<Name<'a>>,
    pub is_variadic: bool,
    pub body: Block<'a>,
}

#[derive(Debug)]
pub enum Expression<'a> {
    Nil,
    Bool(bool),
    Integer(i64),
    Float(f64),
    String(Bytes<'a>),
    Varargs,
    Name(Name<'a>),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    /// Parentheses cut a call's results down to one.
    Parenthesised(Box<Expression<'a>>),
    Unary(&'static str, Box<Expression<'a>>),
    /// A value, and what is done to it, in order.
    Chain(Box<Expression<'a>>, Vec<Link<'a>>),
}

#[derive(Debug)]
pub enum Link<'a> {
    Binary(&'static str, Expression<'a>),
    Index(Expression<'a>),
    Field(Name<'a>),
    Call(Vec<Expression<'a>>),
    Method(Name<'a>, Vec<Expression<'a>>),
}

#[derive(Debug)]
pub enum Field<'a> {
    Indexed(Expression<'a>, Expression<'a>),
    Named(Name<'a>, Expression<'a>),
    Positional(Expression<'a>),
}

/// A Lua string, which need not be UTF-8.
pub struct Bytes<'a>(pub Cow<'a, [u8]>);

impl std::fmt::Debug for Bytes<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "\"{}\"", self.0.escape_ascii())
    }
}

impl<'a> Expression<'a> {
    pub fn then(mut self, link: Link<'a>) -> Self {
        let Self::Chain(_, links) = &mut self else { return Self::Chain(Box::new(self), vec![link]) };
        links.push(link);
        self
    }
}
