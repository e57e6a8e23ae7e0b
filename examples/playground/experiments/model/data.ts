// The table of the form, as a model's data.
import { dataFor, describeColumns, readTable, type Values } from '../../../../src/tables/index.js';
import { FieldError } from '../blame.js';

export interface Data {
  /** The columns that the model reads or draws. */
  readonly columns: Record<string, Values>;
  /** The names of those that it is fitted to. */
  readonly observed: string[];
  /** How the table was read. */
  readonly notes: string[];
  /** A sentence that names every column. */
  readonly overview: string;
}

const MOST_LABELS = 30;

function numbering(name: string, labels: readonly string[]): string {
  const listed = labels.slice(0, MOST_LABELS).map((label, i) => `${i + 1} ${label.slice(0, 60)}`);
  return `${name} is numbered: ${listed.join(', ')}${labels.length > MOST_LABELS ? ', …' : '.'}`;
}

/** @param drawn the names that count as observed if the table has them */
export function readData(tableText: string, text: string, drawn: readonly string[]): Data {
  if (tableText.trim() === '') return { columns: {}, observed: [], notes: [], overview: '' };
  try {
    const table = readTable(tableText, 'The table');
    const observed = [...new Set(drawn)].filter((name) =>
      table.columns.some((column) => column.name === name),
    );
    const { params, groups, warnings } = dataFor(text, [table], { observed });
    const numberings = Object.entries(groups).map(([name, labels]) => numbering(name, labels));
    return {
      columns: params,
      observed,
      notes: [...numberings, ...warnings],
      overview: describeColumns([table]),
    };
  } catch (error) {
    const advice = 'Write one of its numbers so that the mark is plain, as in 1200.0 or 1,20.';
    throw new FieldError(
      'table',
      (error as Error).message.replace('Say which decimal mark the file has.', advice),
    );
  }
}
