import { ts } from 'ts-morph';
import { OPTIONS } from '../../hosts/apis/protocols';
import { textOfName } from '../syntax/names';

/** The options around a literal that is one of their sections, or lies in one. Otherwise the literal itself. */
export function optionsAround(literal: ts.ObjectLiteralExpression): ts.ObjectLiteralExpression {
  for (let each = literal; ts.isPropertyAssignment(each.parent); each = each.parent.parent)
    if (OPTIONS.sections.includes(textOfName(each.parent.name) ?? '')) return each.parent.parent;
  return literal;
}

/** The keys of a literal under which an instance that is made of it gets further members. */
export function lendingKeysOf({ properties }: ts.ObjectLiteralExpression | ts.JsxAttributes): string[] {
  return [...properties]
    .flatMap(({ name }) => textOfName(name) ?? [])
    .filter((key) => key === OPTIONS.merged || key === OPTIONS.maker || OPTIONS.bases.includes(key));
}
