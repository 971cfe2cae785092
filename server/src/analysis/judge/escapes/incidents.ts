import type { ts } from 'ts-morph';
import type { Evidence } from './evidence';

/** What a result depends on in a failure. */
export type Incident = Pick<Evidence, 'trigger' | 'node' | 'steps'> & { failure?: Evidence['failure'] };

/** The places that a failure passes, from the outermost to its cause. */
export function wayOf({ steps, node }: Incident): ts.Node[] {
  return [...steps.map((step) => step.node), node];
}
