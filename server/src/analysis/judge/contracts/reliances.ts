import { ts } from 'ts-morph';
import { append } from '../../../workspace/collections';
import { overlaps } from '../../../workspace/text-ranges';
import { both, NO_FACTS, type Facts } from '../../solve/facts';
import { pathOf } from '../../solve/paths';
import { valueOf, type Scope } from '../../solve/values';
import { indexOf } from '../../syntax/file-index';
import { enclosingFunction } from '../../syntax/nodes';
import { nodeIn, scopeOfUnit, type Court } from '../escapes/court';
import { isCaughtAt } from '../escapes/starts';
import { isAssured } from './assurance';
import type { DataName, DataUse, Reliance } from './data';
import { hostDataIn } from './host-data';
import { isDataHelper, mayReadData } from './sources';
import { Tracking } from './tracking';
import { Uses } from './uses';

/** Data that a whole file shares may well be checked in one function and used in another: their order is not known. */
function isCheckedElsewhere(tracking: Tracking, { datum, value, node, need }: DataUse): boolean {
  const own = enclosingFunction(node);
  if (!own || enclosingFunction(datum.origin.node)) return false;
  const { root, steps } = pathOf(value);
  const others = [tracking.source, ...indexOf(tracking.source).functions].filter((unit) => unit !== own);
  const facts = others
    .map((unit) => tracking.checksOn(root).anywhereIn(scopeOfUnit(tracking.court, unit)))
    .reduce<Facts>(both, NO_FACTS);
  return isAssured({ facts, steps }, datum, need);
}

/** Where a field can throw, its check covers an empty message too, and says more. */
function withoutNeedlessWhole(uses: DataUse[]): DataUse[] {
  const hasRiskyField = uses.some(
    ({ datum, throws, node }) => throws && datum.path.length > 0 && !isCaughtAt(node),
  );
  const isOfWhole = ({ datum, need, throws }: DataUse): boolean =>
    throws && need === 'object' && datum.origin.mayBeLeftOut === true && datum.path.length === 0;
  return hasRiskyField ? uses.filter((use) => !isOfWhole(use)) : uses;
}

/** The expressions and variables that stand for outside data, in the order of the code. */
function namesIn(tracking: Tracking, scopes: readonly Scope[], root: string): DataName[] {
  return scopes
    .flatMap((scope) => [
      ...scope.summary.definitions.map(({ site, term }) => ({
        node: nodeIn(tracking.court, scope, site),
        value: valueOf(scope, term),
        isName: true,
      })),
      ...scope.summary.terms
        .filter(({ kind, text }) => kind === 'member' || kind === 'item' || (kind === 'claim' && text === ''))
        .map((term) => ({
          node: nodeIn(tracking.court, scope, term.site),
          value: { scope, term },
          isName: false,
        })),
    ])
    .flatMap(({ node, value, isName }) => {
      const datum = isName && !ts.isIdentifier(node) ? undefined : tracking.of(value);
      return datum?.kind === 'datum' && datum.root === root ? [{ node, datum }] : [];
    })
    .sort((a, b) => a.node.end - b.node.end);
}

/** The outside data that a file relies on unchecked: each piece once, where it is first relied on. */
export function reliancesIn(court: Court, source: ts.SourceFile, part: ts.TextRange = source): Reliance[] {
  const hostData = hostDataIn(court, source, part);
  const { calls, functions, classes } = indexOf(source);
  const callsHelper = [...calls.keys()].some((name) => isDataHelper(court.code, name));
  const hasSources = callsHelper || mayReadData(source);
  if (hostData.size === 0 && !hasSources) return [];
  const tracking = new Tracking(court, source, hostData);
  const uses = new Uses(tracking);
  const units = [source, ...classes, ...functions].filter(
    (unit) => overlaps(unit, part) && (hasSources || [...hostData.keys()].some((fn) => overlaps(fn, unit))),
  );
  const scopes = units.map((unit) => scopeOfUnit(court, unit));
  for (const scope of scopes) uses.search(scope);
  const isShared = ({ datum, node }: DataUse): boolean =>
    !enclosingFunction(datum.origin.node) && enclosingFunction(node) !== undefined;
  if (part !== source && uses.found.some(isShared)) return reliancesIn(court, source);

  const byRoot = new Map<string, DataUse[]>();
  for (const use of uses.found.sort((a, b) => a.site.end - b.site.end))
    if (!isCheckedElsewhere(tracking, use)) append(byRoot, use.datum.root, use);
  const sites = new Set<ts.Node>();
  return [...byRoot].flatMap(([root, all]): Reliance[] => {
    const [first, ...later] = withoutNeedlessWhole(all);
    if (!first) return [];
    const { claim, origin } = first.datum;
    const site = claim?.getSourceFile() === source && claim.pos <= first.site.pos ? claim : first.site;
    if (sites.has(site)) return [];
    sites.add(site);
    return [{ origin, site, uses: [first, ...later], names: () => namesIn(tracking, scopes, root) }];
  });
}
