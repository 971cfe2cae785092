import type { ts } from 'ts-morph';
import { DATA_SOURCE_HINT } from '../../hosts/data-sources';
import { append } from '../../workspace/collections';
import type { Analysis } from '../analysis';
import { indexOf } from '../syntax/file-index';
import { enclosingFunction } from '../syntax/nodes';
import { isAssured } from './assurance';
import type { DataUse, Reliance } from './data';
import { hostDataIn } from './host-data';
import { dataHelpersOf } from './sources';
import { followStatements } from './statements';
import { Trace } from './trace';

function isShared({ datum, node }: DataUse): boolean {
  return enclosingFunction(datum.origin.node) === undefined && enclosingFunction(node) !== undefined;
}

/** A check in one function may well cover a use in another: the order of calls is not known. */
function isCheckedElsewhere(trace: Trace, use: DataUse): boolean {
  const { datum, node, need } = use;
  return (
    isShared(use) &&
    trace.checkers.get(datum.root) !== enclosingFunction(node) &&
    isAssured(trace.everChecked, datum, need)
  );
}

/** The outside data that a file relies on unchecked: each piece once, where it is first relied on. */
export function reliancesIn(
  analysis: Analysis,
  source: ts.SourceFile,
  part: ts.TextRange = source,
): Reliance[] {
  const hostData = hostDataIn(analysis, source, part);
  const callsHelper = [...indexOf(source).calls.keys()].some((name) =>
    dataHelpersOf(analysis.code).has(name),
  );
  if (hostData.size === 0 && !callsHelper && !DATA_SOURCE_HINT.test(source.text)) return [];
  const trace = new Trace(analysis, source, part, hostData);
  followStatements(trace, source.statements);
  if (part !== source && trace.uses.some(isShared)) return reliancesIn(analysis, source);

  const byRoot = new Map<string, DataUse[]>();
  for (const use of trace.uses) if (!isCheckedElsewhere(trace, use)) append(byRoot, use.datum.root, use);
  const sites = new Set<ts.Node>();
  return [...byRoot].flatMap(([root, [first, ...later]]): Reliance[] => {
    if (!first) return [];
    const { claim, origin } = first.datum;
    const site = claim?.getSourceFile() === source && claim.pos <= first.site.pos ? claim : first.site;
    if (sites.has(site)) return [];
    sites.add(site);
    return [
      {
        origin,
        site,
        uses: [first, ...later],
        names: trace.names.filter(({ datum }) => datum.root === root),
      },
    ];
  });
}
