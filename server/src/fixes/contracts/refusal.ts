import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { isApplicationMain } from '../../analysis/judge/programs/applications';
import type { Origin } from '../../analysis/judge/contracts/data';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import {
  enclosingFunction,
  isAsync,
  isFunctionNode,
  isInsideTry,
  parametersOf,
  returnedExpressions,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { hostCatches } from '../../analysis/judge/escapes/verdicts';
import { wrappedFunctions } from '../../analysis/judge/entries/wrappers';
import type { Edit, FixContext } from '../text/fix';
import { givesValue, mayReturnNothing } from '../guards/guard-function';
import { isVisible, parameterAt } from '../text/parameters';
import { styleOf, type Lines } from '../text/style';
import type { Refusal } from './checks';

export interface Refusing {
  refuse: Refusal;
  edits: Edit[];
}

const THROWS: Refusing = { refuse: undefined, edits: [] };

function returnIn(analysis: Analysis, fn: FunctionNode): string | undefined {
  if (!mayReturnNothing(analysis, fn)) return undefined;
  const hasValues =
    styleOf(fn.getSourceFile()).isTypeScript &&
    returnedExpressions(fn).some((each) => givesValue(analysis, each));
  return hasValues && analysis.code.program.getCompilerOptions().noImplicitReturns
    ? 'return undefined;'
    : 'return;';
}

function asHost(
  { analysis }: FixContext,
  entry: HandlerEntry,
  place: ts.Node,
  leave: string | undefined,
): Refusing | undefined {
  const statements = entry.host.badData ?? [];
  const isTheHandler = (fn: ts.Node): boolean =>
    fn === entry.handler.node || wrappedFunctions(analysis.resolver, entry).includes(fn as FunctionNode);
  const handler = ts.findAncestor(
    place,
    (node): node is FunctionNode => isFunctionNode(node) && isTheHandler(node),
  );
  const leaves = /^(return|throw) /.test(statements.at(-1) ?? '');
  if (!handler || (leaves ? handler !== enclosingFunction(place) : !leave)) return undefined;
  const shift = parametersOf(handler).length === entry.host.guard?.errorFirstArity ? 1 : 0;
  const position = /\$(\d)/.exec(statements.join())?.[1];
  const parameter =
    position === undefined
      ? undefined
      : parameterAt(
          analysis.code,
          handler,
          Number(position) + shift,
          entry.host.guard?.parameters ?? [],
          false,
        );
  if (position !== undefined && !(parameter && isVisible(analysis.code, parameter.name, handler, place)))
    return undefined;
  const refuse = (message: string): Lines => [
    ...statements.map((line) =>
      line.replace(/\$(\d|message)/g, (key) => (key === '$message' ? message : (parameter?.name ?? ''))),
    ),
    ...(leaves || !leave ? [] : [leave]),
  ];
  return { refuse, edits: parameter?.edits ?? [] };
}

/** What a failed check does at a place. It throws only where a failure could already come out. */
export function refusalAt(
  context: FixContext,
  { entry, canFail }: Origin,
  place: ts.Node,
): Refusing | undefined {
  const { analysis, reporter } = context;
  const source = place.getSourceFile();
  const fn = enclosingFunction(place);
  const own = fn && analysis.entries.ofFunction(fn)[0];
  const isInLoop = ts.findAncestor(place.parent, (node) =>
    node === fn ? 'quit' : ts.isIterationStatement(node, false),
  );
  const leave = fn && returnIn(analysis, fn);

  // A callback of `map` cannot end the handler around it; one that the host calls can.
  const isOnTop =
    own !== undefined || (fn && entry && wrappedFunctions(analysis.resolver, entry).includes(fn));
  const answer = entry?.host.badData && isOnTop ? asHost(context, entry, place, leave) : undefined;
  if (answer) return answer;
  if (entry && !entry.host.badData && isOnTop && leave) {
    const refuse = (message: string): Lines => [
      reporter.statement(source, `new TypeError(${message})`, entry.name),
      isInLoop ? 'continue;' : leave,
    ];
    return { refuse, edits: reporter.prepare(source) };
  }
  if (
    canFail ||
    isInsideTry(place) ||
    (own && hostCatches(analysis, own, fn && isAsync(fn) ? 'rejection' : 'throw'))
  )
    return THROWS;
  if (own && leave && !own.host.guard) {
    return {
      refuse: (message) => [reporter.statement(source, `new TypeError(${message})`, own.name), leave],
      edits: reporter.prepare(source),
    };
  }
  const isStarting =
    !analysis.entries.around(place)[0] &&
    analysis.programs.runtimeOf(source) === 'node' &&
    (analysis.entries.mainOf(source) ?? isApplicationMain(analysis, source));
  return isStarting
    ? { refuse: (message) => [`console.error(${message});`, 'process.exit(1);'], edits: [] }
    : undefined;
}
