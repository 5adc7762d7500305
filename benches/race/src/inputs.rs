//! Seeded inputs of about a given size.
use std::fmt::Write;

pub const SIZE: usize = 4_000_000;

/// A 64-bit linear congruential generator; only its high bits are used.
struct Rng(u64);

impl Rng {
    fn below(&mut self, n: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (((self.0 >> 32) * n as u64) >> 32) as usize
    }

    fn pick<'a>(&mut self, from: &[&'a str]) -> &'a str {
        from[self.below(from.len())]
    }

    /// An integer of 1 to `digits` digits.
    fn int(&mut self, digits: usize) -> usize {
        let limit = 10usize.pow(1 + self.below(digits) as u32);
        self.below(limit)
    }

    /// A string literal of 1 to `max` words; about one word in 25 has an escape or is not ASCII.
    fn string(&mut self, max: usize) -> String {
        let mut s = String::from('"');
        for k in 0..1 + self.below(max) {
            if k > 0 {
                s.push(' ');
            }
            for _ in 0..2 + self.below(8) {
                s.push((b'a' + self.below(26) as u8) as char);
            }
            if self.below(25) == 0 {
                s += self.pick(&["\\n", "\\\"", "\\\\", "\\/", "\\u00e9", "é", "日本語", "🦀"]);
            }
        }
        s + "\""
    }

    fn number(&mut self) -> String {
        let sign = self.pick(&["", "", "", "-"]);
        match self.below(10) {
            0..=3 => format!("{sign}{}", self.int(6)),
            4..=8 => format!("{sign}{}.{}", self.int(3), self.int(8)),
            _ => format!("{sign}{}.{}{}{}", self.int(1), self.int(5), self.pick(&["e", "E+", "e-"]), self.int(2)),
        }
    }

    fn expr(&mut self, depth: usize, out: &mut String) {
        for k in 0..2 + self.below(4) {
            if k > 0 {
                *out += self.pick(&[" + ", " - ", " * "]);
            }
            if self.below(10) == 0 {
                out.push('-');
            }
            if depth > 0 && self.below(5) == 0 {
                out.push('(');
                self.expr(depth - 1, out);
                out.push(')');
            } else {
                write!(out, "{}", self.int(5)).unwrap();
            }
        }
    }
}

/// Pretty-printed records, mostly text.
pub fn json_strings(size: usize) -> String {
    let (mut r, mut out) = (Rng(1), String::from("[\n"));
    loop {
        let tags: Vec<_> = (0..1 + r.below(5)).map(|_| r.string(1)).collect();
        write!(
            out,
            "  {{\n    \"id\": {},\n    \"title\": {},\n    \"body\": {},\n    \"published\": {},\n    \
             \"author\": {{\n      \"name\": {},\n      \"location\": {}\n    }},\n    \
             \"tags\": [\n      {}\n    ]\n  }}",
            r.int(8),
            r.string(8),
            r.string(50),
            r.pick(&["true", "false", "null"]),
            r.string(3),
            r.string(4),
            tags.join(",\n      "),
        )
        .unwrap();
        if out.len() >= size {
            return out + "\n]\n";
        }
        out += ",\n";
    }
}

/// Rows of numbers with no white space.
pub fn json_numbers(size: usize) -> String {
    let (mut r, mut out) = (Rng(2), String::from("["));
    loop {
        let row: Vec<_> = (0..2 + r.below(30)).map(|_| r.number()).collect();
        write!(out, "{{\"t\":{},\"v\":[{}]}}", r.int(9), row.join(",")).unwrap();
        if out.len() >= size {
            return out + "]";
        }
        out.push(',');
    }
}

/// One random expression a line.
pub fn calc(size: usize) -> String {
    let (mut r, mut out) = (Rng(3), String::new());
    while out.len() < size {
        r.expr(4, &mut out);
        out += ";\n";
    }
    out
}

/// Lua's tokens, and some text that is none, in no order.
pub fn junk(size: usize) -> String {
    const PIECES: &str = "( ) { } [ ] = , . .. + - # @ x y 1 'a' if then else end for do function local return";
    let (mut r, mut out, pieces) = (Rng(4), String::new(), PIECES.split(' ').collect::<Vec<&str>>());
    while out.len() < size {
        out += r.pick(&pieces);
        out.push(' ');
    }
    out
}
