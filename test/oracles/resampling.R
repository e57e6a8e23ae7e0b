# Writes test/data/resampling.json: Rscript test/oracles/resampling.R > test/data/resampling.json
set.seed(1)
text <- function(x) paste0("[", paste0('"', sub("Inf", "Infinity", sprintf("%.17g", x)), '"', collapse = ","), "]")
object <- function(...) paste0("{", paste0('"', names(c(...)), '":', c(...), collapse = ",\n"), "}")
listed <- function(items) paste0("[", paste(items, collapse = ",\n"), "]")

p <- c(0, 1, 0.5, 0.1, 0.975, 1 / 3, 0.7, 1e-17, 1 - 1e-16, runif(6))
samples <- list(
  5, c(2, 1), rnorm(11), rexp(101) * 1e-3 + 1e6, rpois(60, 2) / 10, c(-Inf, 1, 2, Inf, Inf), c(Inf, -Inf),
  c(-1.7e308, 1.7e308, 1e308), c(5e-324, 0, 1.5e-323)
)
quantiles <- sapply(samples, function(x) object(values = text(x), expected = text(quantile(x, p))))

x <- round(rexp(23), 3)
y <- round(x + rnorm(23), 3)
w <- rpois(23, 3) + 1
formulas <- c(
  "median(x)", "cor(x, y)", "mean(x) - mean(y)", "sd(x) / mean(x)", "sum(w * x) / sum(w)", "cov(x, y) / var(x)",
  "median(abs(y - median(y)))", "m = mean(x); mean((x - m)^3) / sd(x)^3", "max(cumsum(y - mean(y)))", "prod(w) * min(y)",
  "cor(x[1:22], x[2:23]) + y[3]", "s = 0; for (i in 1:length(x)) s = s / 2 + x[i]; s", "mean(pt(y, 3))"
)
statistics <- sapply(formulas, function(f) text(eval(parse(text = f))))

# The exact permutation law of a difference of medians, in whole tenths so that ties are exact.
pool <- c(12, 31, 7, 22, 40, 19, 45, 31, 52, 38, 27)
gaps <- combn(11, 5, function(k) median(pool[k]) - median(pool[-k]))
cat(object(
  p = text(p), quantiles = listed(quantiles), x = text(x), y = text(y), w = text(w), statistics = object(statistics),
  pool = text(pool / 10), less = text(mean(gaps <= gaps[1]))
), "\n")
