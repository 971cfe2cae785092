import type { ts } from 'ts-morph';
import { isContinuationName } from '../../resolve/parameters';
import { enclosingFunction, parametersOf } from '../../syntax/nodes';
import type { HandlerEntry } from './entry-point';

/** Whether code here can see the `callback` parameter of a function around it. */
export function seesContinuation(node: ts.Node): boolean {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    if (parametersOf(fn).some(({ name }) => isContinuationName(name))) return true;
  }
  return false;
}

export function passesOnContinuations({ handler, call, reference, isContinuation }: HandlerEntry): boolean {
  const site = call ?? reference;
  return isContinuation === true || (site !== undefined && seesContinuation(site) && !handler.frame);
}
