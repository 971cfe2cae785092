import { ts } from 'ts-morph';
import type { OutsideData } from '../../hosts/host';
import { matchesAny } from '../../hosts/patterns';
import type { Analysis } from '../analysis';
import { errorFirstShift, type HandlerEntry } from '../entries/entry-point';
import { indexOf } from '../syntax/file-index';
import { chainStart, finalName, textOfName } from '../syntax/names';
import { argumentsOf, findAll, parametersOf, receiverOf, unwrap, type FunctionNode } from '../syntax/nodes';
import { typeNamesOf } from '../values/library-members';
import type { Resolver } from '../values/resolver';
import { isFunctionValue } from '../values/value';
import { wrappedFunctions } from '../verdicts';
import type { Datum, Tracked } from './data';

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
  cookies: 'a cookie',
};
const CHECKING_CODE =
  /\btypeof\b|\b(safeP|p)arse(Async)?\((?<!JSON\.parse\()|[vV]alid|isArray|\bassert|\bis[A-Z]\w*\(/;
const CHECKING_NAME = /valid|schema|celebrate|^(check|body|query|param|header)$/i;
const CALLBACK_NAME = /^(ack\w*|callback|cb|done|reply|respond|fn)$/;

/** Whether a route schema or a middleware checks this part of the request before the handler sees it. */
function checks(resolver: Resolver, argument: ts.Expression, part: string): boolean {
  const node = unwrap(argument);
  if (ts.isArrayLiteralExpression(node)) return node.elements.some((each) => checks(resolver, each, part));
  const mentionsPart = (text: string): boolean =>
    text.includes(part) || !/\b(body|query|querystring|params|headers)\b/.test(text);
  const values = resolver.valuesOf(node);
  const objects = values.filter((value) => value.kind === 'object');
  const schemas = objects.flatMap(({ node: { properties } }) =>
    [...properties].filter(({ name }) => /^(schema|validate|preValidation)$/.test(textOfName(name) ?? '')),
  );
  if (schemas.some((schema) => mentionsPart(schema.getText()))) return true;
  const functions = values.filter(isFunctionValue).map((fn) => fn.node.getText());
  if (functions.length > 0) {
    return functions.some(
      (text) => CHECKING_CODE.test(text) && (text.includes(part) || /\(req\w*[,)]|\breq\w*\[/.test(text)),
    );
  }
  const start = chainStart(node);
  const names = [
    finalName(ts.isCallExpression(node) ? node.expression : node),
    ts.isIdentifier(start) ? start.text : '',
  ];
  return objects.length === 0 && names.some((name) => CHECKING_NAME.test(name ?? ''));
}

function isCheckedBefore(
  analysis: Analysis,
  { call, reference, receiver }: HandlerEntry,
  part: string,
): boolean {
  if (!call || !receiver) return false;
  const earlier = (indexOf(call.getSourceFile()).calls.get('use') ?? []).filter(
    (other) => other.end <= call.pos && receiverOf(other)?.getText() === receiver.getText(),
  );
  const before = argumentsOf(call).filter((each) => !reference || each.end <= reference.pos);
  return [...before, ...earlier.flatMap(argumentsOf)].some(
    (each) => !ts.isStringLiteralLike(each) && checks(analysis.resolver, each, part),
  );
}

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
    if (part && isCheckedBefore(analysis, entry, part.replace('json()', 'body'))) continue;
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
export function hostDataIn(analysis: Analysis, source: ts.SourceFile): Map<ts.Node, HostData> {
  const found = new Map<ts.Node, HostData>();
  for (const entry of analysis.entriesTouching(source)) {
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
