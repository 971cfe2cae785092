import { ts } from 'ts-morph';
import { GIVEN_TO_LISTENER, MADE_BY_CALL, type ErrorEmitter } from '../../../hosts/error-emitters';
import { finalNamesOf, matchesAny } from '../../../hosts/model/patterns';
import { listenersOn } from '../entries/conditions';
import { indexOf } from '../../syntax/file-index';
import { declaredName, dottedName, finalName } from '../../syntax/names';
import {
  argumentsOf,
  callTaking,
  enclosingFunction,
  findAll,
  hasModifier,
  isAssignment,
  isInlineFunction,
  literalText,
  mentionsOf,
  receiverOf,
  withWrappers,
  type Invocation,
} from '../../syntax/nodes';
import { heirsOf } from '../../resolve/classes';
import type { Resolver } from '../../resolve/resolver';
import type { Incident } from './results';

export interface UnheardEmitter {
  kind: ErrorEmitter;
  /** The call that makes it, or the parameter that receives it. */
  node: Invocation | ts.ParameterDeclaration;
}

const MAKERS = new Set(finalNamesOf([...MADE_BY_CALL, ...GIVEN_TO_LISTENER].flatMap(({ api }) => api)));
const LISTENS = /^(on|once|addListener|prependListener|prependOnceListener)$/;
const RETURNS_ITSELF = /^(on|once|addListener|set[A-Z]\w*|connect|end|resume|pause|ref|unref)$/;

/** Emitters made in this file that stay in sight and never get an 'error' listener. */
export function unheardEmittersIn(resolver: Resolver, source: ts.SourceFile): UnheardEmitter[] {
  return indexOf(source).invocations.flatMap((call): UnheardEmitter[] => {
    if (!ts.isNewExpression(call) && !MAKERS.has(finalName(call.expression) ?? '')) return [];
    const [first, last] = [argumentsOf(call)[0], argumentsOf(call).at(-1)];
    if (finalName(call.expression) === 'on' && literalText(first) !== 'connection') return [];
    const names = resolver.apiNamesOf(call.expression);
    const made = MADE_BY_CALL.find(({ api }) => matchesAny(api, names));
    if (made) return mayBeHeard(resolver, call) ? [] : [{ kind: made, node: call }];
    const given = GIVEN_TO_LISTENER.find(
      ({ api, event }) => matchesAny(api, names) && (!event || event === literalText(first)),
    );
    const parameter = given && last && isInlineFunction(last) ? last.parameters[0] : undefined;
    if (!given || !parameter || !ts.isIdentifier(parameter.name)) return [];
    const isHeard = mentionsOf(parameter.parent, parameter.name.text).some((use) =>
      mayBeHeard(resolver, use),
    );
    return isHeard ? [] : [{ kind: given, node: parameter }];
  });
}

/** The running program's own binary is always there to be started. */
export function incidentOf({ node }: UnheardEmitter): Incident {
  const [command] = ts.isParameter(node) ? [] : argumentsOf(node);
  return {
    trigger: command && dottedName(command) === 'process.execPath' ? 'bug' : 'environment',
    node,
    steps: [],
  };
}

/** Whether the call emits this event on an object that is made in the project, and that nobody listens to. */
export function emitsUnheard(resolver: Resolver, call: Invocation, event: string): boolean {
  const emitter = receiverOf(call);
  if (!emitter || literalText(argumentsOf(call)[0]) !== event) return false;
  if (listenersOn(resolver, emitter, event).length > 0) return false;
  // The code has asked whether anybody listens.
  if (
    enclosingFunction(call)
      ?.getText()
      .match(/listener(s|Count)\(/)
  )
    return false;
  const sites = resolver.valuesOf(emitter).flatMap((value): readonly ts.Node[] => {
    if (value.kind === 'external') return value.site ? [value.site] : [];
    if (value.kind !== 'instance' || heirsOf(resolver.code, value.node).length > 0) return [];
    return resolver.code
      .mentions('calls', declaredName(value.node) ?? '')
      .filter(({ expression }) => resolver.code.declarationsOf(expression).includes(value.node));
  });
  return sites.filter(ts.isNewExpression).some((site) => !mayBeHeard(resolver, site));
}

/** True if this use adds the listener, or hands the emitter to code that might. */
function mayBeHeard(resolver: Resolver, use: ts.Expression, isAlias: boolean = false): boolean {
  const node = withWrappers(use);
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) {
    const call =
      ts.isCallExpression(parent.parent) && parent.parent.expression === parent ? parent.parent : undefined;
    if (!call) return parent.name.text === 'onerror' || parent.name.text === 'on';
    const event = literalText(call.arguments[0]);
    if (
      (LISTENS.test(parent.name.text) || parent.name.text === 'addEventListener') &&
      (event ?? 'error') === 'error'
    )
      return true;
    return RETURNS_ITSELF.test(parent.name.text) && mayBeHeard(resolver, call, isAlias);
  }
  const taker = callTaking(node);
  // `pipe` does not listen for errors on either side, and gives back its destination.
  if (taker && finalName(taker.expression) === 'pipe') return mayBeHeard(resolver, taker, isAlias);
  if (ts.isVariableDeclaration(parent) || (isAssignment(parent) && parent.right === node)) {
    const holder = ts.isVariableDeclaration(parent) ? parent.name : parent.left;
    return isAlias || mayBeHeardThrough(resolver, holder);
  }
  const isOnlyTested =
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    (isAssignment(parent) && parent.left === node);
  return !ts.isExpressionStatement(parent) && !isOnlyTested;
}

function mayBeHeardThrough(resolver: Resolver, holder: ts.Node): boolean {
  const source = holder.getSourceFile();
  if (ts.isIdentifier(holder)) {
    const symbol = resolver.code.symbolOf(holder);
    const statement = symbol?.valueDeclaration?.parent.parent;
    if (statement && hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return true;
    return mentionsOf(source, holder.text).some(
      (use) => resolver.code.symbolOf(use) === symbol && mayBeHeard(resolver, use, true),
    );
  }
  if (!ts.isPropertyAccessExpression(holder)) return !ts.isObjectBindingPattern(holder);
  const name = dottedName(holder);
  if (!name?.startsWith('this.') || listenersOn(resolver, holder, 'error').length > 0) return true;
  return findAll(source, ts.isPropertyAccessExpression).some(
    (use) => dottedName(use) === name && mayBeHeard(resolver, use, true),
  );
}
