//! The cases on rand_distr, each compiled to a loop of its own.

use rand::{distributions::Distribution, Rng};
use rand_distr::{
    Bernoulli, Beta, Binomial, Cauchy, ChiSquared, Dirichlet, Exp1, FisherF, Gamma, Geometric, Hypergeometric,
    LogNormal, Poisson, StandardNormal, StudentT, Uniform, Weibull, WeightedAliasIndex,
};
use std::f64::consts::TAU;

pub type Generator = rand_xoshiro::Xoshiro256PlusPlus;

/// One timed call. A sampler fills the slice; an estimate takes only its length, and gives its sums.
pub type Work = fn(&mut Generator, &mut [f64]) -> Option<Sums>;

pub struct Sums {
    pub values: f64,
    pub squares: f64,
}

impl Sums {
    pub fn of(items: impl Iterator<Item = f64>) -> Sums {
        let (values, squares) = items.fold((0.0, 0.0), |(sum, squares), x| (sum + x, squares + x * x));
        Sums { values, squares }
    }
}

const BETA_BOUND: f64 = 2.0736;
const BLOCK: usize = 512;

pub const CASES: &[(&str, Work)] = &[
    ("uniform", |rng, out| fill(rng, out, |rng| rng.gen())),
    ("normal", |rng, out| fill(rng, out, |rng| rng.sample(StandardNormal))),
    ("exponential", |rng, out| fill(rng, out, |rng| rng.sample(Exp1))),
    ("inverse", |rng, out| fill(rng, out, |rng| -0.5 * (1.0 - rng.gen::<f64>()).ln())),
    ("rejection", reject_beta),
    ("integral", integral),
    ("pi", circle),
    ("gamma", |rng, out| sample(rng, out, Gamma::new(2.5, 1.0).unwrap())),
    ("gamma-small", |rng, out| sample(rng, out, Gamma::new(0.5, 1.0).unwrap())),
    ("beta", |rng, out| sample(rng, out, Beta::new(4.0, 3.0).unwrap())),
    ("t", |rng, out| sample(rng, out, StudentT::new(5.0).unwrap())),
    ("log-normal", |rng, out| sample(rng, out, LogNormal::new(0.0, 0.5).unwrap())),
    ("cauchy", |rng, out| sample(rng, out, Cauchy::new(0.0, 1.0).unwrap())),
    ("weibull", |rng, out| sample(rng, out, Weibull::new(1.0, 1.5).unwrap())),
    ("poisson", |rng, out| sample(rng, out, Poisson::new(4.0).unwrap())),
    ("poisson-large", |rng, out| sample(rng, out, Poisson::new(150.0).unwrap())),
    ("binomial", |rng, out| sample(rng, out, Binomial::new(1000, 0.2).unwrap().map(|k| k as f64))),
    ("die", |rng, out| sample(rng, out, Uniform::new_inclusive(1u32, 6).map(f64::from))),
    ("weights", weighted),
    ("bivariate", bivariate),
    ("chi-squared", |rng, out| sample(rng, out, ChiSquared::new(11.0).unwrap())),
    ("f", |rng, out| sample(rng, out, FisherF::new(10.0, 40.0).unwrap())),
    ("bernoulli", |rng, out| sample(rng, out, Bernoulli::new(0.3).unwrap().map(|hit| f64::from(u8::from(hit))))),
    ("geometric", |rng, out| sample(rng, out, Geometric::new(0.3).unwrap().map(|k| k as f64))),
    ("hypergeometric", |rng, out| sample(rng, out, Hypergeometric::new(250, 50, 30).unwrap().map(|k| k as f64))),
    ("poisson-wide", |rng, out| sample(rng, out, Poisson::new(1e4).unwrap())),
    ("binomial-wide", |rng, out| sample(rng, out, Binomial::new(100000, 0.2).unwrap().map(|k| k as f64))),
    ("dirichlet", dirichlet),
];

/// Works on a local copy of the generator, which makes the ziggurat's loop measurably faster.
pub fn fill(rng: &mut Generator, out: &mut [f64], next: impl Fn(&mut Generator) -> f64) -> Option<Sums> {
    let mut local = rng.clone();
    out.fill_with(|| next(&mut local));
    *rng = local;
    None
}

/// Keeps a proposal by moving past it: a branch would be mispredicted.
fn reject_beta(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let mut kept = 0;
    while kept < out.len() {
        let (x, u): (f64, f64) = rng.gen();
        let product = x * (1.0 - x);
        out[kept] = x;
        kept += usize::from(u <= 60.0 / BETA_BOUND * x * product * product);
    }
    None
}

/// Draws a block at a time, so that the calls to `exp` do not push the generator out of its registers.
fn integral(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let mut total = Sums { values: 0.0, squares: 0.0 };
    let mut block = [0.0; BLOCK];
    for _ in 0..out.len() / BLOCK {
        fill(rng, &mut block, |rng| rng.sample(StandardNormal));
        let sums = Sums::of(block.iter().map(|x| TAU.sqrt() * x * x * (-0.5 * x * x).exp()));
        total.values += sums.values;
        total.squares += sums.squares;
    }
    Some(total)
}

fn circle(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let points = (0..out.len()).map(|_| rng.gen::<(f64, f64)>());
    let hits = points.filter(|(x, y)| x * x + y * y <= 1.0).count() as f64;
    Some(Sums { values: hits, squares: hits })
}

fn sample(rng: &mut Generator, out: &mut [f64], dist: impl Distribution<f64>) -> Option<Sums> {
    fill(rng, out, |rng| dist.sample(rng))
}

fn weighted(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    static TABLE: std::sync::OnceLock<WeightedAliasIndex<f64>> = std::sync::OnceLock::new();
    let table = TABLE.get_or_init(|| WeightedAliasIndex::new((1..=1000).map(f64::from).collect()).unwrap());
    fill(rng, out, |rng| table.sample(rng) as u32 as f64)
}

fn bivariate(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    fill(rng, out, |rng| rng.sample(StandardNormal));
    for row in out.chunks_exact_mut(2) {
        (row[0], row[1]) = (2.0 * row[0], -1.5 * row[0] + 6.75f64.sqrt() * row[1]);
    }
    None
}

fn dirichlet(rng: &mut Generator, out: &mut [f64]) -> Option<Sums> {
    let dist = Dirichlet::new(&[2.0; 4]).unwrap();
    for row in out.chunks_exact_mut(4) {
        row.copy_from_slice(&dist.sample(rng));
    }
    None
}
