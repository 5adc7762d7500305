//! Usage: `cargo run --release -p race -- [race|splits|growth|chains] [ROUNDS] [NAME_PART...]`
//!
//! Whatever is compared is timed in turn, round after round, and keeps its best round.
use peer_slr_variants::chains::{Arrows, Calls};
use peer_slr_variants::lists::Lets;
use peer_slr_variants::lua::syntax::Lua;
use peer_slr_variants::splits::{Plain, Split};
use race::contestants::{check, Contestant, CONTESTANTS};
use race::inputs::{self, SIZE};
use std::hint::black_box;
use std::time::Instant;

const SMALL_PARSES: usize = 1_000_000;

/// Seconds for one call. The result is dropped after the clock stops.
fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    let result = black_box(work());
    let seconds = start.elapsed().as_secs_f64();
    drop(result);
    // glibc puts off some of the work of `free` until the next large request: have it done now,
    // rather than on the next contestant's clock.
    drop(black_box(Vec::<u8>::with_capacity(32 << 10)));
    seconds
}

/// The best time of each of `count` jobs.
fn best_of(rounds: usize, count: usize, job: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut best = vec![f64::MAX; count];
    for _ in 0..rounds {
        best.iter_mut().enumerate().for_each(|(index, best)| *best = best.min(job(index)));
    }
    best
}

fn race(rounds: usize, wanted: &[String]) {
    let is_wanted = |name: &str| wanted.is_empty() || wanted.iter().any(|part| name.contains(part));
    let others = CONTESTANTS[1..].iter().filter(|contestant| is_wanted(contestant.0));
    let field: Vec<&Contestant> = CONTESTANTS[..1].iter().chain(others).collect();
    let [strings, numbers, sums] =
        [inputs::json_strings, inputs::json_numbers, inputs::calc].map(|make| &*make(SIZE).leak());
    check(&field, strings, numbers, sums);

    let small = |calc: fn(&str) -> i64| (0..SMALL_PARSES).map(|_| calc(black_box("1+2*3;"))).sum::<i64>();
    let columns: [Vec<f64>; 4] = [
        best_of(rounds, field.len(), |row| time(|| field[row].1(black_box(strings)))),
        best_of(rounds, field.len(), |row| time(|| field[row].1(black_box(numbers)))),
        best_of(rounds, field.len(), |row| time(|| field[row].2(black_box(sums)))),
        best_of(rounds.min(3), field.len(), |row| time(|| small(field[row].2))),
    ];
    println!("| Parser | JSON strings | JSON numbers | Arithmetic | A million small parses |\n|---|---|---|---|---|");
    for (row, (name, ..)) in field.iter().enumerate() {
        let ratios: Vec<String> = columns.iter().map(|times| format!("{:.2}", times[row] / times[0])).collect();
        println!("| {name} | {} |", ratios.join(" | "));
    }
    let milliseconds = columns.map(|times| format!("{:.1}", times[0] * 1e3));
    println!("\nAll results agree. Best of {rounds}. Hand-written takes {} ms.", milliseconds.join(", "));
}

fn splits(rounds: usize) {
    println!("| Input | With splits over without |\n|---|---|");
    for (name, text) in
        [("Never splits", inputs::calc(SIZE)), ("Splits in each statement", "(a, b, c) + 1;\n".repeat(SIZE / 15))]
    {
        assert_eq!(Plain::program().parse(&text).unwrap(), Split::program().parse(&text).unwrap());
        let times = best_of(rounds, 2, |row| match row {
            0 => time(|| Plain::program().parse(&text)),
            _ => time(|| Split::program().parse(&text)),
        });
        println!("| {name} | {:.2} |", times[1] / times[0]);
    }
}

/// Ten inputs of 1 MB against one of 10 MB. The ten results are kept, so that both sides need as much fresh memory.
fn grows<T>(rounds: usize, name: &str, make: fn(usize) -> String, work: fn(&'static str) -> T) {
    let [small, large] = [1_000_000, 10_000_000].map(|size| &*make(size).leak());
    let jobs: [&[&str]; 2] = [&[small; 10], &[large]];
    let times: Vec<f64> =
        best_of(rounds, 2, |job| time(|| jobs[job].iter().map(|text| work(text)).collect::<Vec<T>>()));
    println!("| {name} | {:.1} | {:.1} ms |", 10.0 * times[1] / times[0], times[1] * 1e3);
}

fn growth(rounds: usize) {
    println!("| Work | Time for 10 MB over time for 1 MB | 10 MB |\n|---|---|---|");
    grows(rounds, "JSON strings", inputs::json_strings, peer_slr::json);
    grows(rounds, "JSON numbers", inputs::json_numbers, peer_slr::json);
    grows(rounds, "Arithmetic", inputs::calc, peer_slr::calc);
    grows(rounds.min(3), "`recover` on Lua junk", inputs::junk, |text| {
        Lua::block().max_depth(usize::MAX).recover(text)
    });
    let lines = |size: usize| "let a = b\n".repeat(size / 10);
    grows(rounds.min(3), "`recover` on a right-recursive list, rendering every error", lines, |text| {
        let errors = Lets::program().max_depth(usize::MAX).recover(text).errors;
        errors.iter().map(|error| error.render("input", text).len()).sum::<usize>()
    });
    let words = |size: usize| "by by ".repeat(size / 6);
    grows(rounds.min(3), "Fallback keywords in such a list", words, |text| {
        Lets::words().max_depth(usize::MAX).parse(text).unwrap()
    });
    grows(rounds.min(3), "`expected` after each `push` of such a list", words, |text| {
        let mut parser = Lets::words().max_depth(usize::MAX).push_parser();
        Lets::lexer(text).map(|token| parser.push(token).map(|()| parser.expected().len()).unwrap()).sum::<usize>()
    });
}

/// A split holds all its readings until it ends, so these inputs are a tenth of the size: 100 KB and 1 MB.
fn chains(rounds: usize) {
    println!("| Work | Time for 1 MB over time for 100 KB | 1 MB |\n|---|---|---|");
    let calls = |size: usize| "f<t>(x) + ".repeat(size / 100) + "a";
    grows(rounds, "`f<t>(x) + f<t>(x) + ...`", calls, |text| Calls::expr().parse(text).unwrap());
    let arrows = |size: usize| "(a) => ".repeat(size / 70) + "a";
    grows(rounds, "`(a) => (a) => ...`", arrows, |text| Arrows::expr().max_depth(usize::MAX).parse(text).unwrap());
    let undecided = |size: usize| format!("# ( {} a", "(a) => ".repeat(size / 70));
    grows(rounds, "`expected` and a refused token after each `push` of those, in one split", undecided, |text| {
        let (mut parser, wrong) = (Arrows::undecided().push_parser(), Arrows::lexer("!").next().unwrap());
        for token in Arrows::lexer(text) {
            parser.push(token).unwrap();
            assert!(parser.expected().len() > 0 && parser.push(wrong).is_err());
        }
    });
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let rounds: usize = arguments.get(1).map_or(15, |count| count.parse().expect("ROUNDS must be a number"));
    match arguments.first().map_or("race", String::as_str) {
        "race" => race(rounds, arguments.get(2..).unwrap_or_default()),
        "splits" => splits(rounds),
        "growth" => growth(rounds),
        "chains" => chains(rounds.min(3)),
        other => panic!("there is no benchmark `{other}`; try `race`, `splits`, `growth` or `chains`"),
    }
}
