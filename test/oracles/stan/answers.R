# Writes test/data/stan.jsonl: each unknown's mean and sd from a long run of Stan, with their standard errors.
# Run from the repository's root: Rscript test/oracles/stan/answers.R. Needs the package posterior too.
source("test/oracles/stan/fit.R")

file <- file("test/data/stan.jsonl", "w")
for (name in names(CASES)) {
  metric <- if (name == "randomEffects") "diag_e" else "dense_e"
  fit <- stanFit(CASES[[name]], warmup = 1000, iter = 6000, seed = 1, control = list(adapt_delta = 0.9, metric = metric))
  # Of a long vector of unknowns, the first few will do.
  unknowns <- apply(fit$draws[, , head(seq_len(dim(fit$draws)[3]), 12)], 3, function(x) list(
    mean = mean(x), sd = sd(x), meanError = posterior::mcse_mean(x), sdError = posterior::mcse_sd(x),
    rHat = posterior::rhat(x)
  ))
  writeLines(toJson(list(name = name, divergences = fit$divergences, unknowns = unknowns), 7), file)
  flush(file)
}
close(file)
