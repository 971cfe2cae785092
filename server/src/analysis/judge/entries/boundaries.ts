import { ts } from 'ts-morph';
import { BOUNDARIES } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { cached } from '../../../workspace/collections';
import { callsOf, propsPassedTo } from '../../resolve/callers';
import type { Resolver } from '../../resolve/resolver';
import type { TypeNode, Value } from '../../resolve/value';
import { finalName, textOfName } from '../../syntax/names';
import { callTaking, findAll, isFunctionNode } from '../../syntax/nodes';
import { typesAmong } from '../../resolve/classes';

const MAX_PLACES = 200;

const catchers = new WeakMap<Resolver, Map<ts.Node, boolean>>();

/** Whether some way from a node up to the page's root is seen, and has no error boundary on it. */
export function isRenderedUnguarded(resolver: Resolver, start: ts.Node): boolean {
  const places = new Set([start]);
  for (const place of places) {
    if (places.size > MAX_PLACES) return false;
    const end = ts.findAncestor(
      place,
      (node) => isRoot(resolver, node) || isOwner(node) || isCaughtAbove(resolver, node),
    );
    if (!end || isCaughtAbove(resolver, end)) continue;
    if (!isOwner(end)) return true;
    const elements = propsPassedTo(resolver, end, resolver.start()).flatMap((props) =>
      props.kind === 'object' ? props.node.parent : [],
    );
    const calls = isFunctionNode(end) ? callsOf(resolver, end, resolver.start()) : [];
    for (const above of [...elements, ...calls]) places.add(above);
  }
  return false;
}

/** A component or a hook: the outermost function or class round some code, but for one that mounts the page. */
function isOwner(node: ts.Node): node is TypeNode {
  const isUnit = (each: ts.Node): boolean => isFunctionNode(each) || ts.isClassLike(each);
  return isUnit(node) && ts.findAncestor(node.parent, isUnit) === undefined;
}

function isRoot(resolver: Resolver, node: ts.Node): boolean {
  const call = ts.isSourceFile(node) ? undefined : callTaking(node);
  return (
    !!call &&
    /^(render|hydrate)/.test(finalName(call.expression) ?? '') &&
    matchesAny(BOUNDARIES.roots, resolver.apiNamesOf(call.expression))
  );
}

/** The node is a child of a boundary, or is given to a function that may wrap it in one. */
function isCaughtAbove(resolver: Resolver, node: ts.Node): boolean {
  if (ts.isSourceFile(node)) return false;
  const { parent } = node;
  if (ts.isJsxElement(parent))
    return node !== parent.openingElement && mayCatch(resolver, parent.openingElement);
  if (ts.isJsxAttributes(node)) return mayCatch(resolver, node.parent);
  return (
    isOwner(node) &&
    !/^(memo|forwardRef|observer|)$/.test(
      finalName(callTaking(node)?.expression ?? (node as ts.Expression)) ?? '',
    )
  );
}

/** The project's components that an element stands for. Undefined where it may be one that cannot be seen, and catches. */
function componentsOf(resolver: Resolver, { tagName }: ts.JsxOpeningLikeElement): TypeNode[] | undefined {
  if (ts.isJsxNamespacedName(tagName) || (ts.isIdentifier(tagName) && /^[a-z]/.test(tagName.text))) return [];
  if (finalName(tagName) === 'Provider') return [];
  const isUnseen = (component: Value): boolean =>
    component.kind === 'external'
      ? finalName(tagName) === 'RouterProvider' || !matchesAny(BOUNDARIES.transparent, component.names)
      : component.kind !== 'function' && component.kind !== 'class';
  const components = resolver.valuesOf(tagName);
  return components.length === 0 || components.some(isUnseen) ? undefined : typesAmong(components);
}

/** Whether a component, or one that it renders round some children, may be a boundary. */
function holdsBoundary(resolver: Resolver, start: TypeNode): boolean {
  const components = new Set([start]);
  for (const component of components) {
    if (isBoundary(component)) return true;
    for (const element of findAll(component, ts.isJsxOpeningElement)) {
      const inner = componentsOf(resolver, element);
      if (!inner) return true;
      for (const each of inner) components.add(each);
    }
  }
  return false;
}

/** Whether an element may stop the failures of its children. */
function mayCatch(resolver: Resolver, element: ts.JsxOpeningLikeElement): boolean {
  const known = cached(catchers, resolver, () => new Map<ts.Node, boolean>());
  return (
    componentsOf(resolver, element)?.some((each) =>
      cached(known, each, () => holdsBoundary(resolver, each)),
    ) ?? true
  );
}

function isBoundary(node: TypeNode): boolean {
  return (
    ts.isClassLike(node) &&
    node.members.some(({ name }) => BOUNDARIES.methods.includes(textOfName(name) ?? ''))
  );
}
