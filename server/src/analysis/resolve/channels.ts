// A page asks another process over a named channel, and its promise fails as the handler of that channel does.
import { ts } from 'ts-morph';
import { CHANNELS } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { dottedName, finalName } from '../syntax/names';
import { argumentsOf, literalText, type Invocation } from '../syntax/nodes';
import type { Resolver } from './resolver';
import type { FunctionValue } from './value';

/** The words of a channel, or the constant that holds them. */
function channelOf({ code }: Resolver, call: Invocation): string | ts.Node | undefined {
  const [name] = argumentsOf(call);
  if (!name || !dottedName(name)) return literalText(name);
  const [declaration] = code.declarationsOf(name);
  const isConstant = declaration && !ts.isParameter(declaration) && !ts.isBindingElement(declaration);
  return isConstant
    ? (literalText((declaration as ts.HasExpressionInitializer).initializer) ?? declaration)
    : undefined;
}

/** Known by its name, since a preload script often hands the asker to its page under the same one. */
function isByAsker(call: Invocation): boolean {
  return dottedName(call.expression)?.split('.').at(-2) === CHANNELS.asker;
}

/** The project's functions that answer this call in another process. */
export function handlersAnswering(resolver: Resolver, call: Invocation): FunctionValue[] {
  const { asks, answers, answerer } = CHANNELS;
  if (finalName(call.expression) !== asks) return [];
  const channel = isByAsker(call) ? channelOf(resolver, call) : undefined;
  if (channel === undefined) return [];
  return answers
    .flatMap((name) => resolver.code.mentions('calls', name))
    .filter((each) => channelOf(resolver, each) === channel)
    .filter((each) => matchesAny(answerer, resolver.apiNamesOf(each.expression)))
    .flatMap((each) => argumentsOf(each).slice(1, 2))
    .flatMap((handler) => resolver.functionsOf(handler));
}

/** Whether the application's windows make JSON of an argument, each time that they send on a listener's channel. */
export function isSentAsJson(resolver: Resolver, listening: Invocation, position: number): boolean {
  const channel = channelOf(resolver, listening);
  const sent = (channel === undefined ? [] : resolver.code.mentions('calls', CHANNELS.sends))
    .filter(isByAsker)
    .filter((call) => channelOf(resolver, call) === channel)
    .map((call) => argumentsOf(call)[position]);
  return (
    sent.length > 0 &&
    sent.every(
      (each) => each && ts.isCallExpression(each) && dottedName(each.expression) === 'JSON.stringify',
    )
  );
}
