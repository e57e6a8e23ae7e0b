import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { csvLine, dataFor, decodeText, describeColumns, nameFor, readTable } from '../src/tables/index.js';

const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (item instanceof Float64Array ? [...item] : item)));
const read = (input, text = 'z = x + y', options = {}) =>
  plain(dataFor(text, [readTable(input, 'file')], options));
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('a table, however it was saved', () => {
  const CLEAN = 'x,y\n1.5,1200\n-2,0.25\n';
  it.each(
    Object.entries({
      'a byte-order mark': Buffer.from(`\ufeff${CLEAN}`),
      'UTF-16': utf16(`\ufeff${CLEAN}`),
      'UTF-16 with no mark': utf16(CLEAN),
      'UTF-16, high byte first': utf16(`\ufeff${CLEAN}`).swap16(),
      'Windows-1252': Buffer.from('x,y,caf\xe9\n\x801.5,1200,\x93\n-\x802,0.25,\n', 'latin1'),
      'mixed line ends': 'x,y\r\n1.5,1200\r-2,0.25\n\x1a',
      'decimal commas': 'x;y\n1,5;1.200\n-2;0,25',
      'quoted decimal commas': 'x,y\n"1,5",1200\n-2,"0,25"',
      tabs: 'x\ty\n1.5\t1,200\n-2\t0.25',
      'a named delimiter': 'sep=|\nx|y\n1.5|1 200\n-2|.25',
      'spaces around cells': 'x, "y" \n 1.5 , "1,200"\n-2,\u00a00.25',
      'empty rows and columns': '\n,,,\n,x,y,\n,1.5,1200,\n,,,\n,-2,0.25,\n\n',
      'a title': 'Sales, by year\nx;y\n1,5;1200\n-2;0,25',
      'a title as wide as the table': 'Sales, by year\n\nx,y\n1.5,1200\n-2,0.25',
      'padded titles': 'Sales,,\nExported:,2024,\nx,y,note\n1.5,1200,\n-2,0.25,',
      "R's write.csv": '"","x","y"\n"1",1.5,1200\n"2",-2,0.25',
      "R's write.table": '"x" "y"\n"7" 1.5 1200\n"9" -2 0.25',
      'row names with no header': 'x\ty\nfirst\t1.5\t1200\nsecond\t-2\t0.25',
      'text that the model does not use': 'note,x,y\n"two\nlines, ""quoted""",1.5,1200\na;b;c,-2,0.25',
      'percentages and accounts': 'x,y\n$1.50,"120,000%"\n($2),25 %',
      'other signs and digits': 'x,y\n+１．５,1.2E+03\n−2,2.5e-1',
      'a Markdown fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      JSON: '{"x": [1.5, -2], "y": [1200, "0.25"], "about": {"a": null}}',
      'JSON with comments': '// Sales\n{"x": [1.5, -2,], /* € */ "y": [1200, 0.25], "url": "http://a,]",}',
      records: '[{"x": 1.5, "y": 1200, "z": NaN}, {"y": 0.25, "x": -2}]',
      'a record on each line': '{"x": 1.5, "y": 1200}\r\n{"x": -2, "y": 0.25}\r\n',
      "pandas' columns": '{"x": {"0": 1.5, "1": -2}, "y": {"0": 1200, "1": 0.25}}',
    }),
  )('%s', (_, input) => {
    expect(read(input)).toEqual({
      params: { x: [1.5, -2], y: [1200, 0.25] },
      observed: {},
      groups: {},
      warnings: [],
    });
  });

  it.each([
    ['x\n1,5\n2,25', [1.5, 2.25]],
    ['Sales by year\nx\n1\n2', [1, 2]],
    ['x,n\n1,5\n2,25', [1, 2]],
    ['x;n\n1,200;1\n3,5;1', [1.2, 3.5]],
    ['x;n\n1,200;1\n3,500,000;1', [1200, 3.5e6]],
    ['x;n\n1,200;1\n0,125;1', [1.2, 0.125]],
    ['x,n\n"1,200",1\n850,1', [1200, 850]],
    ['x\tn\n1.200\t1\n2.375\t1', [1.2, 2.375]],
    ['x\tn\n316\t741', [316]],
    ['x\nTRUE\nfalse', [1, 0]],
    ['x\n7%\n0.5', [0.07, 0.5]],
    ['{"x": 3}', 3],
    [
      '{"x": [[1, 2], [3, 4]]}',
      [
        [1, 2],
        [3, 4],
      ],
    ],
  ])('%j', (input, x) => expect(read(input).params).toEqual({ x }));

  it('takes the decimal mark that it is told', () => {
    const values = ['.', ','].map((decimal) => read('x;n\n1,200;1', 'z = x', { decimal }).params.x);
    expect(values).toEqual([[1200], [1.2]]);
  });

  it('keeps UTF-8 that has a stray byte', () => {
    expect(decodeText(Buffer.concat([Buffer.from('größe'), Buffer.of(0xff)]), 'file')).toBe('größe\ufffd');
  });

  it('warns of a comma that nothing shows to mark thousands', () => {
    expect(read('x,n\n"1,200",1').warnings).toEqual([expect.stringContaining('"1,200" is read as 1200')]);
    expect(read('x,n\n"1,200",1.5').warnings).toEqual([]);
  });

  it('warns of an empty row that may be a hole', () => {
    expect(read('x\n1\n\n2').warnings).toEqual([expect.stringContaining('from row 3')]);
  });
});

