# Writes test/data/model-functions.json: R's values of expressions that are also in the language of models.
# Run from the project's root: Rscript test/oracles/model-functions.R
x <- c(2.5, -1.25, 7, 0.5, 3, 3, -4.75, 11, 0.125, 6)
y <- c(1, 4, -2, 8, 5, 7, 0.5, -3, 9, 2)
X <- matrix(c(1, 2, 3, 4, 5, 7), 2, byrow = TRUE)
v <- c(-1, 0, 0.3, 1, 2, 2.5, 7, 40)
k <- c(-1, 0, 1, 2, 5, 9, 40)
p <- c(0, 1e-12, 0.03, 0.47, 0.9, 0.999999, 1)

texts <- c(
  paste0(strsplit("length sum prod mean var sd min max median cumsum cumprod cummin cummax", " ")[[1]], "(x)"),
  "median(x[1:9])", "var(x + 1e8)", "cor(x, y)", "cov(x, y)", "cor(x, -2 * x)", "pmin(x, y, 2)", "pmax(x, 0)",
  "any(x > 10)", "any(x > 11)", "all(x > -5)", "all(x > 0)", "c(x, 1, y[2:3])", "rep(x[1:3], 2)", "numeric(3) + x[1]",
  "ifelse(x > y, x, y^2)", "x %% 3", "x[c(3, 1, 3)]", "nrow(X)", "ncol(X)", "length(X)", "sum(X)", "X[2, ]", "X[, 3]",
  "X[1:2, 2:3]", "X %*% x[1:3]", "y[1:2] %*% X", "X[, 1:2] %*% X", "x %*% y", "log(abs(x), 3)"
)
laws <- c(
  norm = "1, 2", lnorm = "0.5, 0.7", unif = "0, 3", exp = "1.5", gamma = "2.5, 3", gamma = "0.4, scale = 2",
  beta = "2, 0.7", chisq = "3", chisq = "3, ncp = 2", t = "4.5", f = "3, 8", cauchy = "1, 2", logis = "-1, 0.5",
  weibull = "1.7, 2", binom = "9, 0.3", pois = "3.2", geom = "0.2", nbinom = "2.5, 0.4", nbinom = "3, mu = 4",
  hyper = "10, 7, 8"
)
for (i in seq_along(laws)) {
  at <- if (names(laws)[i] %in% c("binom", "pois", "geom", "nbinom", "hyper")) "k" else "v"
  # Near 0, qf loses half its digits in 1 / qbeta(...) - 1.
  levels <- if (names(laws)[i] == "f") "p[3:7]" else "p"
  call <- function(letter, first, more = "") sprintf("%s%s(%s, %s%s)", letter, names(laws)[i], first, laws[i], more)
  texts <- c(
    texts, call("d", at), call("d", at, ", log = TRUE"), call("p", "v"), call("p", "v", ", lower.tail = FALSE"),
    call("p", "v[1:7]", ", log.p = TRUE"), call("q", levels), call("q", "p[3:5]", ", lower.tail = FALSE")
  )
}

listed <- function(values) paste0("[", paste0('"', sub("Inf", "Infinity", sprintf("%.17g", values)), '"', collapse = ", "), "]")
rows <- sapply(texts, function(text) sprintf('    "%s": %s', text, listed(as.numeric(t(eval(parse(text = text)))))))
params <- sapply(c("x", "y", "v", "k", "p"), function(name) sprintf('    "%s": %s', name, listed(get(name))))
writeLines(
  c("{", '  "params": {', paste(params, collapse = ",\n"), "  },", '  "values": {', paste(rows, collapse = ",\n"), "  }", "}"),
  "test/data/model-functions.json"
)
