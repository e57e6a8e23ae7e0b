import { type MomentShape, type PackedMoments, RunningMoments } from '../engine/moments.js';
import { withWorkspace } from '../engine/workspace.js';
import type { Integrands } from './integrands.js';
import type { Learnt } from './vegas/training.js';

/** What some chunks gave, as plain JSON. */
export interface Summary {
  /** The joint moments of the design's tallies. */
  readonly tallies: readonly PackedMoments[];
  /** The moments of all the columns over single evaluations, where the tallies together are not those. */
  readonly evaluations?: PackedMoments;
  /** For a trace, the tallies at stages of the first chunk. */
  readonly stages?: readonly (readonly PackedMoments[])[];
  /** With the first chunk of an adaptive method, the map that the points went through. */
  readonly learnt?: Learnt;
}

export function mergeSummaries({ joint, all }: Integrands, a: Summary, b: Summary): Summary {
  return withWorkspace((workspace) => {
    const merger = (shape: MomentShape): ((x: PackedMoments, y: PackedMoments) => PackedMoments) => {
      const moments = new RunningMoments(workspace, shape);
      return (x, y) => {
        moments.write(x);
        moments.merge(y);
        return moments.read();
      };
    };
    const mergeJoint = merger(joint);
    return {
      tallies: a.tallies.map((tally, i) => mergeJoint(tally, b.tallies[i])),
      evaluations: a.evaluations && merger(all)(a.evaluations, b.evaluations as PackedMoments),
      ...(a.learnt && { learnt: a.learnt }),
    };
  });
}