it.each([
  ['Title\n\nx,y\n1,2\n\n3,', /^file, row 6, column "y": the value is missing/],
  ['x,y\n1,NA\n3,4', /row 2, column "y": "NA" marks a missing value/],
  ['x,y\nten,few\n3,4', /row 2, column "x": "ten" is not a number/],
  ['x\nabout 3\n4', /row 2, column "x"/],
  ['x,y\n1,0x10', /"0x10" is not a number/],
  ['x,y\n1,10²', /"10²" is not a number/],
  ['x,y\n1,05.01.2024', /"05.01.2024" is not a number/],
  ['x;y\n1;850\n2;1,200', /row 3, column "y": "1,200" is ambiguous: 1200 .* or 1.2 /],
  ['x;y\n1;1.200', /ambiguous/],
  ['x\ty\n1\t850\n2\t1.200', /ambiguous/],
  ['x,y\n"1,5","1,200"', /ambiguous/],
  ['x;y\n1,5;1\n2.5;1', /row 3, column "x": "2.5" is not a number with a decimal comma, which "1,5"/],
  ['x,y\n25%,1\n30,1', /"30" is not in the unit of "25%"/],
  ['x,y\n$1,1\n€1,1', /not in the unit/],
  ['x,y\n5,850\n7,1,200', /row 3: it has 3 cells.*needs quotes/],
  ['x,y\n5,1,200\n7,2,300', /row 2: it has 3 cells/],
  ['x,y\n1,"2\n3,4', /row 2: a quote is not closed/],
  ['g,x,y\na,1,2\nb,3,4\nTotal,4,6', /row 4: "Total" marks a row of totals/],
  ['x,x,y\n1,2,3', /"x" names two columns/],
  ['1,2\n3,4', /Add a header row/],
  ['x,y\n', /no rows/],
  [' \n', /is empty/],
  [Buffer.from('PK\x03\x04\0\0'), /workbook.*CSV/],
  ['{"x": [1, null]}', /element 2 of "x": the value is missing/],
  ['{"x": [[1, 2], [3, "a"]]}', /element 2, 2 of "x"/],
  ['{"x": [1, 2]\n "y": 3}', /line 2: this is not valid JSON/],
  ['[1, 2]', /must hold an object/],
])('refuses %j', (input, message) => expect(() => read(input)).toThrow(message));

describe("a model's columns", () => {
  it.each([
    ['x ~ normal(); z = x', []],
    ['x = x / 100', ['x']],
    ['z ~ gamma(2, rate = y) # x', ['y']],
    ['for (x in 1:3) z = x * mean(y)', ['y']],
    ['for (i in 1:length(y)) y[i] ~ normal(x[i])', ['y', 'x']],
    ['y[1] <- 2; z = x == 1', ['x']],
  ])('are those that %j reads', (text, names) => {
    expect(Object.keys(read('x,y,rate,mean,in\n1,2,,a,b', text).params)).toEqual(names);
  });

  it('include the observed ones, by name or by an alias', () => {
    const table = 'unit price,Sales (€)\n1,2';
    expect(
      read(table, 'y ~ normal(unit_price)', { observed: ['y'], aliases: { y: 'Sales (€)' } }),
    ).toMatchObject({
      params: { unit_price: [1], y: [2] },
      observed: { y: [2] },
    });
    expect(() => read(table, 'y ~ normal()', { observed: ['sales'] })).toThrow(/Did you mean "Sales"/);
    expect(describeColumns([readTable(table)])).toContain('unit_price for "unit price"');
    expect(['2020', 'or', 'größe', 'a.b', '%'].map(nameFor)).toEqual(['_2020', '_or', 'größe', 'a.b', '_']);
  });

  it('are numbered if they are text and an index', () => {
    const table = 'g,k\nsite 10,2\nÉtang,1\nsite 2,x\n site  2,2';
    expect(read(table, 'z = a[g[1]]')).toMatchObject({
      params: { g: [3, 1, 2, 2] },
      groups: { g: ['Étang', 'site 2', 'site 10'] },
      warnings: [],
    });
    for (const text of ['z = 2 * g', 'z = [g, 1]', 'z = a[k]'])
      expect(() => read(table, text)).toThrow(/is not a number/);
    expect(read('g\nNorth\nnorth.', 'z = X[1, g]').warnings).toEqual([expect.stringContaining('two groups')]);
  });
});

