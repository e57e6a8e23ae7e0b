//! Rust's program in the benchmark; ../../worker.js describes what it speaks.

mod cases;
mod models;

use cases::{Generator, Sums, Work, CASES};
use models::MODELS;
use rand::SeedableRng;
use std::hint::black_box;
use std::time::{Duration, Instant};

fn measure(view: &str, work: Work, rng: &mut Generator, out: &mut [f64], length: Duration) {
    let deadline = Instant::now() + length;
    let mut times = Vec::new();
    let sums = loop {
        let start = Instant::now();
        let sums = black_box(work(rng, black_box(out)));
        times.push(start.elapsed().as_nanos());
        if Instant::now() >= deadline {
            break sums;
        }
    };
    times.sort_unstable();
    let nanoseconds = times[times.len() / 2];
    let tame = |(i, x): (usize, &f64)| match view {
        "atan" => x.atan(),
        "steps" if i > 0 => x - out[i - 1],
        _ => *x,
    };
    let Sums { values, squares } = sums.unwrap_or_else(|| Sums::of(out.iter().enumerate().map(tame)));
    let mean = values / out.len() as f64;
    let variance = squares / out.len() as f64 - mean * mean;
    println!(r#"{{"nanoseconds":{nanoseconds},"mean":{mean},"variance":{variance}}}"#);
}

fn serve() {
    let mut rng = Generator::seed_from_u64(1);
    let mut out = Vec::new();
    for line in std::io::stdin().lines() {
        let line = line.expect("a line");
        let [_group, name, _variant, size, view, milliseconds] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("a request has six fields");
        };
        let (_, work) = CASES.iter().chain(MODELS).find(|case| case.0 == name).expect("a known case");
        out.resize(size.parse().expect("a whole size"), 0.0);
        // What the last case left must not pass for this one's answer.
        out.fill(0.0);
        let length = Duration::from_millis(milliseconds.parse().expect("whole milliseconds"));
        measure(view, *work, &mut rng, &mut out, length);
    }
}

fn main() {
    if std::env::args().any(|argument| argument == "--list") {
        let entries: Vec<_> =
            CASES.iter().chain(MODELS).map(|(name, _)| format!(r#""{name}":["xoshiro256++"]"#)).collect();
        println!("{{{}}}", entries.join(","));
    } else {
        serve();
    }
}
