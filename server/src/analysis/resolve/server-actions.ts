// A function that is marked 'use server' looks like any other to its caller, but a page reaches it by a request.
import type { ts } from 'ts-morph';
import { hasDirective } from '../syntax/directives';
import { referenceName } from '../syntax/names';
import { enclosingFunction, isAsync, type FunctionNode } from '../syntax/nodes';

/** A component with no directive may run on the server, but a hook cannot. */
function isInPage(call: ts.Node): boolean {
  if (hasDirective(call.getSourceFile(), 'use client')) return true;
  let outermost: FunctionNode | undefined;
  for (let fn = enclosingFunction(call); fn; fn = enclosingFunction(fn)) {
    if (hasDirective(fn.body, 'use server')) return false;
    outermost = fn;
  }
  return !!outermost && !isAsync(outermost) && /^use[A-Z]/.test(referenceName(outermost) ?? '');
}

export function isRequestForAction(call: ts.Node, callee: FunctionNode): boolean {
  const home = callee.getSourceFile();
  return (
    home !== call.getSourceFile() &&
    isAsync(callee) &&
    (hasDirective(home, 'use server') || hasDirective(callee.body, 'use server')) &&
    isInPage(call)
  );
}
