// The tests of branches and exits. One that compares lanes with a scalar needs no block of its own.
import type { Graph } from '../../formula/simplify.js';
import type { Analysis } from '../flow/analysis.js';
import type { Id } from '../flow/effects.js';

/** In the order of Relation in assembly/model.ts. */
export const [EQUAL, AT_MOST, BELOW, AT_LEAST, ABOVE, UNEQUAL] = [0, 1, 2, 3, 4, 5];

/** A test, or with `isNegated` the test that it is 0. Either is true where it is NaN. */
export interface Literal {
  readonly id: Id;
  readonly isNegated: boolean;
}

/** A test is false exactly where `value` stands in the relation to `level`, which is a scalar; 0 if there is none. */
export interface Comparison {
  readonly value: Id;
  readonly relation: number;
  readonly level?: Id;
}

/** Tests of which one is true wherever this one is. A part that is the same in every lane is taken apart. */
export function alternativesOf(graph: Graph, analysis: Analysis, test: Id): Literal[] {
  const split = (id: Id, isNegated: boolean): Literal[] => {
    const { op, args } = graph.nodes[id];
    if (op === 'equal' && graph.known(args[1]) === 0 && !isNegated) return split(args[0], true);
    const isMixed =
      op === (isNegated ? 'and' : 'or') && analysis.varies(args[0]) !== analysis.varies(args[1]);
    return isMixed ? args.flatMap((arg) => split(arg, isNegated)) : [{ id, isNegated }];
  };
  return split(test, false);
}

export function comparisonOf(graph: Graph, analysis: Analysis, { id, isNegated }: Literal): Comparison {
  const { op, args } = graph.nodes[id];
  const isOrder = op === 'less' || op === 'lessOrEqual';
  if (!isOrder || analysis.varies(args[0]) === analysis.varies(args[1]))
    return { value: id, relation: isNegated ? UNEQUAL : EQUAL };
  const isFirst = analysis.varies(args[0]);
  const isStrict = (op === 'less') === isNegated;
  const relations = isFirst === isNegated ? [AT_MOST, BELOW] : [AT_LEAST, ABOVE];
  return {
    value: args[isFirst ? 0 : 1],
    relation: relations[Number(isStrict)],
    level: args[isFirst ? 1 : 0],
  };
}
