import { ts } from 'ts-morph';
import { textOfName } from '../syntax/names';
import { evaluate } from './expressions';
import type { Ref } from './summary';
import { UNDEFINED, type Walk } from './walk';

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
    const listed = isList ? listedAt(walk, value, position) : undefined;
    if (listed !== undefined)
      return bind(walk, element.name, withDefault(walk, listed, element.initializer), isHoisted);
    const part =
      key === undefined
        ? walk.term('item', '', isList ? [whole, walk.constant(position)] : [whole], element)
        : walk.term('member', key, [whole], element);
    if (key !== undefined) walk.operate('read', whole, element, part);
    bind(walk, element.name, withDefault(walk, part, element.initializer), isHoisted);
  });
}

/** One item of a list that is written out, or of what `await Promise.all([…])` makes of one. */
function listedAt(walk: Walk, value: Ref, position: number): Ref | undefined {
  const { kind, text, of } = walk.termAt(value);
  if (kind === 'list') return of.some((each) => walk.termAt(each).text === '...') ? undefined : of[position];
  const call = kind === 'operator' && text === 'await' ? walk.termAt(of[0] ?? UNDEFINED) : undefined;
  const [callee = UNDEFINED, list = UNDEFINED] = call?.kind === 'call' && call.text === 'all' ? call.of : [];
  const isOfPromise = walk.termAt(walk.termAt(callee).of[0] ?? UNDEFINED).text === 'Promise';
  const promise = isOfPromise ? listedAt(walk, list, position) : undefined;
  return promise === undefined ? undefined : walk.term('operator', 'await', [promise]);
}

export function withDefault(walk: Walk, value: Ref, fallback: ts.Expression | undefined): Ref {
  return fallback ? walk.term('operator', 'default', [value, evaluate(walk, fallback)]) : value;
}
