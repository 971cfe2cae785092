import { ts } from 'ts-morph';
import type { Reliance } from '../../analysis/judge/contracts/data';
import { wrappedFunctions } from '../../analysis/judge/entries/wrappers';
import { hostCatches } from '../../analysis/judge/escapes/verdicts';
import { isApplicationMain } from '../../analysis/judge/programs/applications';
import { ANY_ITEM } from '../../analysis/solve/paths';
import { enclosingFunction, isAsync, isInsideTry, parametersOf } from '../../analysis/syntax/nodes';
import { refuseAsHost } from '../answers/bad-data';
import { catchingFor } from '../answers/catching';
import { sceneOf } from '../answers/scene';
import type { FixContext, Mending } from '../text/fix';
import { returnIn } from '../text/returns';
import { inTemplate } from '../text/style';
import type { Refusal } from './checks';

export interface Refusing extends Mending {
  refuse: Refusal;
}

/** Stands for the reason until that is known. No code holds this character. */
const REASON = '\0';

const THROWS: Refusing = { refuse: undefined, edits: [] };

/** What a failed check does at a place. It throws only where a failure could already come out. */
export function refusalAt(
  context: FixContext,
  { origin: { entry, canFail }, uses }: Reliance,
  place: ts.Node,
): Refusing | undefined {
  const { analysis } = context;
  const source = place.getSourceFile();
  const fn = enclosingFunction(place);
  const own = fn && analysis.entries.ofFunction(fn)[0];
  // A bad item spoils only its own turn of a loop.
  const isInLoop =
    uses[0].datum.path.includes(ANY_ITEM) &&
    ts.findAncestor(place.parent, (node) => (node === fn ? 'quit' : ts.isIterationStatement(node, false)));
  const leave = fn && returnIn(analysis, fn);

  // A callback of `map` cannot end the handler around it; one that the host calls can.
  const isOnTop =
    own !== undefined || (fn && entry && wrappedFunctions(analysis.resolver, entry).includes(fn));
  const answer = entry?.host.badData && isOnTop ? refuseAsHost(context, entry, place, leave) : undefined;
  // In a callback of the route's own request to another service, the data is that service's.
  const isOfService =
    own &&
    !own.host.serves &&
    own.event === undefined &&
    entry !== own &&
    parametersOf(own.handler.node).length > 1;
  if (answer)
    return isOfService
      ? { ...answer, doubt: "this is a service's reply, and a refusal would blame the client for it" }
      : answer;
  const reporting = (where: string, end: string): Refusing | undefined => {
    const scene = { ...sceneOf(context, fn ?? place), isNarrow: true };
    // A message of the wrong shape is dropped, and its connection stays open.
    const response = entry?.host.guard?.onlyIfSkips ? { lines: [], edits: [] } : undefined;
    const catching = catchingFor(context, scene, where, `new TypeError(${REASON})`, response);
    if (!catching) return undefined;
    const lines = [
      ...catching.lines,
      ...(catching.endsProcess ? [] : [catching.answers ? (leave ?? end) : end]),
    ];
    const refuse = (message: string): string[] =>
      lines.map((line) =>
        line.replaceAll(`\${${REASON}}`, () => inTemplate(message)).replaceAll(REASON, () => message),
      );
    return { refuse, edits: catching.edits, doubt: catching.doubt };
  };
  if (entry && !entry.host.badData && isOnTop && leave)
    return reporting(entry.name, isInLoop ? 'continue;' : leave);
  if (
    canFail ||
    isInsideTry(place) ||
    (own && hostCatches(analysis, own, fn && isAsync(fn) ? 'rejection' : 'throw'))
  )
    return THROWS;
  if (own && leave && !own.host.guard) return reporting(own.name, leave);
  const isStarting =
    !analysis.entries.around(place)[0] &&
    analysis.programs.runtimeOf(source) === 'node' &&
    (analysis.entries.mainOf(source) ?? isApplicationMain(analysis, source));
  return isStarting
    ? { refuse: (message) => [`console.error(${message});`, 'process.exit(1);'], edits: [] }
    : undefined;
}
