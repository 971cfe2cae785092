import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { parameterShift, type HandlerEntry } from '../../analysis/judge/entries/entry-point';
import {
  argumentsOf,
  enclosingFunction,
  isIdentifierNamed,
  parametersOf,
  unwrap,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { callsOf } from '../../analysis/resolve/callers';

const MAX_HELPERS = 3;

export interface HandedOn {
  entry: HandlerEntry;
  /** The helper's parameters, by the position that each had in the handler. */
  parameters: Map<number, ts.ParameterDeclaration>;
}

/** What a helper such as `sendFile(res, name)` was given of a handler's own parameters. */
export function handedOnTo(
  analysis: Analysis,
  helper: FunctionNode,
  depth: number = 1,
): HandedOn | undefined {
  const { resolver } = analysis;
  if (parametersOf(helper).length === 0) return undefined;
  for (const call of callsOf(resolver, helper, resolver.start())) {
    for (let caller = enclosingFunction(call); caller; caller = enclosingFunction(caller)) {
      const held =
        ownParameters(analysis, caller) ??
        (depth < MAX_HELPERS ? handedOnTo(analysis, caller, depth + 1) : undefined);
      const parameters = [...(held?.parameters ?? [])].flatMap(([position, { name }]) => {
        const slot = argumentsOf(call).findIndex((each) => isIdentifierNamed(unwrap(each), name.getText()));
        const parameter = parametersOf(helper)[slot];
        return parameter ? [[position, parameter] as const] : [];
      });
      if (held && parameters.length > 0) return { entry: held.entry, parameters: new Map(parameters) };
    }
  }
  return undefined;
}

function ownParameters(analysis: Analysis, fn: FunctionNode): HandedOn | undefined {
  const entry = analysis.entries.ofFunction(fn)[0];
  const idiom = entry?.host.guard;
  if (!idiom || idiom.nested === false) return undefined;
  return { entry, parameters: new Map(parametersOf(fn).slice(parameterShift(entry, fn)).entries()) };
}

/** Whether the statements find each parameter that they use, with each member that they use of it. */
export function canRun({ code }: Analysis, statements: readonly string[], { parameters }: HandedOn): boolean {
  return [...statements.join().matchAll(/\$(\d)(?:\.(\w+))?/g)].every(([, position, member]) => {
    const parameter = parameters.get(Number(position));
    if (!parameter || !ts.isIdentifier(parameter.name)) return false;
    if (parameter.questionToken ?? parameter.dotDotDotToken) return false;
    const type = code.checker.getTypeAtLocation(parameter);
    return (
      (type.flags & ts.TypeFlags.Any) !== 0 ||
      (member ? type.getProperty(member) !== undefined : type.getCallSignatures().some(takesAnything))
    );
  });
}

function takesAnything({ declaration }: ts.Signature): boolean {
  const first = declaration?.parameters[0];
  return first !== undefined && ts.isParameter(first) && /^(any|unknown)$/.test(first.type?.getText() ?? '');
}
