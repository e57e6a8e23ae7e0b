export const SAVINGS = `# Thirty years of saving 10 a year,
# with a crash about one year in twenty.
balance = 100
for (year in 1:30) {
  crash ~ bernoulli(0.05)
  growth ~ normal(0.06 - 0.3 * crash, 0.08)
  balance = balance * exp(growth) + 10
  wealth[year] = balance
}
`;

export const EXAMPLES = {
  Savings: {},
  Claims: {
    text: `# A year's claims, each less its deductible.
count ~ poisson(20)
total = 0
for (i in 1:count) {
  size ~ logNormal(8, 1)
  total += max(size - 1000, 0)
}
`,
  },
  Budget: {
    text: `# A three-point estimate for each row of the table,
# and one chance in ten of rework.
spent ~ triangular(low, likely, high)
setback ~ bernoulli(0.1)
rework ~ logNormal(3.4, 0.3)
cost = sum(spent) + setback * rework
`,
    table: `task,low,likely,high
Survey,8,10,16
Foundations,15,20,35
Frame,20,30,55
Roof,10,12,20
Wiring,6,9,15
Finish,12,15,27`,
  },
  Epidemic: {
    text: `# Reed and Frost's epidemic among 500 people.
# It may die out at once, or reach most of them.
healthy = 498
ill = 2
for (week in 1:25) {
  ill ~ binomial(healthy, 1 - exp(-0.0034 * ill))
  healthy -= ill
  weekly[week] = ill
}
cases = 500 - healthy
`,
    n: '200,000',
  },
  'Fit a line': {
    task: 'fit',
    text: `# How far does a car take to stop? Feet against mph,
# from Ezekiel (1930): every third row of R's cars.
a ~ normal(0, 50)
b ~ normal(0, 10)
s ~ exponential(0.05)
dist ~ normal(a + b * speed, s)

# No data depend on this draw, so it is a prediction.
at30 ~ normal(a + b * 30, s)
`,
    table: `speed,dist
4,2
7,22
10,18
11,17
12,20
13,26
13,46
14,60
15,26
16,40
17,50
18,76
19,46
20,48
20,64
24,70
24,120`,
  },
  'Fit groups': {
    task: 'fit',
    text: `# Coaching in eight schools (Rubin, 1981).
mu ~ normal(0, 5)
tau ~ truncated(cauchy(0, 5), min = 0)
z[1:8] ~ normal()
effect = mu + tau * z
y ~ normal(effect, sigma)
`,
    table: `school,y,sigma
A,28,15
B,8,10
C,-3,16
D,7,11
E,-1,9
F,1,11
G,18,10
H,12,18`,
    outputs: 'mu, tau, effect',
    targetAcceptance: '0.95',
  },
};
