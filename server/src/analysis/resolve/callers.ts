import { ts } from 'ts-morph';
import { BOUNDARY_WRAPPER } from '../../hosts/apis/protocols';
import { STORE_WORDS, STORES } from '../../hosts/apis/stores';
import { matchesAny } from '../../hosts/model/patterns';
import { unique } from '../../workspace/collections';
import { indexOf, LOADED_MODULE } from '../syntax/file-index';
import { declaredName, finalName, referenceName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  contains,
  enclosingFunction,
  hasModifier,
  isAssignment,
  withWrappers,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { calleesOf } from './call-results';
import { constructorOf, lineageOf, typesAmong } from './classes';
import type { Code } from './code';
import { computedLoadsOf } from './computed-loads';
import { dispatchesOf } from './named-actions';
import type { Resolver } from './resolver';
import { asDispatching, resultsOf } from './stores';
import { hop, type Trail, type TypeNode, type Value } from './value';

/** With more mentions than this, only those in the function's own file are tried. */
const MAX_MENTIONS_TRIED = 80;
const CONFIRM_HOPS = 4;

/** The names under which other code can know a function or class. */
function namesOf(code: Code, target: ts.Node): string[] {
  const owner = ts.isConstructorDeclaration(target) ? target.parent : target;
  const names = unique([referenceName(owner), declaredName(owner)]).filter((name) => name !== undefined);
  const isDefault =
    hasModifier(owner, ts.SyntaxKind.DefaultKeyword) ||
    ts.isExportAssignment(owner.parent) ||
    (isAssignment(owner.parent) && owner.parent.left.getText() === 'module.exports');
  const renamed = [...names, ...(isDefault ? ['default'] : [])].flatMap(
    (name) => code.localNamesOf(name).get(owner.getSourceFile()) ?? [],
  );
  const asLoaded = (): string[] => [
    LOADED_MODULE,
    ...computedLoadsOf(code, owner.getSourceFile()).flatMap(
      (load) => textOfName(ts.findAncestor(load, ts.isVariableDeclaration)?.name) ?? [],
    ),
  ];
  return unique([...names, ...renamed, ...(isDefault ? asLoaded() : [])]);
}

function nearby<T extends ts.Node>(mentions: readonly T[], target: ts.Node): readonly T[] {
  if (mentions.length <= MAX_MENTIONS_TRIED) return mentions;
  return mentions.filter((mention) => mention.getSourceFile() === target.getSourceFile());
}

function confirming(trail: Trail): Trail {
  return { hops: Math.min(trail.hops - 1, CONFIRM_HOPS) };
}

function includes(values: Value[], target: ts.Node): boolean {
  return values.some((value) => value.kind !== 'instance' && 'node' in value && value.node === target);
}

/** The calls in the project that name this function. */
export function callsOf(resolver: Resolver, fn: FunctionNode, trail: Trail): readonly Invocation[] {
  const near = confirming(trail);
  return resolver.rememberSearch('calls', fn, near, () => findCalls(resolver, fn, near));
}

function findCalls(resolver: Resolver, fn: FunctionNode, near: Trail): Invocation[] {
  const { code } = resolver;
  const names = namesOf(code, fn);
  if (!ts.isConstructorDeclaration(fn)) {
    const calls = code.mentionsNear('calls', names, [fn.getSourceFile()], MAX_MENTIONS_TRIED);
    return [
      ...calls.filter((call) => includes(calleesOf(resolver, call, near), fn)),
      ...dispatchesOf(code, fn),
    ];
  }
  const heirs = names.flatMap((name) => code.mentions('heirs', name)).map((clause) => clause.parent.parent);
  const calls = [
    ...[...names, ...heirs.map(declaredName)].flatMap((name) => code.mentions('calls', name ?? '')),
    ...heirs.flatMap((heir) =>
      (indexOf(heir.getSourceFile()).calls.get('super') ?? []).filter(
        (call) => ts.findAncestor(call, ts.isClassLike) === heir,
      ),
    ),
  ];
  const runsIt = (type: TypeNode): boolean =>
    lineageOf(resolver, type, near).types.filter(ts.isClassLike).map(constructorOf).find(Boolean) === fn;
  return nearby(calls, fn).filter((call) => typesAmong(calleesOf(resolver, call, near)).some(runsIt));
}

/** Whether other files could call a function by a name that is too common for `callsOf` to look there. */
export function mayHaveUnseenCalls(code: Code, fn: FunctionNode): boolean {
  const names = namesOf(code, fn);
  const isMember = (name: string): boolean => indexOf(fn.getSourceFile()).members.has(name);
  // A hook gives its functions out as the members of an object.
  const isLocal = enclosingFunction(fn) !== undefined && !names.some(isMember);
  return !isLocal && names.reduce((sum, name) => sum + code.count('calls', name), 0) > MAX_MENTIONS_TRIED;
}

/** The places where this function is handed on by name. */
export function handoversOf(resolver: Resolver, fn: FunctionNode, trail: Trail): readonly ts.Expression[] {
  const { code } = resolver;
  const near = confirming(trail);
  return resolver.rememberSearch('handovers', fn, near, () =>
    code
      .mentionsNear('handovers', namesOf(code, fn), [fn.getSourceFile()], MAX_MENTIONS_TRIED)
      .filter((mention) => includes(resolver.follow(mention, near), fn)),
  );
}

/** What a JSX tag renders. A component that a package has wrapped, as in `observer(Dialog)`, still gets the props. */
export function renderedBy(resolver: Resolver, tag: ts.Expression, trail: Trail): Value[] {
  return resolver.follow(tag, trail).flatMap((value) => {
    const wrapper = value.kind === 'external' ? value.site : undefined;
    const [given] =
      wrapper && !BOUNDARY_WRAPPER.test(finalName(wrapper.expression) ?? '') ? argumentsOf(wrapper) : [];
    const isNamed =
      given &&
      (ts.isCallExpression(given) || ts.isFunctionLike(given) || /^[A-Z]/.test(finalName(given) ?? ''));
    const inner = isNamed ? renderedBy(resolver, given, hop(trail, undefined)) : [];
    return inner.length > 0 && inner.every(({ kind }) => kind === 'function' || kind === 'class')
      ? inner
      : value;
  });
}

/** `onSave()` in the project's own `Dialog`, for the `save` of `<Dialog onSave={save} />`. */
export function callsOfProp(resolver: Resolver, given: ts.Node, trail: Trail): Invocation[] {
  const attribute = withWrappers(given).parent.parent;
  if (!attribute || !ts.isJsxAttribute(attribute)) return [];
  const { tagName } = attribute.parent.parent;
  const components = ts.isJsxNamespacedName(tagName) ? [] : renderedBy(resolver, tagName, confirming(trail));
  return components.flatMap((component) =>
    component.kind === 'function' || component.kind === 'class'
      ? (indexOf(component.node.getSourceFile()).calls.get(attribute.name.getText()) ?? []).filter((call) =>
          contains(component.node, call),
        )
      : [],
  );
}

/** The attributes of each JSX element that renders this component, and the actions that a store gives it. */
export function propsPassedTo(resolver: Resolver, component: TypeNode, trail: Trail): Value[] {
  const attributes = namesOf(resolver.code, component)
    .flatMap((name) => resolver.code.mentions('elements', name))
    .filter(
      ({ tagName }) =>
        !ts.isJsxNamespacedName(tagName) &&
        includes(renderedBy(resolver, tagName, confirming(trail)), component),
    )
    .map((element): Value => ({ kind: 'object', node: element.attributes }));
  return [...attributes, ...actionsConnectedTo(resolver, component, hop(trail, undefined))];
}

/** The `actions` of `connect(state, actions)(Component)`, in the component's own file or in one that imports it. */
function actionsConnectedTo(resolver: Resolver, component: TypeNode, trail: Trail): Value[] {
  const { code } = resolver;
  if (code.count('calls', STORE_WORDS.connect) === 0) return [];
  const uses = namesOf(code, component)
    .flatMap((name) => nearby(code.mentions('handovers', name), component))
    .flatMap((use) => connectsAround(resolver, use).map((call) => ({ use, call })));
  const given = uses
    .filter(
      ({ use }) =>
        use.getSourceFile() === component.getSourceFile() ||
        includes(resolver.follow(use, confirming(trail)), component),
    )
    .map(({ call }) => call)
    .flatMap((call) => argumentsOf(call).slice(1, 2))
    .flatMap((actions) => resolver.follow(actions, trail));
  return [...asDispatching(given), ...resultsOf(resolver, given, trail)];
}

/** The calls of `connect` in the statement that hands a component on, be it through other wrappers. */
function connectsAround(resolver: Resolver, use: ts.Node): Invocation[] {
  const statement = ts.findAncestor(use, ts.isStatement) ?? use;
  return (indexOf(use.getSourceFile()).calls.get(STORE_WORDS.connect) ?? []).filter(
    (call) =>
      ts.isCallExpression(call.parent) &&
      contains(statement, call) &&
      matchesAny(STORES.connects, resolver.apiNamesOf(call.expression)),
  );
}
