import { ts } from 'ts-morph';
import type { Behaviour } from '../../hosts/model/behaviour';
import { EVERYDAY_METHODS } from '../../hosts/apis/harmless';
import { emitsUnheard } from '../judge/escapes/error-events';
import { loadedSpecifier } from '../syntax/file-index';
import { calleeLabel, finalName } from '../syntax/names';
import { argumentsOf, enclosingFunction, isInlineFunction, unwrap, type Invocation } from '../syntax/nodes';
import { isPlatformApi } from '../resolve/api-names';
import { isFunctionValue, isUntraced, type ExternalValue } from '../resolve/value';
import { isCheckedFirst, isTriedFirst } from './earlier-checks';
import { combine, effectOfCallback, NO_EFFECT, type Effect } from './effect';
import { anyOf, caused, isPromiseUse, lazy, NONE, promiseOf, type Flow, type Result, type Use } from './flow';
import { promiseTypeOf } from '../resolve/promise-types';
import { cannotFail } from './safe-arguments';
import type { Walk } from './walk';

/** What a timer or a plain emitter gives to its callback is the program's own, and no part of the platform. */
const RELAYED_VALUE = /^(events:|timers:|global:set(Timeout|Interval|Immediate)\b).*\(=>\)/;

/** A call into a library, or into code that cannot be seen. */
export function effectOfLibraryCall(walk: Walk, call: Invocation, callee: ExternalValue): Effect {
  const label = (): string => labelOf(call);
  if (loadedSpecifier(call)) return NO_EFFECT;
  if (call.expression.kind === ts.SyntaxKind.ImportKeyword) {
    // A launcher's bare `import(path)` fails as a static import would, and is meant to.
    if (ts.isExpressionStatement(call.parent) && !enclosingFunction(call)) return NO_EFFECT;
    return {
      ...NO_EFFECT,
      result: promiseOf(caused(call, 'known', () => 'import rejects when the module is missing')),
    };
  }
  if (callee.wrapped === 'promised') {
    return {
      ...NO_EFFECT,
      result: promiseOf(caused(call, 'known', () => `${label()} rejects with its callback's error`)),
    };
  }
  const behaviour = walk.resolver.behaviours.find(callee.names);
  const effect = behaviour
    ? effectOfBehaviour(walk, call, behaviour)
    : { ...NO_EFFECT, throws: throwsOfUnlisted(call, callee) };
  const isDecided =
    behaviour &&
    (behaviour.rejects !== undefined || behaviour.throws || behaviour.runs || behaviour.consumes);
  if (isDecided) return effect;
  // What a library makes of one of our functions, as `debounce(save)` does, fails when that function does.
  const [made] =
    callee.site && callee.names.every((name) => name.endsWith('()')) ? argumentsOf(callee.site) : [];
  if (made && !behaviour && walk.resolver.functionsOf(made).length > 0)
    return { ...effect, result: effectOfCallback(walk, made).result };
  const result: Result = (use) =>
    !isPromiseUse(use) || (behaviour?.droppable && use !== 'awaited')
      ? NONE
      : lazy(() => rejectionOfUnlisted(walk, call, callee, use));
  return { ...effect, result };
}

function labelOf(call: Invocation): string {
  return `${ts.isNewExpression(call) ? 'new ' : ''}${calleeLabel(call.expression)}`;
}

export function effectOfBehaviour(walk: Walk, call: Invocation, behaviour: Behaviour): Effect {
  const { runs, safeWith, classes = [] } = behaviour;
  const rejects =
    behaviour.rejects && !(safeWith && cannotFail(walk.resolver.code, call, safeWith)) && behaviour.rejects;
  const rejection = rejects ? caused(call, 'known', () => `${labelOf(call)} ${rejects}`, { classes }) : NONE;
  const own: Effect = {
    runs: [],
    throws: throwsOfListed(walk, call, behaviour),
    result: promiseOf(
      rejects ? lazy(() => (promiseTypeOf(walk.resolver.code, call) === 'never' ? NONE : rejection)) : NONE,
    ),
  };
  return runs ? combine([own, effectOfCallbacks(walk, call, runs)]) : own;
}

