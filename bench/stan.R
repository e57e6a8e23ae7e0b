# rstan's side of the group `posteriors`. It answers each line "case seed" with a line of JSON.
# Run from the repository's root.
source("test/oracles/stan/fit.R")

input <- file("stdin", "r")
while (length(line <- readLines(input, 1)) > 0) {
  request <- strsplit(line, " ")[[1]]
  fit <- stanFit(CASES[[request[1]]], seed = as.integer(request[2]))
  ess <- min(apply(fit$draws, 3, function(x) suppressWarnings(posterior::ess_bulk(x))))
  writeLines(toJson(list(seconds = fit$seconds, ess = ess, divergences = fit$divergences, steps = fit$steps)))
  flush(stdout())
}
