import { ts } from 'ts-morph';
import { finalNamesOf, matches } from '../../../hosts/model/patterns';
import { isGenerated } from '../../../workspace/components/script-map';
import { indexOf } from '../../syntax/file-index';
import { textOfName } from '../../syntax/names';
import { argumentsOf, isInlineFunction, isInvocation, unwrap, type Invocation } from '../../syntax/nodes';
import { attributeValue, entriesOfAttribute, entriesOfSpread } from './attribute-sites';
import { entriesOfCall, mayRegister } from './call-sites';
import { declaredEntries } from './declared-sites';
import type { HandlerEntry } from './entry-point';
import type { Finder } from './finder';
import { entriesOfAssignment, entriesOfObjectAssign, isObjectAssign } from './property-sites';

/** A place that may hand a function to a host. A file stands for its classes and exports. */
export type Site = Invocation | ts.BinaryExpression | ts.JsxAttributeLike | ts.SourceFile;

export function sitesIn(finder: Finder, source: ts.SourceFile): Site[] {
  const { invocations, assignments, attributes } = indexOf(source);
  const { properties } = finder.catalogue;
  const propertyNames = finalNamesOf(properties.flatMap(({ registration }) => registration.property));
  const attributeNames = finder.catalogue.attributes.flatMap(({ registration }) => registration.attribute);
  return [
    source,
    ...invocations.filter((call) => isObjectAssign(call) || mayRegister(finder, call)),
    ...[...assignments].flatMap(([name, list]) => (matches(propertyNames, name) ? list : [])),
    ...attributes.filter(
      (each) => ts.isJsxSpreadAttribute(each) || matches(attributeNames, textOfName(each.name) ?? ''),
    ),
  ];
}

/** Whether all that the site registers is written in it, and so lies in the same file. */
export function isSelfContained(site: Site): boolean {
  if (ts.isSourceFile(site) || ts.isJsxSpreadAttribute(site) || isGenerated(site)) return false;
  const values = isInvocation(site)
    ? argumentsOf(site)
    : [ts.isJsxAttribute(site) ? attributeValue(site) : site.right];
  return values.every(
    (value) => !value || isInlineFunction(unwrap(value)) || ts.isLiteralExpression(unwrap(value)),
  );
}

export function entriesOfSite(finder: Finder, site: Site): HandlerEntry[] {
  if (ts.isSourceFile(site)) return declaredEntries(finder, site);
  if (isInvocation(site))
    return isObjectAssign(site) ? entriesOfObjectAssign(finder, site) : entriesOfCall(finder, site);
  if (ts.isJsxSpreadAttribute(site)) return entriesOfSpread(finder, site);
  return ts.isJsxAttribute(site) ? entriesOfAttribute(finder, site) : entriesOfAssignment(finder, site);
}
