//! Turns `#[precedence]` and `#[assoc]` into one rule for each level, as LALRPOP does.
//!
//! slr's own `precedence` block ranks tokens and not alternatives, so it would accept other sentences.

use std::collections::BTreeMap;

use slr_core::diagnostic::Diagnostic;

use crate::lalrpop::syntax::ast::{Alternative, Capture, Comments, File, Kind, Part, Rule, Side, Symbol};
use crate::lalrpop::syntax::names::Names;
use crate::lalrpop::syntax::notes::{Checked, Notes};

const MAX_LEVELS: usize = 200;

/// With `are_all_public`, each level of a `pub` rule has a parser of its own, as in LALRPOP.
pub fn split_into_tiers(file: &mut File, are_all_public: bool, names: &mut Names, notes: &mut Notes) -> Checked<()> {
    for mut rule in std::mem::take(&mut file.rules) {
        if rule.alternatives.iter().all(|it| it.level.is_none() && it.side.is_none()) {
            file.rules.push(rule);
            continue;
        }
        let levels = levels(&mut rule, notes)?;
        let (first, count) = (file.rules.len(), levels.len());
        let mut tighter: Option<String> = None;
        for (number, (level, mut alternatives)) in (1..).zip(levels) {
            let is_loosest = number == count;
            let name = if is_loosest { rule.name.clone() } else { names.fresh(&format!("{}{level}", rule.name)) };
            for alternative in &mut alternatives {
                aim_operands(alternative, &rule.name, &name, tighter.as_deref())?;
            }
            alternatives.extend(tighter.replace(name.clone()).map(|tighter| {
                let symbol = Symbol { kind: Kind::Rule(tighter, Vec::new()), place: rule.place };
                Alternative {
                    parts: vec![Part { capture: Capture::Plain, symbol }],
                    place: rule.place,
                    ..Default::default()
                }
            }));
            let mut tier = Rule { name, alternatives, ..rule.clone() };
            if !is_loosest {
                (tier.comments, tier.last_comments) = (Comments::default(), Comments::default());
                tier.visibility = tier.visibility.filter(|_| are_all_public);
            }
            file.rules.insert(first, tier);
        }
    }
    Ok(())
}

/// Takes the alternatives by level, the tightest first. Each one inherits what it does not say from the one before.
fn levels(rule: &mut Rule, notes: &mut Notes) -> Checked<BTreeMap<u32, Vec<Alternative>>> {
    if !rule.parameters.is_empty() {
        return Err(Diagnostic::error(rule.place, "a macro cannot have levels of precedence").into());
    }
    let mut levels: BTreeMap<u32, Vec<Alternative>> = BTreeMap::new();
    let (mut level, mut side, mut is_inherited_under_cfg) = (None, None, false);
    for mut alternative in std::mem::take(&mut rule.alternatives) {
        if alternative.level.is_some() {
            (level, side, is_inherited_under_cfg) = (alternative.level, None, false);
        } else if std::mem::take(&mut is_inherited_under_cfg) {
            let message = "this alternative takes its precedence from one under `#[cfg]`, and now does so always";
            notes.mark(&mut alternative.comments, alternative.place, message, "move it if it belongs to another level");
        }
        is_inherited_under_cfg |=
            !alternative.cfgs.is_empty() && (alternative.level.is_some() || alternative.side.is_some());
        side = alternative.side.or(side);
        alternative.side = side;
        let missing = || Diagnostic::error(alternative.place, "the first alternative needs a `#[precedence]` too");
        levels.entry(level.ok_or_else(missing)?).or_default().push(alternative);
    }
    if levels.len() > MAX_LEVELS {
        let message = format!("`{}` has more levels than the limit of {MAX_LEVELS}", rule.name);
        return Err(Diagnostic::error(rule.place, message).into());
    }
    Ok(levels)
}

/// Points each use of the `whole` rule at this `tier`, or at the `tighter` one.
fn aim_operands(alternative: &mut Alternative, whole: &str, tier: &str, tighter: Option<&str>) -> Checked<()> {
    let side = alternative.side.unwrap_or(Side::All);
    let tighter = tighter.or((side == Side::All).then_some(tier));
    let tighter =
        tighter.ok_or_else(|| Diagnostic::error(alternative.place, "the tightest level cannot have an `#[assoc]`"))?;
    let (mut count, mut seen) = (0, 0);
    alternative.visit(&mut |symbol| count += usize::from(matches!(&symbol.kind, Kind::Rule(name, _) if name == whole)));
    for part in &mut alternative.parts {
        part.symbol.rewrite(&mut |symbol| match &mut symbol.kind {
            Kind::Rule(name, _) if name == whole => {
                seen += 1;
                let stays =
                    side == Side::All || side == Side::Left && seen == 1 || side == Side::Right && seen == count;
                *name = if stays { tier } else { tighter }.to_owned();
            }
            _ => {}
        });
    }
    Ok(())
}
