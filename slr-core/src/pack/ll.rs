//! Packs the predictive table, and the alternatives as code.

use super::format::{OPERATION_BITS, Operation, POSITION_BITS};
use super::matrix::{Matrix, SparseCell, SparseRow};
use super::{Cells, PackedDriver, PackedRules, PackingLevel};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lean::sort_by_key;
use crate::tables::ll::{LlAlternative, LlStep, LlTable};

/// The most steps that are worked out beforehand. With at least two columns, every position then fits its bits.
const MAX_RESOLVED_STEPS: usize = 1 << (POSITION_BITS + 1);

#[derive(Clone, Copy)]
struct Instruction(Operation, u32);

impl Instruction {
    fn cell(self) -> u32 {
        self.1 << OPERATION_BITS | self.0 as u32
    }
}

/// The code starts with each entry point, so no alternative is at 0, which means an error.
pub fn pack(grammar: &Grammar, table: &LlTable, level: PackingLevel<'_>) -> PackedRules {
    let mut code: Vec<Instruction> = Vec::new();
    let mut starts: Vec<u32> = Vec::new();
    for start in &grammar.starts {
        starts.push(code.len() as u32);
        code.extend([Instruction(Operation::Call, start.0), Instruction(Operation::Match, TerminalId::END.0)]);
    }
    let (mut rows, mut unconditional): (Vec<SparseRow>, Vec<u32>) = Default::default();
    let mut positions: Vec<Vec<u32>> = Vec::new();
    let mut after_seconds: Vec<(u32, ProductionId)> = Vec::new();
    // A production waits for the next token by calling one more rule, which is empty.
    let wait = (!level.is_exact() && grammar.productions.iter().any(|it| it.waits)).then_some(table.rules.len() as u32);
    for rule in table.rules.iter() {
        let mut entries: Vec<SparseCell> = Vec::new();
        unconditional.push(if rule.alternatives.len() == 1 { code.len() as u32 } else { 0 });
        let mut own: Vec<u32> = Vec::new();
        for alternative in &rule.alternatives {
            let value = code.len() as u32;
            own.push(value);
            entries.extend(alternative.predict.iter().map(|terminal| SparseCell { column: terminal.0, value }));
            compile(grammar, alternative, level, wait, &mut code, &mut after_seconds);
        }
        positions.push(own);
        sort_by_key(&mut entries, |entry| entry.column);
        entries.dedup_by_key(|entry| entry.column);
        rows.push(SparseRow { entries, default: 0 });
    }
    if wait.is_some() {
        let entries =
            grammar.terminals.ids().map(|terminal| SparseCell { column: terminal.0, value: code.len() as u32 });
        rows.push(SparseRow { entries: entries.collect(), default: 0 });
        unconditional.push(0);
        code.push(Instruction(Operation::Return, 0));
    }
    let packed = |driver: PackedDriver| PackedRules {
        driver,
        starts,
        unconditional,
        positions,
        after_seconds,
        split_cells: Vec::new(),
    };
    let columns = grammar.terminals.len() + 1;
    let cells = Cells::new(&code.iter().map(|instruction| instruction.cell()).collect::<Vec<_>>());
    let is_small = code.len() * columns.next_power_of_two() < MAX_RESOLVED_STEPS
        && grammar.productions.len() <= 1 << (u32::BITS - OPERATION_BITS - POSITION_BITS);
    if !is_small || !level.is_for_speed() {
        return packed(PackedDriver::Ll { code: cells, predict: Matrix::new(&rows, columns) });
    }
    let steps = (0..code.len() as u32).map(|position| {
        let entries = (0..columns as u32)
            .map(|column| SparseCell { column, value: resolve(&code, &rows, position, TerminalId(column)) });
        SparseRow { entries: entries.collect(), default: Operation::Reject as u32 }
    });
    packed(PackedDriver::ResolvedLl { code: cells, steps: Matrix::new(&steps.collect::<Vec<_>>(), columns) })
}

/// The step that the code at `position` comes to when `terminal` is next.
fn resolve(code: &[Instruction], predict: &[SparseRow], mut position: u32, terminal: TerminalId) -> u32 {
    // More jumps than this would go round for ever.
    for _ in code {
        let Instruction(operation, mut operand) = code[position as usize];
        match operation {
            Operation::Call | Operation::Jump => {
                let entries: &[SparseCell] = &predict[operand as usize].entries;
                let Some(entry) = entries.iter().find(|entry| entry.column == terminal.0) else { break };
                operand = entry.value;
            }
            Operation::Match if operand != terminal.0 => break,
            _ => {}
        }
        if !matches!(operation, Operation::Jump) {
            return Instruction(operation, operand << POSITION_BITS | (position + 1)).cell();
        }
        position = operand;
    }
    Operation::Reject as u32
}

fn compile(
    grammar: &Grammar,
    alternative: &LlAlternative,
    level: PackingLevel<'_>,
    wait: Option<u32>,
    code: &mut Vec<Instruction>,
    after_seconds: &mut Vec<(u32, ProductionId)>,
) {
    let mut seconds: &[(usize, ProductionId)] = &alternative.seconds;
    for (position, step) in alternative.steps.iter().enumerate() {
        if matches!(*step, LlStep::Reduce(production) if grammar.productions[production].waits) {
            code.extend(wait.map(|rule| Instruction(Operation::Call, rule)));
        }
        code.push(match *step {
            LlStep::Reduce(production) if level.passes_over(production) => continue,
            LlStep::Reduce(production) => Instruction(Operation::Reduce, production.0),
            LlStep::Match(terminal) => Instruction(Operation::Match, terminal.0),
            // A call before a marker that is passed over stays a call, so that all packings reach the same depth.
            LlStep::Call(rule) if position + 1 == alternative.steps.len() => {
                return code.push(Instruction(Operation::Jump, rule.0));
            }
            LlStep::Call(rule) => Instruction(Operation::Call, rule.0),
        });
        while let [(step, production), later @ ..] = seconds
            && *step == position
        {
            after_seconds.push((code.len() as u32, *production));
            seconds = later;
        }
    }
    code.push(Instruction(Operation::Return, 0));
}
