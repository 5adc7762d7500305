//! Writes the Lua example's grammar once more, with its keywords and `>>` contextual.

const CONTEXTUAL: &str = "and break do else elseif end false for function goto if in local nil not or repeat return then true until while >>";

fn main() {
    let path = "../../../examples/lua/syntax.rs";
    println!("cargo:rerun-if-changed={path}");
    let literals: Vec<String> = CONTEXTUAL.split(' ').map(|word| format!("{word:?}")).collect();
    let source = std::fs::read_to_string(path).unwrap().replace("//!", "//");
    let changed = source.replacen("tokens {", &format!("tokens {{ #[contextual] {},", literals.join(" ")), 1);
    assert_ne!(source, changed);
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/contextual.rs", changed).unwrap();
}
