// Before `async`, libraries ran a generator as such a function, and each `yield` in it waited for a promise.
import { ts } from 'ts-morph';
import { COROUTINES } from '../../hosts/apis/control';
import { indexOf } from './file-index';
import { finalName } from './names';
import { callTaking, isAsync } from './nodes';

export function isCoroutine(fn: ts.Node): boolean {
  const runner = ts.isFunctionExpression(fn) && fn.asteriskToken ? callTaking(fn) : undefined;
  if (!runner) return false;
  const source = fn.getSourceFile();
  const name = finalName(runner.expression) ?? '';
  const isNamed = (own: string): boolean =>
    own === name ||
    [`${own}: ${name}`, `${own} as ${name}`].some((renaming) => source.text.includes(renaming));
  return Object.entries(COROUTINES).some(
    ([module, names]) => indexOf(source).imports.has(module) && names.some(isNamed),
  );
}

/** Whether a function's failures reject the promise that its caller gets. */
export function runsAsAsync(fn: ts.Node): boolean {
  return isAsync(fn) || isCoroutine(fn);
}
