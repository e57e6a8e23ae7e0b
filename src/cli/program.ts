// The commands, their flags and their help.
import { Command, Option } from 'commander';
import { ALGORITHMS } from '../rng/algorithms.js';
import { benchCommand } from './bench.js';
import { bytesCommand } from './bytes.js';
import { POSITIONAL } from './distribution-text.js';
import { expectCommand, integrateCommand } from './estimate.js';
import { fitCommand } from './fit.js';
import { printable } from './output.js';
import { runCommand } from './run.js';
import { FORMATS, sampleCommand } from './sample.js';
import { workerCommand } from './worker.js';

const repeated = (text: string, earlier: string[] = []): string[] => [...earlier, text];

const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  variates ${line}`).join('\n')}`;

const DISTRIBUTIONS = `\nDistributions, with R's parameters by name or in this order:\n${Object.entries(
  POSITIONAL,
)
  .map(([family, names]) => `  ${family}(${names.join(', ')})`)
  .join('\n')}\nA list for a number, as in poisson([1, 2, 3]), gives that many independent values.`;

const MODEL = `
A model file, such as claims.model:
  count ~ poisson(rate)
  total = 0
  for (i in 1:count) { size ~ logNormal(8, 1.5); total += size }`;

const FIT = `
A model file, such as line.model, for a table with the columns x and y:
  a ~ normal(0, 10); b ~ normal(0, 10); s ~ exponential(1)
  y ~ normal(a + b * x, s)`;

function seeded(command: Command): Command {
  return command
    .option('--seed <seed>', 'a whole number or text; without it, one is chosen and printed')
    .addOption(new Option('--algorithm <name>', 'the generator').choices(ALGORITHMS))
    .option('--json', 'print the result as JSON');
}

const threaded = (command: Command): Command =>
  command.option('--threads <n>', 'how many threads (default: all cores)');

function distributed(command: Command): Command {
  return threaded(command)
    .addOption(new Option('--cluster <url>', 'run on the workers of this Redis instead').conflicts('threads'))
    .option('--queue <name>', "the cluster's queue")
    .option('--checkpoint <file>', 'save progress here, and go on from it if it exists');
}

function ofModel(command: Command): Command {
  return command
    .argument('<model-file>', "the model's text, or - for standard input")
    .option('--data <file>', 'CSV or JSON; each column is an array under its name; repeatable', repeated)
    .option('--column <name=header>', 'a name for a column, as in "y=Sales (EUR)"; repeatable', repeated)
    .addOption(
      new Option('--decimal <mark>', 'how to read 1,200 and 1.200 where a column leaves doubt').choices([
        'point',
        'comma',
      ]),
    )
    .option('--param <name=value>', 'a number, a [list] or a distribution; repeatable', repeated)
    .option('--outputs <names>', 'only these, as in "total,wealth[30]"', repeated)
    .option('--quantiles <list>', 'such as 0.5,0.995 or 99.5% (default: 0.05,0.5,0.95)', repeated)
    .option('--max-iterations <n>', 'the most turns of one loop (default: 1e6)')
    .option('--save-draws <file>', 'write the draws as CSV; - prints them in place of the table');
}

function estimator(command: Command): Command {
  return seeded(
    distributed(
      command
        .option(
          '-n, --count <n>',
          'evaluations, such as 1e9 or 1_000_000 (default: 1e6, or 1e9 with a tolerance)',
        )
        .option('--param <name=value>', 'a named constant; repeatable', repeated)
        .addOption(
          new Option('--method <name>', 'how to place the points').choices([
            'plain',
            'stratified',
            'latin',
            'sobol',
            'vegas',
          ]),
        )
        .option('--antithetic', 'pair each point with its mirror image')
        .option('--control <formula=mean>', 'a control variate with its known mean; repeatable', repeated)
        .option(
          '--proposal <name=distribution>',
          'draw a variable from this, with importance weights; repeatable',
          repeated,
        )
        .option('--tolerance <x>', 'stop when the interval reaches no further than this from the value')
        .option('--relative-tolerance <x>', 'the same, as a share of the value')
        .option('--level <p>', "the interval's confidence level (default: 0.95)")
        .option('--trace', 'print the running estimate too'),
    ),
  );
}

