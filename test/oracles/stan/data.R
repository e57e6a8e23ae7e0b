# Writes test/data/posteriors.json: each case's model and data, and its exact means and sds where quadrature gives them.
# Run from the repository's root: Rscript test/oracles/stan/data.R
source("test/oracles/stan/cases.R")

# Given its scales, the model is y ~ normal(Z beta, noise) with beta ~ normal(0, prior), so beta is normal. The scales
# are summed over a grid that is even in their logarithms, where the trapezoid rule converges geometrically.
exactMoments <- function(y, scales, given, names) {
  rows <- apply(as.matrix(expand.grid(scales)), 1, function(at) with(given(as.list(at)), {
    noise <- rep_len(noise, length(y))
    factors <- qr(rbind(Z / noise, diag(1 / prior)), tol = 1e-13)
    target <- c(y / noise, 0 * prior)
    root <- qr.R(factors)
    logWeight <- logPrior + sum(log(at)) - sum(log(c(noise, prior, abs(diag(root))))) - sum(qr.resid(factors, target)^2) / 2
    mean <- c(report %*% qr.coef(factors, target), at)
    c(logWeight, mean, mean^2 + c(diag(report %*% chol2inv(root) %*% t(report)), 0 * at))
  }))
  weights <- exp(rows[1, ] - max(rows[1, ]))
  moments <- matrix(rows[-1, ] %*% weights / sum(weights), ncol = 2)
  pairs <- Map(function(mean, square) list(mean = mean, sd = sqrt(square - mean^2)), moments[, 1], moments[, 2])
  setNames(pairs, c(names, names(scales)))
}

logGrid <- function(from, to, length) exp(seq(log(from), log(to), length.out = length))
indexed <- function(name, length) sprintf("%s[%d]", name, seq_len(length))

for (name in c("linear", "autoregression")) CASES[[name]]$exact <- with(CASES[[name]]$stan, exactMoments(
  y, list(s = logGrid(0.1, 100, 500)),
  function(at) list(
    Z = cbind(1, X), noise = at$s, prior = c(interceptScale, rep(slopeScale, K)),
    logPrior = -rate * at$s, report = diag(K + 1)
  ),
  c("a", indexed("b", K))
))

CASES$randomEffects$exact <- with(CASES$randomEffects$stan, {
  report <- diag(G + 2)
  report[-(1:2), 1] <- 1
  Z <- cbind(1, X, diag(G)[group, ])
  exactMoments(
    y, list(s = logGrid(23, 35, 20), tau = logGrid(13, 60, 25)),
    function(at) list(
      Z = Z, noise = at$s, prior = c(interceptScale, slopeScale, rep(at$tau, G)),
      logPrior = -rate * (at$s + at$tau), report = report
    ),
    c("a", "b[1]", indexed("u", G))
  )
})

CASES$schools$exact <- with(CASES$schools$stan, exactMoments(
  y, list(tau = logGrid(1e-8, 1e4, 500)),
  function(at) list(
    Z = cbind(1, at$tau * diag(J)), noise = sigma, prior = c(5, rep(1, J)),
    logPrior = dcauchy(at$tau, 0, 5, log = TRUE), report = diag(J + 1)
  ),
  c("mu", indexed("z", J))
))

# Three coefficients, on a grid of 6 standard errors each way from the maximum of the likelihood.
CASES$poisson$exact <- with(CASES$poisson$stan, {
  fit <- glm(counts ~ X, family = poisson)
  points <- coef(fit) + t(chol(vcov(fit))) %*% t(as.matrix(expand.grid(rep(list(-6:6), 3))))
  eta <- cbind(1, X) %*% points
  logWeight <- colSums(counts * eta - exp(eta)) - colSums((points / c(interceptScale, slopeScale, slopeScale))^2) / 2
  moments <- cov.wt(t(points), exp(logWeight - max(logWeight)), method = "ML")
  pairs <- Map(function(mean, sd) list(mean = mean, sd = sd), moments$center, sqrt(diag(moments$cov)))
  setNames(pairs, c("a", indexed("b", K)))
})

lines <- vapply(CASES, function(case) toJson(case[setdiff(names(case), c("program", "stan", "init"))]), "")
writeLines(c("{", paste(sprintf('"%s":%s', names(CASES), lines), collapse = ",\n"), "}"), "test/data/posteriors.json")
