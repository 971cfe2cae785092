// A component keeps what its user types in its state, which a framework hands back with no assignment in sight.
import { ts } from 'ts-morph';
import { PAGE_STATE } from '../../hosts/apis/page-state';
import { scriptMapOf } from '../../workspace/components/script-map';
import { indexOf } from '../syntax/file-index';
import { dottedName, finalName } from '../syntax/names';
import { contains, unwrap, withWrappers, type Invocation } from '../syntax/nodes';
import { unitAround } from '../syntax/units';
import { callsOfProp } from './callers';
import type { Resolver } from './resolver';

export interface StateWrites {
  owner: ts.Node;
  /** A text control writes it by itself. */
  isTyped: boolean;
  /** The calls of its setter. */
  writes: Invocation[];
}

/** Whether this is the prop through which a package's text control gives its text. */
export function getsTypedText(handler: ts.Node): boolean {
  const attribute = withWrappers(handler).parent.parent;
  if (!attribute || !ts.isJsxAttribute(attribute)) return false;
  const tag = attribute.parent.parent.tagName.getText();
  return (
    /^[A-Z]/.test(tag) && PAGE_STATE.takesText.test(tag) && PAGE_STATE.changes.test(attribute.name.getText())
  );
}

/** For the `text` of `const [text, setText] = useState('')`. */
function writesOfHook(resolver: Resolver, element: ts.BindingElement): StateWrites | undefined {
  const { elements, parent: declaration } = element.parent;
  const made = declaration.initializer && unwrap(declaration.initializer);
  const isState = made && ts.isCallExpression(made) && finalName(made.expression) === PAGE_STATE.hook;
  const setter = isState && elements[0] === element && elements[1]?.getText();
  if (!setter) return undefined;
  const { calls, handovers } = indexOf(element.getSourceFile());
  const isInComponent = (node: ts.Node): boolean => contains(unitAround(element), node);
  const handed = (handovers.get(setter) ?? []).filter(isInComponent);
  const callsOfHanded = (each: ts.Node): Invocation[] => callsOfProp(resolver, each, resolver.start());
  return {
    owner: element,
    isTyped: handed.some((each) => getsTypedText(each) && callsOfHanded(each).length === 0),
    writes: [...(calls.get(setter) ?? []).filter(isInComponent), ...handed.flatMap(callsOfHanded)],
  };
}

function writesOfClass(state: ts.Node): StateWrites | undefined {
  const owner = ts.findAncestor(state, ts.isClassLike);
  const calls = indexOf(state.getSourceFile()).calls.get(PAGE_STATE.classSetter) ?? [];
  return owner && { owner, isTyped: false, writes: calls.filter((call) => contains(owner, call)) };
}

/** Markup names a member of the component without `this`, and a ref without its `value`. */
function isBoundToText(node: ts.Expression): boolean {
  const bound = scriptMapOf(node.getSourceFile())?.bound;
  const name = bound?.size ? dottedName(node)?.replace(/^this\.|(?<=^[\w$]+)\.value\b/, '') : undefined;
  return name !== undefined && PAGE_STATE.takesText.test(bound?.get(name) ?? '');
}

/** Undefined for a node that is no state of a component. */
export function writesOfState(resolver: Resolver, node: ts.Node): StateWrites | undefined {
  if (ts.isBindingElement(node) && ts.isArrayBindingPattern(node.parent)) return writesOfHook(resolver, node);
  if (!ts.isExpression(node)) return undefined;
  if (isBoundToText(node)) return { owner: node, isTyped: true, writes: [] };
  return dottedName(node) === PAGE_STATE.ofClass ? writesOfClass(node) : undefined;
}
