import { ts } from 'ts-morph';
import { matches, matchesAny } from '../../hosts/patterns';
import { isOwn } from '../code';
import { finalName, textOfName } from '../syntax/names';
import { findAll } from '../syntax/nodes';
import { memberName, nameOfDeclaration } from '../values/api-names';
import { isExternal, type Value } from '../values/value';
import type { HandlerEntry } from './entry-point';
import { entryFor, type Finder } from './finder';

/** `element.onclick = handler`. */
export function entriesOfAssignment(finder: Finder, { left, right }: ts.BinaryExpression): HandlerEntry[] {
  const { resolver, catalogue } = finder;
  if (!ts.isPropertyAccessExpression(left)) return [];
  const name = left.name.text;
  const declarations = resolver.code.declarationsOf(left);
  const declared = declarations.filter((each) => !isOwn(each)).map(nameOfDeclaration);
  const owners = declared.length > 0 ? [] : resolver.valuesOf(left.expression);
  // Without types, only the platform's all-lower-case spelling tells `onclick` from the project's `onSave`.
  const isPlatformSpelling = /^[a-z]+$/.test(name) && owners.every(isExternal);
  const paths = owners
    .filter(isExternal)
    .flatMap(({ names }) => names.map((owner) => memberName(owner, name)));
  const names = [
    ...declared,
    ...paths.filter((path) => !path.startsWith('?')),
    ...(isPlatformSpelling ? [`?:.${name}`] : []),
  ];
  const candidate = catalogue.properties.find(({ registration }) => matchesAny(registration.property, names));
  if (!candidate) return [];
  return resolver.functionsOf(right).map((handler) => ({
    ...entryFor(finder, candidate, left, handler, { name }),
    reference: right,
    event: name.replace(/^on/, ''),
    receiver: left.expression,
  }));
}

export function attributeValue({ initializer }: ts.JsxAttribute): ts.Expression | undefined {
  return initializer && ts.isJsxExpression(initializer) ? initializer.expression : undefined;
}

/** `<button onClick={handler}>`. */
export function entriesOfAttribute(finder: Finder, attribute: ts.JsxAttribute): HandlerEntry[] {
  const name = textOfName(attribute.name) ?? '';
  const value = attributeValue(attribute);
  const candidate = finder.catalogue.attributes.find(({ registration }) =>
    matches(registration.attribute, name),
  );
  if (!candidate || !value || !reachesTheHost(finder, attribute, name)) return [];
  return finder.resolver.functionsOf(value).map((handler) => ({
    ...entryFor(finder, candidate, attribute, handler, { name }),
    reference: value,
  }));
}

/** A project's component decides for itself what becomes of a prop, unless it passes the prop on unseen. */
function reachesTheHost({ resolver }: Finder, attribute: ts.JsxAttribute, name: string): boolean {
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
  const components = resolver.valuesOf(tagName);
  return components.length === 0 || components.some(passesOn);
}
