//! A whole report, ready to be rendered.

use super::Block;
use crate::workbench::machine::Machine;
use crate::workbench::trace::Lookup;

pub struct Contents<'a> {
    pub title: String,
    pub summary: Block,
    pub machine: &'a Machine<'a>,
    /// Whether the automaton is small enough for one drawing.
    pub is_drawn_whole: bool,
    pub sections: Vec<Section>,
    /// One for each step of the simulation.
    pub lookups: Option<Vec<Lookup>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Grammar,
    Sets,
    Classes,
    States,
    Table,
    Errors,
    Conflicts,
    Simulation,
}

impl Topic {
    pub fn anchor(self) -> &'static str {
        match self {
            Self::Grammar => "grammar",
            Self::Sets => "sets",
            Self::Classes => "classes",
            Self::States => "states",
            Self::Table => "table",
            Self::Errors => "errors",
            Self::Conflicts => "conflicts",
            Self::Simulation => "simulation",
        }
    }
}

pub struct Section {
    pub topic: Topic,
    pub title: &'static str,
    pub blocks: Vec<Block>,
}
