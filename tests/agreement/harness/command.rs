//! Runs `slr parse`, and reads its JSON.

use std::process::Command;

use serde_json::Value;

use crate::outcome::{Outcome, Reported, Role, TreeNode};

pub fn parse(grammar: &str, text: &str) -> Outcome {
    let arguments = ["parse", "--json", "--", grammar, text];
    let program = std::env::var_os("AGREEMENT_COMMAND").unwrap_or(env!("CARGO_BIN_EXE_slr-under-test").into());
    let output = Command::new(program).args(arguments).output().unwrap();
    let json: Value = serde_json::from_slice(&output.stdout)
        .unwrap_or_else(|_| panic!("the command gave no JSON: {}", String::from_utf8_lossy(&output.stderr)));
    let errors: Vec<Reported> = list(&json["errors"]).map(error).collect();
    assert_eq!(json["accepted"], errors.is_empty());
    assert_eq!(output.status.code(), Some(i32::from(!errors.is_empty())));
    Outcome { errors, tree: list(&json["tree"]).map(node).collect(), ..Outcome::default() }
}

fn error(json: &Value) -> Reported {
    Reported {
        kind: None,
        span: number(&json["start"])..number(&json["end"]),
        message: string(&json["message"]),
        expected: list(&json["expected"]).map(string).collect(),
        found: None,
        is_incomplete: false,
        labels: Vec::new(),
        repairs: json["repair"].as_str().map(str::to_owned).into_iter().collect(),
    }
}

fn node(json: &Value) -> TreeNode {
    let (role, text) = json.get("text").map_or((Role::Rule, String::new()), |text| (Role::Token, string(text)));
    TreeNode { depth: number(&json["depth"]), kind: string(&json["symbol"]), role, span: None, text }
}

fn list(json: &Value) -> impl Iterator<Item = &Value> {
    json.as_array().into_iter().flatten()
}

fn number(json: &Value) -> usize {
    json.as_u64().unwrap() as usize
}

fn string(json: &Value) -> String {
    json.as_str().unwrap().to_owned()
}
