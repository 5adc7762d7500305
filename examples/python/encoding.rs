//! The text of a file: UTF-8, unless a comment in its first two lines names another encoding.

use encoding_rs::Encoding;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub(super) fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.contains(&0) {
        return Err("it holds a NUL".to_owned());
    }
    let body: &[u8] = bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&bytes);
    let name: String = declared(body).unwrap_or_else(|| "utf-8".to_owned());
    let is = |family: &str| name.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    if is("utf-8") {
        return Ok(utf8(&bytes));
    }
    if body.len() < bytes.len() {
        return Err(format!("it starts with the mark of UTF-8, but declares {name}"));
    }
    let is_latin_1: bool = is("latin-1") || is("iso-8859-1") || is("iso-latin-1");
    let text: Option<String> = match name.replace('-', "").as_str() {
        _ if is_latin_1 => Some(latin_1(body)),
        "latin1" | "latin" | "l1" | "iso88591" | "8859" | "cp819" => Some(latin_1(body)),
        "ascii" | "usascii" | "us" | "646" => body.is_ascii().then(|| latin_1(body)),
        // These agree with ASCII, but `encoding_rs` has no table for the rest of them.
        "cp437" | "cp737" | "cp775" | "cp850" | "cp852" | "cp855" | "cp858" | "cp860" | "cp861" | "cp862" | "cp863"
        | "cp865" | "maclatin2" | "macgreek" | "maciceland" | "macturkish" => Some(latin_1(body)),
        compact => {
            let encoding: &Encoding = known(&name, compact).ok_or_else(|| format!("unknown encoding {name}"))?;
            encoding.decode_without_bom_handling_and_without_replacement(body).map(String::from)
        }
    };
    text.ok_or_else(|| format!("it is not valid {name}"))
}

/// CPython lets bad bytes pass in a comment. So they become a NUL, which the lexer refuses everywhere else.
fn utf8(bytes: &[u8]) -> String {
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid(), if chunk.invalid().is_empty() { "" } else { "\0" }]).collect()
}

fn latin_1(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

/// Python and the web have different names for some encodings.
fn known(name: &str, compact: &str) -> Option<&'static Encoding> {
    let label: &str = match compact {
        "u8" | "utf" | "cp65001" => "utf-8",
        "cp932" | "mskanji" => "shift_jis",
        "cp936" | "euccn" => "gbk",
        "cp949" | "uhc" | "euckr" => "euc-kr",
        "cp950" | "big5hkscs" => "big5",
        "eucjp" | "ujis" => "euc-jp",
        "cp874" => "windows-874",
        "latin9" => "iso-8859-15",
        "macroman" => "macintosh",
        "maccyrillic" => "x-mac-cyrillic",
        _ => name,
    };
    let labels: [&str; 3] = [label, compact, &name.replace('-', "_")];
    labels.into_iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// The name after `coding:` or `coding=`, in lower case and with hyphens. No code may come before it.
fn declared(bytes: &[u8]) -> Option<String> {
    let is_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
    let first: &[u8] = bytes.split(is_break).next()?;
    let rest: &[u8] = &bytes[first.len()..];
    let second: &[u8] = rest.strip_prefix(b"\r\n").or(rest.get(1..)).unwrap_or_default().split(is_break).next()?;
    let lines = [first, second].into_iter().map(<[u8]>::trim_ascii_start);
    lines.take_while(|line| matches!(line, [] | [b'#', ..])).find_map(|line| {
        latin_1(line).split("coding").skip(1).find_map(|after| {
            let start: &str = after.strip_prefix([':', '='])?.trim_start_matches([' ', '\t']);
            let name: &str = start.split(|c: char| !c.is_ascii_alphanumeric() && !"-_.".contains(c)).next()?;
            (!name.is_empty()).then(|| name.to_ascii_lowercase().replace('_', "-"))
        })
    })
}
