import { ts } from 'ts-morph';
import type { OutsideData } from '../../hosts/model/host';
import { matchesAny } from '../../hosts/model/patterns';
import type { Analysis } from '../analysis';
import { errorFirstShift, type HandlerEntry } from '../judge/entries/entry-point';
import { finalName, textOfName } from '../syntax/names';
import { findAll, parametersOf, type FunctionNode } from '../syntax/nodes';
import { typeNamesOf } from '../resolve/library-members';
import { wrappedFunctions } from '../judge/escapes/verdicts';
import type { Datum, Tracked } from './data';
import { CHECKING_CODE, isCheckedBefore } from './middleware';

export interface HostData {
  entry: HandlerEntry;
  parameters: (Tracked | undefined)[];
}

const NOUNS: Record<string, string> = {
  body: 'the request body',
  'json()': 'the request body',
  query: 'the query',
  'query()': 'the query',
  params: 'a route parameter',
  headers: 'a header',
  'header()': 'a header',
  'get()': 'a header',
  cookies: 'a cookie',
  auth: 'the handshake',
};
/** The part of a request that a method reads, as a validator would name it. */
const PARTS: Record<string, string> = {
  'json()': 'body',
  'query()': 'query',
  'header()': 'header',
  'get()': 'header',
};
const CALLBACK_NAME = /^(ack\w*|callback|cb|done|reply|respond|fn)$/;

function applies(
  { resolver, code }: Analysis,
  entry: HandlerEntry,
  { events, on, unless }: OutsideData,
): boolean {
  if (events && !events.includes(entry.event ?? '')) return false;
  if (unless && code.files.some(({ text }) => text.includes(unless))) return false;
  if (!on) return true;
  return (
    entry.receiver !== undefined &&
    matchesAny(on, [...resolver.apiNamesOf(entry.receiver), ...typeNamesOf(resolver, entry.receiver)])
  );
}

export function outsideDataOf(analysis: Analysis, entry: HandlerEntry): OutsideData[] {
  return (entry.host.outsideData ?? []).filter((data) => applies(analysis, entry, data));
}

function valueOfParameter(
  analysis: Analysis,
  entry: HandlerEntry,
  parameter: ts.ParameterDeclaration,
  position: number,
): Tracked | undefined {
  // A decorator that is given a pipe has its value checked.
  const decorators = (ts.getDecorators(parameter) ?? []).flatMap(({ expression: call }) =>
    ts.isCallExpression(call) && call.arguments.every(ts.isStringLiteralLike)
      ? [`@${finalName(call.expression)}`]
      : [],
  );
  const isCallback =
    CALLBACK_NAME.test(textOfName(parameter.name) ?? '') ||
    (parameter.type && ts.isFunctionTypeNode(parameter.type));
  const parts = new Map<string, Datum>();
  for (const { at, holds = 'anything', local = false } of outsideDataOf(analysis, entry)) {
    const [head = '', ...steps] = at.split('.');
    const [path, part] = [steps.join('.'), steps.at(-1)];
    const isHere = head === `$${position}` || (head === '$*' && !isCallback) || decorators.includes(head);
    if (!isHere || parts.has(path) || parameter.dotDotDotToken) continue;
    if (isCheckedBefore(analysis.resolver, entry, PARTS[part ?? ''] ?? part)) continue;
    const noun = NOUNS[part ?? ''] ?? (local ? 'an argument' : 'the message');
    const origin = { node: parameter, noun, isLocal: local, entry };
    parts.set(path, {
      kind: 'datum',
      origin,
      root: `${analysis.code.idOf(parameter)} ${path}`,
      path: [],
      holds,
    });
  }
  return parts.get('') ?? (parts.size > 0 ? { kind: 'carrier', parts } : undefined);
}

/** A wrapper that only guards hands its arguments on as they are. */
function receiversOfData(analysis: Analysis, entry: HandlerEntry): FunctionNode[] {
  const { node } = entry.handler;
  const [wrapped] = wrappedFunctions(analysis, entry);
  if (!wrapped) return [node];
  const first = textOfName(node.parameters[0]?.name) ?? 'arguments';
  const forwards = findAll(node.body, ts.isCallExpression).some((call) =>
    call.arguments.slice(0, 2).some((each) => each.getText().replace('...', '') === first),
  );
  return forwards && !CHECKING_CODE.test(node.body.getText()) ? [wrapped] : [node];
}

/** What each handler in a file is given from outside. */
export function hostDataIn(
  analysis: Analysis,
  source: ts.SourceFile,
  part: ts.TextRange,
): Map<ts.Node, HostData> {
  const found = new Map<ts.Node, HostData>();
  for (const entry of analysis.entriesTouching(source, part)) {
    if (entry.kind === 'main' || entry.handler.boundArguments || outsideDataOf(analysis, entry).length === 0)
      continue;
    for (const fn of receiversOfData(analysis, entry)) {
      if (fn.getSourceFile() !== source || found.has(fn)) continue;
      const shift = errorFirstShift(entry, fn);
      const parameters = parametersOf(fn).map((each, position) =>
        valueOfParameter(analysis, entry, each, position - shift),
      );
      found.set(fn, { entry, parameters });
    }
  }
  return found;
}
