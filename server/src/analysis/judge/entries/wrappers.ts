import { ts } from 'ts-morph';
import { isGenerated } from '../../../workspace/components/script-map';
import type { Resolver } from '../../resolve/resolver';
import { findOwn, type FunctionNode } from '../../syntax/nodes';
import type { HandlerEntry } from './entry-point';

/** The functions that were given to the wrappers which made this handler, innermost first, or that its markup calls. */
export function wrappedFunctions(resolver: Resolver, { handler }: HandlerEntry): FunctionNode[] {
  if (isGenerated(handler.node))
    return findOwn(handler.node.body, ts.isCallExpression)
      .flatMap(({ expression }) => resolver.functionsOf(expression))
      .map(({ node }) => node);
  const layers = [handler];
  for (const { frame } of layers) {
    const given = frame?.args.flatMap((argument) => resolver.functionsOf(argument, frame.caller)) ?? [];
    layers.push(...given.filter((fn) => !layers.some(({ node }) => node === fn.node)));
  }
  return layers
    .slice(1)
    .map(({ node }) => node)
    .reverse();
}
