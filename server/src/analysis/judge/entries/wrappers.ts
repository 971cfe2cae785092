import type { Resolver } from '../../resolve/resolver';
import type { FunctionNode } from '../../syntax/nodes';
import type { HandlerEntry } from './entry-point';

/** The functions that were given to the wrappers which made this handler, innermost first. */
export function wrappedFunctions(resolver: Resolver, { handler }: HandlerEntry): FunctionNode[] {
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
