# Fits a case with rstan, one chain after another. Run from the repository's root.
source("test/oracles/stan/compile.R")
source("test/oracles/stan/cases.R")

# The draws as iterations by chains by unknowns, under the names of the model's text, and what they cost.
stanFit <- function(case, ...) {
  program <- stanProgram("test/oracles/stan", case$program)
  init <- if (is.null(case$init)) "random" else case$init
  fit <- suppressWarnings(sampling(program, case$stan, init = init, cores = 1, refresh = 0, ...))
  draws <- as.array(fit)
  draws <- draws[, , dimnames(draws)[[3]] != "lp__", drop = FALSE]
  if (case$program == "regression") dimnames(draws)[[3]] <- sub("^(s|tau)\\[1\\]$", "\\1", dimnames(draws)[[3]])
  # The chains' own clock leaves out the time that R takes to load the program and gather its draws.
  list(
    draws = draws, seconds = sum(get_elapsed_time(fit)), divergences = get_num_divergent(fit),
    steps = sum(get_num_leapfrog_per_iteration(fit))
  )
}
