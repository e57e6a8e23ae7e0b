data {
  int N;
  vector[N] y;
}
parameters {
  real<lower=0, upper=1> w;
  real m1;
  real<lower=0> gap;
  vector<lower=0>[2] s;
}
model {
  real m2 = m1 + gap;
  real logW = log(w);
  real logRest = log1m(w);
  w ~ beta(2, 2);
  m1 ~ normal(60, 20);
  gap ~ lognormal(3, 1);
  s ~ lognormal(2, 1);
  for (i in 1:N)
    target += log_sum_exp(logW + normal_lpdf(y[i] | m1, s[1]), logRest + normal_lpdf(y[i] | m2, s[2]));
}