export function createProgram(version: string): Command {
  const program = new Command('variates')
    .description(
      'Random variates and Monte Carlo estimates. Results go to standard output, all else to standard error.',
    )
    .version(version)
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(printable(text).replace(/^error:/, 'variates:')) })
    .addHelpText(
      'after',
      examples(
        'integrate "exp(x^2)" --over x=0:1 -n 1e9',
        'sample "gamma(shape=2)" -n 1e6 --summary',
        'run claims.model --quantiles 0.5,0.995',
        'fit line.model --data sales.csv --observed y',
        'help sample',
      ),
    );

  seeded(
    distributed(
      ofModel(program.command('run').description('run a model many times, and summarise its outputs'))
        .option('-n, --count <n>', 'how many runs (default: 1e6)')
        .option('--level <p>', "the intervals' confidence level (default: 0.95)"),
    ),
  )
    .addHelpText('after', MODEL)
    .addHelpText(
      'after',
      examples(
        'run claims.model --param rate=20 --quantiles 0.5,0.995',
        'run budget.model --data costs.csv -n 1e4 --save-draws runs.csv',
        'run claims.model --param rate=20 -n 1e10 --checkpoint run.json',
      ),
    )
    .action(runCommand);

  seeded(
    threaded(
      ofModel(
        program
          .command('fit')
          .description('fit a model to data, by Markov chain Monte Carlo')
          .requiredOption(
            '--observed <name>',
            'a draw that is data: a column, or name=value; repeatable',
            repeated,
          ),
      )
        .option('--chains <n>', 'how many chains (default: 4)')
        .option('--warmup <n>', 'iterations that tune each chain (default: 1000)')
        .option('-n, --draws <n>', 'iterations kept from each chain (default: 1000)')
        .option('--target-acceptance <p>', 'a higher one takes smaller steps (default: 0.8)')
        .option('--max-tree-depth <n>', 'a trajectory has under 2^n steps (default: 10)'),
    ),
  )
    .addHelpText('after', FIT)
    .addHelpText(
      'after',
      examples(
        'fit line.model --data sales.csv --observed y',
        'fit line.model --data sales.csv --observed y --column "y=Sales (EUR)" --save-draws draws.csv',
        'fit coin.model --observed heads=14',
      ),
    )
    .action(fitCommand);

  estimator(
    program
      .command('integrate')
      .description('estimate an integral over a box')
      .argument('<formula...>', 'the integrand, or several to share the draws')
      .requiredOption(
        '--over <name=from:to>',
        "a variable's bounds, which may be infinite; repeatable",
        repeated,
      ),
  )
    .addHelpText(
      'after',
      examples(
        'integrate "exp(x^2)" --over x=0:1 -n 1e9',
        'integrate "x^2 * exp(-x^2)" --over x=-Inf:Inf --proposal "x=normal()"',
        'integrate "exp((x+y)^2)" --over x=0:1 --over y=0:1 --method sobol --tolerance 1e-7',
        'integrate "-log(x)" --over x=0:1 -n 1e11 --checkpoint run.json',
      ),
    )
    .action(integrateCommand);

  estimator(
    program
      .command('expect')
      .description('estimate the mean of a formula of random variables')
      .argument('<formula...>', 'the formula, or several to share the draws')
      .requiredOption('--var <name=distribution>', 'a random variable; repeatable', repeated)
      .option('--density <formula>', 'take the mean under this density, with the variables as proposals')
      .option('--log-density <formula>', 'the same, as a logarithm')
      .option('--self-normalize', 'with --proposal, divide by the sum of the weights'),
  )
    .addHelpText('after', DISTRIBUTIONS)
    .addHelpText(
      'after',
      examples(
        'expect "x < 3" --var "x=exponential(rate=1/3)"',
        'expect "z > 6" --var "z=normal()" --proposal "z=normal(mean=6)"',
        'expect "x * y" --var "x,y=multivariateNormal([0,0], [[4,-3],[-3,9]])" --json',
      ),
    )
    .action(expectCommand);

  seeded(
    program
      .command('sample')
      .description('draw from a distribution or a density')
      .argument('[distribution]', 'such as "gamma(shape=2)"')
      .option('-n, --count <n>', 'how many draws', '10')
      .option('--density <formula>', 'a density in x, which need not be normalised')
      .option('--log-density <formula>', 'the same, as a logarithm')
      .option('--support <from:to>', "the density's range (default: -Inf:Inf)")
      .option('--center <x>', "a point in the density's mass, if that is hard to find; repeatable", repeated)
      .option('--param <name=value>', 'a named constant; repeatable', repeated)
      .addOption(
        new Option('--format <name>', 'raw and npy are little-endian doubles')
          .choices(FORMATS)
          .default('lines'),
      )
      .addOption(
        new Option('--summary', 'the same as --format summary: statistics and a histogram').conflicts(
          'format',
        ),
      ),
  )
    .addHelpText('after', DISTRIBUTIONS)
    .addHelpText(
      'after',
      examples(
        'sample "gamma(shape=2)" -n 1e6 --summary',
        'sample "dirichlet([1,2,3])" -n 5 --format csv --seed 1',
        'sample --density "x * (1-x)^2" --support 0:1 -n 1e8 --format npy > values.npy',
      ),
    )
    .action(sampleCommand);

  seeded(
    program
      .command('bytes')
      .description("write a generator's raw words, low byte first, for a test battery")
      .option('-n, --count <n>', 'how many bytes (default: until the reader stops)')
      .option('--stream <i>', 'use this child of the seed'),
  )
    .addHelpText(
      'after',
      examples('bytes --seed 1 | dieharder -g 200 -a', 'bytes --algorithm pcg64 -n 2^30 > random.bin'),
    )
    .action(bytesCommand);

  seeded(
    program
      .command('bench')
      .description('measure the speed of generators and samplers on this machine')
      .argument('[distribution...]', 'only these')
      .option('--time <ms>', 'milliseconds for each', '150'),
  )
    .addHelpText('after', examples('bench', 'bench "gamma(0.5)" "poisson(1e6)" --algorithm pcg64 --json'))
    .action(benchCommand);

  program
    .command('worker')
    .description("work on a cluster's tasks until stopped; needs the package bullmq")
    .addOption(
      new Option('--redis <url>', 'such as redis://localhost:6379')
        .env('VARIATES_REDIS')
        .makeOptionMandatory(),
    )
    .option('--queue <name>', "the cluster's queue")
    .option('--threads <n>', 'how many threads (default: all cores)')
    .option('--json', 'print a line of JSON once connected')
    .addHelpText(
      'after',
      examples(
        'worker --redis redis://localhost:6379',
        'integrate "exp(x^2)" --over x=0:1 -n 1e12 --cluster redis://localhost:6379',
      ),
    )
    .action(workerCommand);

  return program;
}
