import { ts } from 'ts-morph';
import { textOfName } from '../syntax/names';
import { evaluate } from './expressions';
import type { Ref } from './summary';
import type { Walk } from './walk';

/** Gives a value to a name, or its parts to the names of a pattern. */
export function bind(walk: Walk, name: ts.BindingName, value: Ref, isHoisted: boolean = false): void {
  if (ts.isIdentifier(name)) return walk.declare(name, value, isHoisted);
  const whole = walk.term('claim', 'pattern', [value], name);
  const isList = ts.isArrayBindingPattern(name);
  if (isList) walk.operate('iterate', value, name);
  name.elements.forEach((element, position) => {
    if (ts.isOmittedExpression(element)) return;
    if (element.dotDotDotToken) return bind(walk, element.name, whole, isHoisted);
    const key = isList ? undefined : textOfName(element.propertyName ?? element.name);
    const part =
      key === undefined
        ? walk.term('item', '', isList ? [whole, walk.constant(position)] : [whole], element)
        : walk.term('member', key, [whole], element);
    if (key !== undefined) walk.operate('read', whole, element, part);
    bind(walk, element.name, withDefault(walk, part, element.initializer), isHoisted);
  });
}

export function withDefault(walk: Walk, value: Ref, fallback: ts.Expression | undefined): Ref {
  return fallback ? walk.term('operator', 'default', [value, evaluate(walk, fallback)]) : value;
}
