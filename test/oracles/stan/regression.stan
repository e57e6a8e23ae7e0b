// Linear (family 1), logistic (2) and Poisson (3) regression, and linear regression with an
// intercept for each of G groups (4). What a family does not need has length 0.
data {
  int<lower=1, upper=4> family;
  int N;
  int K;
  int G;
  matrix[N, K] X;
  vector[family == 1 || family == 4 ? N : 0] y;
  int counts[family == 2 || family == 3 ? N : 0];
  int group[family == 4 ? N : 0];
  real interceptScale;
  real slopeScale;
  real rate;
}
parameters {
  real a;
  vector[K] b;
  real<lower=0> s[family == 1 || family == 4];
  real<lower=0> tau[family == 4];
  vector[G] u;
}
model {
  a ~ normal(0, interceptScale);
  b ~ normal(0, slopeScale);
  if (family == 1) {
    s[1] ~ exponential(rate);
    y ~ normal_id_glm(X, a, b, s[1]);
  } else if (family == 2) {
    counts ~ bernoulli_logit_glm(X, a, b);
  } else if (family == 3) {
    counts ~ poisson_log_glm(X, a, b);
  } else {
    s[1] ~ exponential(rate);
    tau[1] ~ exponential(rate);
    u ~ normal(a, tau[1]);
    y ~ normal_id_glm(X, u[group], b, s[1]);
  }
}
