import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Reliance } from '../../analysis/judge/contracts/data';
import { enclosingFunction } from '../../analysis/syntax/nodes';

/** A request's data that is first relied on in a later step of its route. Work has been done by then, and each step would get the same test. */
export function doubtAboutLateCheck({ entries }: Analysis, { origin, site }: Reliance): string | undefined {
  const route = ts.isParameter(origin.node) ? origin.node.parent : undefined;
  const step = enclosingFunction(site);
  const isOfRoute = route !== undefined && entries.ofFunction(route).some(({ host }) => host.serves);
  return isOfRoute && step && step !== route && entries.ofFunction(step).some(({ event }) => event)
    ? 'the test belongs where the route begins, and not in one of its later steps'
    : undefined;
}
