import { ts } from 'ts-morph';
import { matches } from '../../../hosts/model/patterns';
import { renderedBy } from '../../resolve/callers';
import { isExternal, type FunctionValue, type Value } from '../../resolve/value';
import { finalName, textOfName } from '../../syntax/names';
import { findAll } from '../../syntax/nodes';
import type { HandlerEntry } from './entry-point';
import { entryFor, handlerMembers, type Finder } from './finder';

export function attributeValue({ initializer }: ts.JsxAttribute): ts.Expression | undefined {
  return initializer && ts.isJsxExpression(initializer) ? initializer.expression : undefined;
}

/** `<button onClick={handler}>`. */
export function entriesOfAttribute(finder: Finder, attribute: ts.JsxAttribute): HandlerEntry[] {
  const value = attributeValue(attribute);
  if (!value) return [];
  return entriesOfProp(finder, attribute, textOfName(attribute.name) ?? '', () =>
    finder.resolver.functionsOf(value),
  ).map((entry) => ({ ...entry, reference: value }));
}

/** `<button {...handlers}>`. Props that a component only passes on are found where it is used. */
export function entriesOfSpread(finder: Finder, spread: ts.JsxSpreadAttribute): HandlerEntry[] {
  const { expression } = spread;
  const isProp = (each: ts.Declaration): boolean =>
    ts.isParameter(ts.isBindingElement(each) ? ts.walkUpBindingElementsAndPatterns(each) : each);
  if (ts.isIdentifier(expression) && finder.resolver.code.declarationsOf(expression).some(isProp)) return [];
  return handlerMembers(finder, expression).flatMap(({ name, handlers }) =>
    entriesOfProp(finder, spread, name, handlers),
  );
}

function entriesOfProp(
  finder: Finder,
  attribute: ts.JsxAttributeLike,
  name: string,
  handlers: () => FunctionValue[],
): HandlerEntry[] {
  const candidate = finder.catalogue.attributes.find(({ registration }) =>
    matches(registration.attribute, name),
  );
  if (!candidate || !reachesTheHost(finder, attribute, name)) return [];
  return handlers().map((handler) => entryFor(finder, candidate, attribute, handler, { name }));
}

/** A project's component decides for itself what becomes of a prop, unless it passes the prop on unseen. */
function reachesTheHost({ resolver }: Finder, attribute: ts.JsxAttributeLike, name: string): boolean {
  const { tagName } = attribute.parent.parent;
  if (
    ts.isJsxNamespacedName(tagName) ||
    (ts.isIdentifier(tagName) && /^[a-z]/.test(finalName(tagName) ?? ''))
  )
    return true;
  if (!/^on[A-Z]/.test(name)) return false;
  const passesOn = (component: Value): boolean => {
    if (component.kind !== 'function' && component.kind !== 'class') return isExternal(component);
    const mentions = findAll(component.node, ts.isIdentifier, (node) => !ts.isTypeNode(node)).some(
      ({ text }) => text === name,
    );
    return !mentions && findAll(component.node, ts.isJsxSpreadAttribute).length > 0;
  };
  const components = renderedBy(resolver, tagName, resolver.start());
  return components.length === 0 || components.some(passesOn);
}
