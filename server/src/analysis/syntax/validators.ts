// A form tries its text as it is typed, and keeps the verdict in a flag that its handlers test.
import { ts } from 'ts-morph';
import { indexOf } from './file-index';
import { contains, findAll, findOwn, insideOf, isInsideTry, mentionsOf, type Invocation } from './nodes';
import { stateChangesIn } from './state-changes';
import { unitAround } from './units';

/** Whether another function makes the very same call in a try, and sets a flag that is tested before this one. */
export function isVouchedForByFlag(call: Invocation): boolean {
  const [unit, written] = [unitAround(call), call.getText()];
  const isTwin = (other: Invocation): boolean =>
    other.getText() === written && isInsideTry(other) && !contains(unit, other);
  const twins = indexOf(call.getSourceFile()).invocations.filter(isTwin);
  if (twins.length === 0) return false;
  const tested = findOwn(insideOf(unit), ts.isIfStatement)
    .filter(({ expression }) => expression.end <= call.pos)
    .flatMap(({ expression }) => findAll(expression, ts.isIdentifier))
    .filter(({ text }) => mentionsOf(call, text).length === 0)
    .map(({ text }) => text.toLowerCase());
  return twins
    .flatMap((twin) => stateChangesIn(unitAround(twin)))
    .some(({ target }) =>
      tested.includes(target.replace(/^this\.|^set(?=[A-Z])|\.value$/g, '').toLowerCase()),
    );
}
