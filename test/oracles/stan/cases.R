# The fits that are checked against Stan, and raced with it. Predictors are as they come: neither centred nor scaled.
# Each has its data's source, the model's text with its params and observations, and the same for a Stan program.

regression <- function(family, X, y, interceptScale, slopeScale, rate = 1, group = integer()) {
  isCount <- family %in% 2:3
  list(
    family = family, N = nrow(X), K = ncol(X), G = max(0, group), X = X, group = group,
    y = if (isCount) numeric() else y, counts = if (isCount) y else integer(),
    interceptScale = interceptScale, slopeScale = slopeScale, rate = rate
  )
}

CASES <- list()

CASES$linear <- local({
  X <- as.matrix(swiss[-1])
  y <- swiss$Fertility
  list(
    source = "R's swiss: fertility in 47 provinces in 1888 (Mosteller and Tukey, 1977)",
    text = "a ~ normal(0, 100); b[1:5] ~ normal(0, 10); s ~ exponential(0.1); y ~ normal(a + X %*% b, s)",
    params = list(X = X), y = y, program = "regression", stan = regression(1, X, y, 100, 10, 0.1)
  )
})

CASES$logistic <- local({
  X <- as.matrix(infert[c("age", "parity", "induced", "spontaneous")])
  y <- infert$case
  list(
    source = "R's infert: infertility in 248 women (Trichopoulos and others, 1976)",
    text = "a ~ normal(0, 10); b[1:4] ~ normal(0, 5); y ~ bernoulli(plogis(a + X %*% b))",
    params = list(X = X), y = y, program = "regression", stan = regression(2, X, y, 10, 5)
  )
})

CASES$poisson <- local({
  # With the depth in km as a predictor too, Stan takes too long for a benchmark.
  X <- as.matrix(quakes[c("mag", "lat")])
  y <- quakes$stations
  list(
    source = "R's quakes: stations that reported 1,000 earthquakes off Fiji (Harvard PRIM-H project, J. Woodhouse)",
    text = "a ~ normal(0, 10); b[1:2] ~ normal(0, 5); y ~ poisson(exp(a + X %*% b))",
    params = list(X = X), y = y, program = "regression", stan = regression(3, X, y, 10, 5),
    init = 0
  )
})

CASES$autoregression <- local({
  y <- as.numeric(LakeHuron)
  lags <- embed(y, 3)
  list(
    source = "R's LakeHuron: its level in feet, 1875 to 1972 (Brockwell and Davis, 1991)",
    text = paste(
      "a ~ normal(0, 1000); b[1:2] ~ normal(0, 2); s ~ exponential(1);",
      "for (t in 3:length(y)) y[t] ~ normal(a + b[1] * y[t - 1] + b[2] * y[t - 2], s)"
    ),
    params = list(y = y), y = y, program = "regression", stan = regression(1, lags[, -1], lags[, 1], 1000, 2)
  )
})

CASES$randomEffects <- local({
  chick <- as.integer(as.character(ChickWeight$Chick))
  time <- ChickWeight$Time
  y <- ChickWeight$weight
  list(
    source = "R's ChickWeight: 578 weights of 50 chicks (Crowder and Hand, 1990)",
    text = paste(
      "a ~ normal(0, 100); b[1] ~ normal(0, 20); s ~ exponential(0.02); tau ~ exponential(0.02);",
      "u[1:50] ~ normal(a, tau); y ~ normal(u[chick] + b[1] * time, s)"
    ),
    params = list(chick = chick, time = time), y = y,
    program = "regression", stan = regression(4, cbind(time), y, 100, 20, 0.02, chick)
  )
})

CASES$mixture <- local({
  y <- faithful$waiting
  list(
    source = "R's faithful: 272 waits between eruptions of Old Faithful (Azzalini and Bowman, 1990)",
    text = paste(
      "w ~ beta(2, 2); m1 ~ normal(60, 20); gap ~ logNormal(3, 1); s[1:2] ~ logNormal(2, 1);",
      "y ~ mixture([normal(m1, s[1]), normal(m1 + gap, s[2])], [w, 1 - w])"
    ),
    params = list(), y = y, program = "mixture", stan = list(N = length(y), y = y)
  )
})

CASES$schools <- local({
  y <- c(28, 8, -3, 7, -1, 1, 18, 12)
  sigma <- c(15, 10, 16, 11, 9, 11, 10, 18)
  list(
    source = "The effect of coaching in eight schools (Rubin, 1981)",
    text = "mu ~ normal(0, 5); tau ~ truncated(cauchy(0, 5), min = 0); z[1:8] ~ normal(); y ~ normal(mu + tau * z, sigma)",
    params = list(sigma = sigma), y = y, program = "schools", stan = list(J = 8, y = y, sigma = sigma)
  )
})

# Named lists are objects, and matrices are arrays of rows.
toJson <- function(x, digits = 15) {
  join <- function(parts) paste(parts, collapse = ",")
  if (is.list(x)) return(paste0("{", join(sprintf('"%s":%s', names(x), vapply(x, toJson, "", digits))), "}"))
  if (is.character(x)) return(paste0('"', x, '"'))
  if (is.matrix(x)) return(paste0("[", join(apply(x, 1, toJson, digits)), "]"))
  numbers <- sprintf("%.*g", digits, as.numeric(x))
  if (length(x) == 1) numbers else paste0("[", join(numbers), "]")
}
