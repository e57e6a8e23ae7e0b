//! The models of examples/models, a run at a time, each with the median and the 0.99-quantile of its output.

use crate::cases::{Generator, Sums, Work};
use rand::Rng;
use rand_distr::{Binomial, Gamma, Poisson, StandardNormal};
use std::hint::black_box;
use std::sync::Mutex;

/// Each task's least, likeliest and greatest cost.
const TASKS: [(f64, f64, f64); 8] = [
    (8.0, 10.0, 16.0),
    (15.0, 20.0, 35.0),
    (4.0, 5.0, 9.0),
    (20.0, 30.0, 55.0),
    (10.0, 12.0, 20.0),
    (6.0, 9.0, 15.0),
    (12.0, 15.0, 27.0),
    (3.0, 4.0, 8.0),
];
/// R's qnorm(0.005 * (1:7)).
const DEFAULT_LEVELS: [f64; 7] =
    [-2.575829304, -2.326347874, -2.170090378, -2.053748911, -1.959963985, -1.880793608, -1.811910673];
const YEARS: usize = 30;

pub const MODELS: &[(&str, Work)] = &[
    ("project", |rng, out| simulate(rng, out, project)),
    ("sales", sales),
    ("claims", claims),
    ("credit", credit),
    ("barrier", |rng, out| simulate(rng, out, barrier)),
    ("epidemic", |rng, out| simulate(rng, out, epidemic)),
    ("savings", savings),
    ("passage", |rng, out| simulate(rng, out, passage)),
];

#[inline(always)]
fn normal(rng: &mut Generator) -> f64 {
    rng.sample(StandardNormal)
}

/// No output is negative, so the bits are in the order of the values.
fn select_quantiles(values: &mut [f64]) {
    let (middle, high) = (values.len() / 2, values.len() * 99 / 100);
    let (_, median, above) = values.select_nth_unstable_by_key(middle, |x| x.to_bits());
    black_box((median, above.select_nth_unstable_by_key(high - middle - 1, |x| x.to_bits()).1));
}

fn simulate(rng: &mut Generator, out: &mut [f64], run: impl Fn(&mut Generator) -> f64) -> Option<Sums> {
    crate::cases::fill(rng, out, run);
    select_quantiles(out);
    None
}

/// A triangular value is a weighted sum of the lesser and the greater of two uniforms (Stein and Keblis, 2009).
fn project(rng: &mut Generator) -> f64 {
    let mut cost = 0.0;
    for (low, likely, high) in TASKS {
        let (u, v): (f64, f64) = rng.gen();
        let (lesser, greater) = (if u < v { u } else { v }, if u > v { u } else { v });
        cost += low + (high - likely) * lesser + (likely - low) * greater;
    }
    if rng.gen::<f64>() < 0.05 {
        cost += (3.0 + 0.5 * normal(rng)).exp();
    }
    cost
}

fn sales(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let intensity = Gamma::new(4.0, 5.0).unwrap();
    simulate(rng, out, |rng| {
        let law = Poisson::new(rng.sample(intensity)).unwrap();
        let visits: f64 = rng.sample(law);
        rng.sample(Binomial::new(visits as u64, 0.3).unwrap()) as f64
    })
}

fn claims(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let law = Poisson::new(20.0).unwrap();
    simulate(rng, out, |rng| {
        let count: f64 = rng.sample(law);
        (0..count as u32).map(|_| ((8.0 + normal(rng)).exp() - 1000.0).max(0.0)).sum()
    })
}

fn credit(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let obligor = |i: usize| {
        let rho = 0.1 + 0.05 * (i % 3) as f64;
        ((1 + i % 10) as f64, (rho / (1.0 - rho)).sqrt(), DEFAULT_LEVELS[i % 7] / (1.0 - rho).sqrt())
    };
    let book: Vec<_> = (0..200).map(obligor).collect();
    simulate(rng, out, |rng| {
        let economy = normal(rng);
        let mut loss = 0.0;
        for &(exposure, loading, threshold) in &book {
            loss += exposure * f64::from(u8::from(normal(rng) + loading * economy < threshold));
        }
        loss
    })
}

fn barrier(rng: &mut Generator) -> f64 {
    let (mut x, mut v) = (100f64.ln(), 0.04f64);
    let mut peak = x;
    for _ in 0..100 {
        let (z, w) = (normal(rng), normal(rng));
        let held = v.max(0.0);
        let spread = (held * 0.01).sqrt();
        x += (0.03 - 0.5 * held) * 0.01 + spread * z;
        v += 0.02 * (0.04 - held) + spread * (-0.18 * z + 0.24 * w);
        peak = peak.max(x);
    }
    if peak < 130f64.ln() {
        (-0.03f64).exp() * (x.exp() - 100.0).max(0.0)
    } else {
        0.0
    }
}

fn epidemic(rng: &mut Generator) -> f64 {
    let (mut susceptible, mut infected) = (499, 1);
    while infected > 0 {
        infected = rng.sample(Binomial::new(susceptible, 1.0 - (-0.003 * infected as f64).exp()).unwrap());
        susceptible -= infected;
    }
    (500 - susceptible) as f64
}

/// A year at a time, so that each year's values are together.
fn savings(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    static COPY: Mutex<Vec<f64>> = Mutex::new(Vec::new());
    let mut copy = COPY.lock().unwrap();
    copy.resize(out.len(), 0.0);
    out.fill(100.0);
    for _ in 0..YEARS {
        crate::cases::fill(rng, &mut copy, normal);
        for (balance, z) in out.iter_mut().zip(copy.iter_mut()) {
            *balance = *balance * (0.04 + 0.12 * *z).exp() + 10.0;
            *z = *balance;
        }
        select_quantiles(&mut copy);
    }
    None
}

fn passage(rng: &mut Generator) -> f64 {
    let (mut position, mut steps) = (0.0, 0);
    while position >= 0.0 && steps < 10_000 {
        position += normal(rng);
        steps += 1;
    }
    f64::from(steps)
}
