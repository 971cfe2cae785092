import { ts } from 'ts-morph';
import { CALLBACK_HOST } from '../../../hosts';
import type { Host, Registration, Runtime } from '../../../hosts/model/host';
import { matches } from '../../../hosts/model/patterns';
import { errorPassedOnBy, shorten, textOfName } from '../../syntax/names';
import {
  callTaking,
  findOwn,
  isNegation,
  isNullish,
  parametersOf,
  returnedExpressions,
  type FunctionNode,
} from '../../syntax/nodes';
import { isPageOnly } from '../../syntax/page-only';
import { memberOf } from '../../resolve/member-lookup';
import type { Resolver } from '../../resolve/resolver';
import { isFunctionValue, type FunctionValue } from '../../resolve/value';
import type { Candidate, Catalogue } from './catalogue';
import type { HandlerEntry } from './entry-point';

/** What the searches for entry points share. */
export interface Finder {
  resolver: Resolver;
  catalogue: Catalogue;
  runtimeOf: (source: ts.SourceFile) => Runtime;
}

export interface LabelParts {
  name: string;
  method?: string;
  owner?: string;
}

export function firstParameterOf(fn: FunctionNode): string {
  return textOfName(parametersOf(fn)[0]?.name) ?? '';
}

/** It ends by passing its error on, and never asks whether there is one. */
function alwaysRethrows(fn: FunctionNode): boolean {
  const error = firstParameterOf(fn);
  const last = ts.isBlock(fn.body) ? fn.body.statements.at(-1) : fn.body;
  const asks = ({ expression }: ts.IfStatement): boolean =>
    (isNegation(expression)
      ? expression.operand
      : ts.isBinaryExpression(expression) && isNullish(expression.right)
        ? expression.left
        : expression
    ).getText() === error;
  return (
    last !== undefined &&
    errorPassedOnBy(last)?.getText() === error &&
    !findOwn(fn.body, ts.isIfStatement).some(asks)
  );
}

/** `pipe(catchAll((error) => recover(error)))`: the call only makes a step, which goes on with the function's result. */
function isOperand(fn: FunctionNode): boolean {
  const maker = callTaking(fn);
  return (
    maker !== undefined &&
    callTaking(maker) !== undefined &&
    returnedExpressions(fn).some(({ parent }) => parent === fn || parent.parent === fn.body)
  );
}

export function fitsHandler({ firstParameter, unlessHook }: Registration, { node }: FunctionValue): boolean {
  return (
    (!firstParameter || matches(firstParameter, firstParameterOf(node))) &&
    !(unlessHook && (alwaysRethrows(node) || isOperand(node)))
  );
}

/** The `on…` members of the object literals that an expression stands for. */
export function handlerMembers(
  { resolver }: Finder,
  expression: ts.Expression,
): { name: string; handlers: () => FunctionValue[] }[] {
  return resolver.valuesOf(expression).flatMap((owner) => {
    if (owner.kind !== 'object' || !ts.isObjectLiteralExpression(owner.node)) return [];
    return owner.node.properties
      .flatMap(({ name }) => textOfName(name) ?? [])
      .filter((name) => name.startsWith('on'))
      .map((name) => ({
        name,
        handlers: () => memberOf(resolver, owner, name, resolver.start()).filter(isFunctionValue),
      }));
  });
}

export function entryFor(
  finder: Finder,
  { host, registration }: Candidate<unknown>,
  site: ts.Node,
  handler: FunctionValue,
  parts: LabelParts,
): HandlerEntry {
  const name = (registration.label ?? '$name listener')
    .replace(/\$(name|method|owner)/g, (_all, key: keyof LabelParts) => shorten(parts[key] ?? ''))
    .replace(/\s+/g, ' ')
    .trim();
  return { kind: 'handler', host, name, handler, runtime: runtimeFor(finder, host, site) };
}

function runtimeFor(finder: Finder, host: Host, site: ts.Node): Runtime {
  // Electron gives a window Node's modules, whose callbacks then run in that window.
  const isInWindow =
    host.name === CALLBACK_HOST.name && !host.phase && finder.runtimeOf(site.getSourceFile()) === 'browser';
  return isInWindow
    ? 'browser'
    : (host.runtime ?? (isPageOnly(site) ? 'browser' : finder.runtimeOf(site.getSourceFile())));
}
