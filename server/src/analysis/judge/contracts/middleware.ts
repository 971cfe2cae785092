import { ts } from 'ts-morph';
import { MIDDLEWARE, UPLOAD } from '../../../hosts/apis/protocols';
import { cached } from '../../../workspace/collections';
import { Checks } from '../../solve/checks';
import { checkedKeys, keyOf } from '../../solve/facts';
import { ANY_ITEM } from '../../solve/paths';
import { valueOf } from '../../solve/values';
import { scopeOfUnit, type Court } from '../escapes/court';
import { isSameObject } from '../entries/conditions';
import type { HandlerEntry } from '../entries/entry-point';
import { indexOf } from '../../syntax/file-index';
import { chainStart, finalName, textOfName } from '../../syntax/names';
import {
  argumentsOf,
  isInvocation,
  literalText,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../../syntax/nodes';
import type { Resolver } from '../../resolve/resolver';
import { isFunctionValue } from '../../resolve/value';

const CHECKING_NAME = /valid|schema|celebrate|^(check|body|query|param|header)$/i;

const checkedByMiddleware = new WeakMap<Resolver, Map<FunctionNode, string[]>>();

/** The parts of its first parameter that a function checks. Every route behind one middleware asks this. */
function keysCheckedBy(court: Court, fn: FunctionNode): string[] {
  const known = cached(checkedByMiddleware, court.resolver, () => new Map<FunctionNode, string[]>());
  return cached(known, fn, () => {
    const scope = scopeOfUnit(court, fn);
    const [request] = scope.summary.parameters;
    if (request === undefined) return [];
    const facts = new Checks(valueOf(scope, request)).anywhereIn(scope);
    return [...checkedKeys(facts), ...[keyOf([UPLOAD])].filter((key) => facts.has(key))];
  });
}

/** Whether a function checks anything in this part of its first parameter or, with no part, in any of it. */
export function checksPart(court: Court, fn: FunctionNode, part: string): boolean {
  return keysCheckedBy(court, fn).some(
    (key) => key === '' || key.includes(part) || key.startsWith(keyOf([ANY_ITEM])),
  );
}

/** Whether a route schema or a middleware checks this part of the request before the handler sees it. */
function checks(court: Court, argument: ts.Expression, part: string): boolean {
  const node = unwrap(ts.isSpreadElement(argument) ? argument.expression : argument);
  if (ts.isArrayLiteralExpression(node)) return node.elements.some((each) => checks(court, each, part));
  const mentionsPart = (text: string): boolean =>
    text.includes(part) || !/\b(body|query|querystring|params|headers|response)\b/.test(text);
  const values = court.resolver
    .valuesOf(node)
    .map((value) => (value.kind === 'collection' ? value.item : value));
  const objects = values.filter((value) => value.kind === 'object');
  const schemas = objects.flatMap(({ node: { properties } }) =>
    [...properties].filter(({ name }) => /^(schema|validate|preValidation)$/.test(textOfName(name) ?? '')),
  );
  if (schemas.some((schema) => mentionsPart(schema.getText()))) return true;
  const functions = values.filter(isFunctionValue);
  if (functions.length > 0) return functions.some((fn) => checksPart(court, fn.node, part));
  const start = chainStart(node);
  const names = [
    finalName(ts.isCallExpression(node) ? node.expression : node),
    ts.isIdentifier(start) ? start.text : '',
  ];
  return objects.length === 0 && names.some((name) => CHECKING_NAME.test(name ?? ''));
}

/** The calls that put something in front of this registration: earlier on its receiver, or in its chain. */
function callsBefore(call: Invocation): Invocation[] {
  const receiver = receiverOf(call);
  if (!receiver) return [];
  const route = literalText(argumentsOf(call)[0]);
  const isOnTheWay = (other: Invocation): boolean => {
    const prefix = literalText(argumentsOf(other)[0]);
    return !route?.startsWith('/') || !prefix?.match(/^\/[\w/-]*$/) || route.startsWith(prefix);
  };
  const { calls } = indexOf(call.getSourceFile());
  const earlier = [...MIDDLEWARE.general, MIDDLEWARE.ofParameter]
    .flatMap((name) => calls.get(name) ?? [])
    .filter((other) => other.end <= call.pos && receiverOf(other)?.getText() === receiver.getText());
  if (!isInvocation(receiver)) return earlier.filter(isOnTheWay);
  const isGeneral = MIDDLEWARE.general.includes(finalName(receiver.expression) ?? '');
  return [...callsBefore(receiver), ...(isGeneral ? [receiver] : [])].filter(isOnTheWay);
}

const frontOfRouters = new WeakMap<Resolver, Map<ts.Symbol | ts.Node, ts.Expression[]>>();

/** `auth` in `app.use('/orders', auth, router)`, and what the application runs before that. All routes of a router share it. */
function aroundRouter(resolver: Resolver, router: ts.Expression): ts.Expression[] {
  const known = cached(frontOfRouters, resolver, () => new Map<ts.Symbol | ts.Node, ts.Expression[]>());
  return cached(known, (ts.isIdentifier(router) && resolver.code.symbolOf(router)) || router, () =>
    resolver.code.mentions('calls', MIDDLEWARE.mount).flatMap((mount) => {
      const args = argumentsOf(mount);
      const last = args.at(-1);
      const isMounted = last && ts.isIdentifier(last) && isSameObject(resolver, last, router);
      return isMounted ? [...args.slice(0, -1), ...callsBefore(mount).flatMap(argumentsOf)] : [];
    }),
  );
}

/** Whether this part of a request, or with no part the whole message, is checked on its way to the handler. */
export function isCheckedBefore(
  court: Court,
  { call, reference, receiver }: HandlerEntry,
  part: string = '',
): boolean {
  if (!call || !receiver) return false;
  const earlier = callsBefore(call);
  if (part === 'params' && earlier.some(({ expression }) => finalName(expression) === MIDDLEWARE.ofParameter))
    return true;
  const own = part ? argumentsOf(call).filter((each) => !reference || each.end <= reference.pos) : [];
  return [
    ...own,
    ...earlier.flatMap(argumentsOf),
    ...(part ? aroundRouter(court.resolver, receiver) : []),
  ].some((each) => !ts.isStringLiteralLike(each) && checks(court, each, part));
}