function throwsOfListed(walk: Walk, call: Invocation, behaviour: Behaviour): Flow {
  const { throws, safeWith, checkedBy, assertion, unlessCallback, unlessHeard, classes = [] } = behaviour;
  if (!throws || (safeWith && cannotFail(walk.resolver.code, call, safeWith, walk.frame))) return NONE;
  if (isTriedFirst(walk.resolver.code, call)) return NONE;
  if (unlessHeard && !emitsUnheard(walk.resolver, call, unlessHeard)) return NONE;
  const last = argumentsOf(call).at(-1);
  if (unlessCallback && last && walk.resolver.valuesOf(last, walk.frame).some(isFunctionValue)) return NONE;
  const strength =
    checkedBy && isCheckedFirst(call, checkedBy) ? 'unknown' : assertion ? 'assertion' : 'known';
  return caused(call, strength, () => `${labelOf(call)} ${throws}`, { classes });
}

function effectOfCallbacks(walk: Walk, call: Invocation, mode: NonNullable<Behaviour['runs']>): Effect {
  const args = argumentsOf(call);
  const method = finalName(call.expression) ?? '';
  // A reducer's initial value and the text that `replace` puts in are data.
  const candidates = /^reduce/.test(method)
    ? args.slice(0, 1)
    : /^replace/.test(method)
      ? args.filter((each) => isInlineFunction(unwrap(each)))
      : args;
  const callbacks = new Map(candidates.map((argument) => [argument, effectOfCallback(walk, argument)]));
  const all = combine([...callbacks.values()]);
  switch (mode) {
    case 'returned':
      return all;
    case 'collected':
      return { ...all, result: (use) => (use === 'elements' ? all.result('returned') : NONE) };
    case 'awaited':
      return {
        ...all,
        throws: NONE,
        result: promiseOf(anyOf([all.throws, all.result('returned'), all.result('iterated')])),
      };
    case 'dropped':
      return {
        ...all,
        result: NO_EFFECT.result,
        dropped: new Map([...callbacks].map(([argument, { result }]) => [argument, result('dropped')])),
      };
  }
}

function throwsOfUnlisted(call: Invocation, callee: ExternalValue): Flow {
  const isRelayed = !callee.declaration && callee.names.some((name) => RELAYED_VALUE.test(name));
  if (isRelayed ? EVERYDAY_METHODS.has(finalName(call.expression) ?? '') : isPlatformApi(callee)) return NONE;
  if (documentsThrow(callee.declaration) && !returnsPromise(callee.declaration)) {
    // Most of these document a misuse, such as an id that is taken.
    return caused(call, 'assertion', () => `${labelOf(call)} is documented to throw`);
  }
  if (callee.names.some((name) => name.startsWith('?:.') && EVERYDAY_METHODS.has(name.slice(3)))) return NONE;
  return caused(call, 'unknown', () => `${labelOf(call)} cannot be seen`);
}

function documentsThrow(declaration: ts.Declaration | undefined): boolean {
  if (!declaration) return false;
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const { text } = node.getSourceFile();
  const comment = ts.getLeadingCommentRanges(text, node.pos)?.at(-1);
  return comment !== undefined && /@(throws|exception)\b/.test(text.slice(comment.pos, comment.end));
}

function returnsPromise(declaration: ts.Declaration | undefined): boolean {
  const type = declaration && ts.isFunctionLike(declaration) ? declaration.type : undefined;
  return type !== undefined && /^(Promise|Thenable)/.test(type.getText(declaration?.getSourceFile()));
}

/** A promise from outside the project can reject. The less sure it is to be one, the more its use must show it. */
function rejectionOfUnlisted(walk: Walk, call: Invocation, callee: ExternalValue, use: Use): Flow {
  const type = promiseTypeOf(walk.resolver.code, call);
  if (type === 'never') return NONE;
  const isOneOfMany = callee.names.some((name) => name.startsWith('?:many'));
  const isKnown =
    type === 'promise' ||
    (type === 'thenable' && use !== 'dropped') ||
    (type === 'untyped' && use === 'awaited' && !isUntraced(callee));
  // The project's own interface, with no implementation in sight, is known to fail only to code that waits for it.
  const isUnseen = isOneOfMany || (isUntraced(callee) && use === 'dropped');
  if (isKnown && !isUnseen) return caused(call, 'known', () => `${labelOf(call)} can reject`);
  if (type === 'untyped' && use !== 'awaited') return NONE;
  return caused(call, 'unknown', () => `${labelOf(call)} cannot be seen`);
}

/** Whether `for await` reads from a library's stream, and not from a generator of the project's. */
export function isAsyncStream(walk: Walk, expression: ts.Expression): boolean {
  const { checker } = walk.resolver.code;
  const type = checker.getTypeAtLocation(expression);
  const isIterable = type.getProperties().some(({ name }) => name.startsWith('__@asyncIterator'));
  return (
    isIterable &&
    !/^Async(Generator|Iterable|IterableIterator)$|^Interface$/.test(type.getSymbol()?.name ?? '')
  );
}
