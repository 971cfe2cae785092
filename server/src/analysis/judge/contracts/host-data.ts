import { ts } from 'ts-morph';
import { finalName, textOfName } from '../../syntax/names';
import { findAll, parametersOf, type FunctionNode } from '../../syntax/nodes';
import { parameterShift, type HandlerEntry } from '../entries/entry-point';
import { outsideDataOf } from '../entries/outside-data';
import { wrappedFunctions } from '../entries/wrappers';
import type { Court } from '../escapes/court';
import type { Datum, Origin, Tracked } from './data';
import { checksPart, isCheckedBefore } from './middleware';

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
  file: 'the upload',
  files: 'the upload',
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

function valueOfParameter(
  court: Court,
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
  for (const { at, holds = 'anything', local, isOwn, mayBeLeftOut } of outsideDataOf(court.resolver, entry)) {
    const [head = '', ...steps] = at.split('.');
    const [path, part] = [steps.join('.'), steps.at(-1)];
    const isHere = head === `$${position}` || (head === '$*' && !isCallback) || decorators.includes(head);
    if (!isHere || parts.has(path) || parameter.dotDotDotToken) continue;
    if (isCheckedBefore(court, entry, PARTS[part ?? ''] ?? part)) continue;
    const noun = NOUNS[part ?? ''] ?? (local ? 'an argument' : 'the message');
    const origin: Origin = {
      node: parameter,
      noun,
      party: local ? 'local' : isOwn ? 'own' : 'stranger',
      entry,
      mayBeLeftOut,
    };
    parts.set(path, {
      kind: 'datum',
      origin,
      root: `${court.code.idOf(parameter)} ${path}`,
      path: [],
      holds,
    });
  }
  return parts.get('') ?? (parts.size > 0 ? { kind: 'carrier', parts } : undefined);
}

/** A wrapper that only guards hands its arguments on as they are. */
function receiversOfData(court: Court, entry: HandlerEntry): FunctionNode[] {
  const { node } = entry.handler;
  const [wrapped] = wrappedFunctions(court.resolver, entry);
  if (!wrapped) return [node];
  const first = textOfName(node.parameters[0]?.name) ?? 'arguments';
  const forwards = findAll(node.body, ts.isCallExpression).some((call) =>
    call.arguments.slice(0, 2).some((each) => each.getText().replace('...', '') === first),
  );
  return forwards && !checksPart(court, node, '') ? [wrapped] : [node];
}

/** What each handler in a file is given from outside. */
export function hostDataIn(court: Court, source: ts.SourceFile, part: ts.TextRange): Map<ts.Node, HostData> {
  const found = new Map<ts.Node, HostData>();
  for (const entry of court.entries.touching(source, part)) {
    if (
      entry.kind === 'main' ||
      entry.handler.boundArguments ||
      outsideDataOf(court.resolver, entry).length === 0
    )
      continue;
    for (const fn of receiversOfData(court, entry)) {
      if (fn.getSourceFile() !== source || found.has(fn)) continue;
      const shift = parameterShift(entry, fn);
      const parameters = parametersOf(fn).map((each, position) =>
        valueOfParameter(court, entry, each, position - shift),
      );
      found.set(fn, { entry, parameters });
    }
  }
  return found;
}
