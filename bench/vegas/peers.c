// Times one run of GSL's or Cuba's VEGAS: `peers gsl|cuba SHAPE DIMENSIONS EVALUATIONS SEED`.
// Prints the estimate, the evaluations made and the processor's seconds. integrands.js has the same shapes.
#include <cuba.h>
#include <gsl/gsl_monte_vegas.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOST_DIMENSIONS 32

typedef double (*Shape)(const double *x, int d);

static Shape shape;
static long evaluations;

static double peak_at(const double *x, int d, double centre) {
  double sum = 0;
  for (int i = 0; i < d; i++) sum += (x[i] - centre) * (x[i] - centre);
  return exp(-100 * sum);
}

static double gaussian(const double *x, int d) { return peak_at(x, d, 0.5); }

static double two(const double *x, int d) { return peak_at(x, d, 1.0 / 3) + peak_at(x, d, 2.0 / 3); }

static double product(const double *x, int d) {
  double all = 1;
  for (int i = 0; i < d; i++) {
    double distance = x[i] - (0.3 + 0.08 * i);
    all *= 0.01 + distance * distance;
  }
  return 1 / all;
}

static double corner(const double *x, int d) {
  double sum = 1, power = 1;
  for (int i = 0; i < d; i++) sum += 2 * x[i];
  for (int i = 0; i <= d; i++) power *= sum;
  return 1 / power;
}

static double for_gsl(double *x, size_t d, void *unused) {
  evaluations++;
  return shape(x, d);
}

static int for_cuba(const int *d, const double x[], const int *components, double f[], void *unused) {
  evaluations++;
  f[0] = shape(x, *d);
  return 0;
}

// The default parameters, with a warm-up on a tenth of the budget as GSL's manual advises. A call makes 5 iterations.
static double run_gsl(int d, int n, int seed) {
  double low[MOST_DIMENSIONS], high[MOST_DIMENSIONS], value, error;
  for (int i = 0; i < d; i++) low[i] = 0, high[i] = 1;
  gsl_monte_function f = {for_gsl, d, NULL};
  gsl_rng *rng = gsl_rng_alloc(gsl_rng_default);
  gsl_rng_set(rng, seed);
  gsl_monte_vegas_state *state = gsl_monte_vegas_alloc(d);
  gsl_monte_vegas_integrate(&f, low, high, d, n / 50, rng, state, &value, &error);
  gsl_monte_vegas_integrate(&f, low, high, d, (n - evaluations) / 5, rng, state, &value, &error);
  return value;
}

// The default sizes of iterations, with no tolerance. Seed 0 is one fixed Sobol sequence, and others the Mersenne Twister.
static double run_cuba(int d, int n, int seed) {
  int made, failed;
  double value, error, probability;
  Vegas(d, 1, for_cuba, NULL, 1, 0, 0, 0, seed, 0, n, 1000, 500, 1000, 0, NULL, NULL, &made, &failed, &value, &error,
        &probability);
  return value;
}

int main(int count, char **args) {
  const char *names[] = {"gaussian", "two", "product", "corner"};
  const Shape shapes[] = {gaussian, two, product, corner};
  for (int i = 0; i < 4 && count == 6; i++)
    if (strcmp(args[2], names[i]) == 0) shape = shapes[i];
  if (!shape || atoi(args[3]) < 1 || atoi(args[3]) > MOST_DIMENSIONS) {
    fputs("Usage: peers gsl|cuba SHAPE DIMENSIONS EVALUATIONS SEED\n", stderr);
    return 2;
  }
  clock_t start = clock();
  double value = (strcmp(args[1], "gsl") == 0 ? run_gsl : run_cuba)(atoi(args[3]), atoi(args[4]), atoi(args[5]));
  printf("%.17g %ld %g\n", value, evaluations, (double)(clock() - start) / CLOCKS_PER_SEC);
  return 0;
}
