# Writes test/data/convergence.json: chains, and what R's posterior package makes of them.
# Run from the repository's root: Rscript test/oracles/convergence.R
set.seed(1)
ar <- function(n, chains, phi) sapply(1:chains, function(c) stats::filter(rnorm(n), phi, "recursive"))
spoil <- function(x, at, value) replace(x, at, value)
shift <- function(x, by) sweep(x, 2, by, "+")
cases <- lapply(list(
  independent = ar(200, 4, 0), correlated = ar(300, 4, 0.9), odd = ar(101, 3, 0.5), one = ar(400, 1, 0.7),
  oneOdd = ar(77, 1, 0.2), antithetic = ar(200, 2, -0.5), capped = ar(200, 2, -0.95),
  alternating = matrix(rep(c(-1, 2), 60), 60), apart = shift(ar(100, 4, 0.3), c(0, 0, 0, 3)),
  wider = sweep(ar(100, 4, 0), 2, c(1, 1, 1, 5), "*"), heavy = matrix(rcauchy(400)^3, 100),
  ties = matrix(rpois(404, 2), 101), binary = matrix(rbinom(200, 1, 0.3), 50), rare = matrix(rbinom(400, 1, 0.02), 100),
  balanced = matrix(sample(rep(0:1, 50)), 50), repeats = matrix(rep(rnorm(60), each = 5), 75),
  zeros = matrix(sample(c(-0, 0, -1, 1, 2), 200, TRUE), 50), constant = matrix(0.1, 50, 2),
  oneStuck = cbind(ar(60, 2, 0.2), 0.25), allStuck = matrix(rep(c(1, 2, 4), each = 20), 20),
  infinite = spoil(ar(51, 2, 0.4), c(3, 26, 70), c(Inf, Inf, -Inf)), mostlyInfinite = spoil(ar(50, 2, 0), 20:90, Inf),
  missing = spoil(ar(50, 2, 0), 7, NaN), four = ar(4, 4, 0), six = ar(6, 2, 0), eleven = ar(11, 2, 0.5),
  twelve = ar(12, 3, 0.5), single = matrix(1:4, 1)
), signif, 5)
cases$far <- 1e9 + round(ar(100, 2, 0.5), 3)
cases$tiny <- signif(ar(100, 2, 0.5) * 1e-12, 5)
cases$slow <- shift(round(ar(2301, 2, 0.999)), c(0, 90))

text <- function(x) paste(ifelse(is.finite(x), ifelse(as.numeric(sprintf("%.15g", x)) == x, sprintf("%.15g", x), sprintf("%.17g", x)),
  ifelse(is.na(x), '"NaN"', ifelse(x > 0, '"Infinity"', '"-Infinity"'))), collapse = ",")
rows <- sapply(names(cases), function(name) {
  x <- matrix(suppressWarnings(as.numeric(sprintf("%.15g", cases[[name]]))), nrow(cases[[name]]))
  answers <- suppressWarnings(c(posterior::rhat(x), posterior::ess_bulk(x), posterior::ess_tail(x), posterior::mcse_mean(x)))
  sprintf('{"name":"%s","chains":%d,"rHat":%s,"ess":%s,"essTail":%s,"mcse":%s,"draws":[%s]}',
    name, ncol(x), text(answers[1]), text(answers[2]), text(answers[3]), text(answers[4]), text(c(x)))
})
writeLines(c("[", paste(rows, collapse = ",\n"), "]"), "test/data/convergence.json")
