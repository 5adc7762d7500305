//! Packs the predictive table, and the alternatives as code.

use super::matrix::{Entry, Matrix, SparseRow};
use super::{Cells, Liberty, PackedDriver};
use crate::grammar::{Grammar, TerminalId};
use crate::lean::sort_by_key;
use crate::tables::ll::{LlAlternative, LlTable, Step};

#[derive(Clone, Copy)]
enum Operation {
    Reduce,
    Match,
    Call,
    Jump,
    Return,
}

fn instruction(operation: Operation, operand: u32) -> u32 {
    operand << 3 | operation as u32
}

/// The code starts with each entry point, so no alternative is at 0, which means an error.
pub fn pack(grammar: &Grammar, table: &LlTable, liberty: Liberty<'_>) -> (PackedDriver, Vec<u32>) {
    let mut code: Vec<u32> = Vec::new();
    let mut starts: Vec<u32> = Vec::new();
    for start in &grammar.starts {
        starts.push(code.len() as u32);
        code.extend([instruction(Operation::Call, start.0), instruction(Operation::Match, TerminalId::END.0)]);
    }
    let mut rows: Vec<SparseRow> = Vec::new();
    for rule in table.rules.iter() {
        let mut entries: Vec<Entry> = Vec::new();
        for alternative in &rule.alternatives {
            let value: u32 = code.len() as u32;
            entries.extend(alternative.predict.iter().map(|terminal| Entry { column: terminal.0, value }));
            compile(alternative, liberty, &mut code);
        }
        sort_by_key(&mut entries, |entry| entry.column);
        entries.dedup_by_key(|entry| entry.column);
        rows.push(SparseRow { entries, default: 0 });
    }
    (PackedDriver::Ll { code: Cells::new(&code), predict: Matrix::new(&rows, grammar.terminals.len() + 1) }, starts)
}

fn compile(alternative: &LlAlternative, liberty: Liberty<'_>, code: &mut Vec<u32>) {
    for (position, step) in alternative.steps.iter().enumerate() {
        code.push(match *step {
            Step::Reduce(production) if liberty.passes_over(production) => continue,
            Step::Reduce(production) => instruction(Operation::Reduce, production.0),
            Step::Match(terminal) => instruction(Operation::Match, terminal.0),
            // A call before a marker that is passed over stays a call, so that all packings reach the same depth.
            Step::Call(rule) if position + 1 == alternative.steps.len() => {
                return code.push(instruction(Operation::Jump, rule.0));
            }
            Step::Call(rule) => instruction(Operation::Call, rule.0),
        });
    }
    code.push(instruction(Operation::Return, 0));
}