it('writes text that a spreadsheet leaves as text', () => {
  expect(csvLine(['X[1,2]', '=1+1', '@a\nb', 'a'])).toBe(`"X[1,2]","'=1+1","'@a\nb",a\n`);
});

describe('random files', () => {
  const row = fc.record({
    x: fc.integer({ min: -2e9, max: 2e9 }).map((n) => n / 1000),
    y: fc.oneof(
      fc.nat(5000),
      fc.nat(5000).map((n) => n / 1000),
    ),
    note: fc.string({ unit: fc.constantFrom(...'ab é1,;\t|"\n.'), maxLength: 6 }),
  });
  const style = fc.record({
    columns: fc.constantFrom(['y'], ['x', 'y'], ['note', 'x', 'y'], ['x', 'y', 'note']),
    delimiter: fc.constantFrom(',', ';', '\t'),
    locale: fc.constantFrom('en-US', 'de-DE', 'fr-FR', 'de-CH', 'en-IN', 'sv-SE'),
    useGrouping: fc.boolean(),
    quotesAll: fc.boolean(),
    title: fc.constantFrom('', 'Sales report\n', 'Sales, by year; draft\n\n'),
    lineEnd: fc.constantFrom('\n', '\r\n', '\r', '\n\n'),
    encoding: fc.constantFrom('utf8', 'utf16le'),
  });
  const formats = new Map();

  function save(rows, { columns, delimiter, locale, useGrouping, quotesAll, title, lineEnd, encoding }) {
    const key = locale + useGrouping;
    if (!formats.has(key)) formats.set(key, new Intl.NumberFormat(locale, { useGrouping }));
    const cell = (value) => {
      const text = typeof value === 'number' ? formats.get(key).format(value) : value;
      return quotesAll || /["\n]/.test(text) || text.includes(delimiter)
        ? `"${text.replaceAll('"', '""')}"`
        : text;
    };
    const lines = [columns, ...rows.map((own) => columns.map((name) => own[name]))];
    return Buffer.from(title + lines.map((cells) => cells.map(cell).join(delimiter)).join(lineEnd), encoding);
  }

  const file = fc.tuple(fc.array(row, { minLength: 1, maxLength: 8 }), style);
  const runs = Number(process.env.FUZZ_RUNS ?? 2000);

  it('give back their numbers, once the decimal mark is told', () => {
    const property = fc.property(file, ([rows, own]) => {
      const decimal = /^(en|de-CH)/.test(own.locale) ? '.' : ',';
      const used = own.columns.filter((name) => name !== 'note');
      expect(read(save(rows, own), 'z = x + y', { decimal }).params).toEqual(
        Object.fromEntries(used.map((name) => [name, rows.map((each) => each[name])])),
      );
    });
    fc.assert(property, { seed: 1, numRuns: runs });
  });

  it('give numbers or a clear error when they are damaged', () => {
    const json = fc.jsonValue({ maxDepth: 3 }).map((x) => Buffer.from(JSON.stringify({ x, y: [x] })));
    const edits = fc.array(
      fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('\0\xff"\n,;.-% e[{}]0', 'latin1'))),
    );
    const property = fc.property(
      fc.oneof(
        file.map((own) => save(...own)),
        json,
      ),
      edits,
      (saved, changes) => {
        const bytes = Buffer.from(saved);
        for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
        let outcome;
        try {
          const { params } = dataFor('z = a[note] + x + y', [readTable(bytes, 'file')]);
          outcome = /NaN/.test(Object.values(params).join()) ? 'NaN' : 'read';
        } catch (error) {
          outcome = `${error.name} ${error.message}`;
        }
        expect(outcome).toMatch(/^(read$|(Range|Syntax)Error (file\b|"\w+" names two))/);
      },
    );
    fc.assert(property, { seed: 1, numRuns: runs });
  });
});
