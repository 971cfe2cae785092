import { ts } from 'ts-morph';
import { GIVE_QUIET_PROMISES } from '../../../hosts/apis/protocols';
import { packageOfName } from '../../resolve/api-names';
import { isChainLink } from '../../syntax/names';
import { receiverOf, unwrap } from '../../syntax/nodes';
import type { Court } from './court';

/** Whether a chain begins with a promise of Bluebird's, which prints a rejection that nobody hears and ends nothing. */
export function isQuietPromise(court: Court, promise: ts.Node): boolean {
  const call = ts.isExpression(promise) ? unwrap(promise) : promise;
  if (!ts.isCallExpression(call)) return false;
  const earlier = isChainLink(call) ? receiverOf(call) : undefined;
  if (earlier) return isQuietPromise(court, earlier);
  return court.resolver
    .apiNamesOf(call.expression)
    .map(packageOfName)
    .filter((name) => Object.hasOwn(GIVE_QUIET_PROMISES, name))
    .some((name) =>
      court.packages.hasVersion(call.getSourceFile().fileName, name, GIVE_QUIET_PROMISES[name] ?? ''),
    );
}
