import { LEFT_OUT } from '../../hosts/apis/left-out';
import { matchesAny } from '../../hosts/model/patterns';
import { failing, NONE, type Flow } from './flow';
import { testsBefore, withHomes } from './history';
import { hasSeenTo, type Read } from './missing-reads';
import { assess } from './triggers';
import { argumentsOf, calleesOf, isCall, isSame, mentions, partOf, type Value } from './values';

function namesOf(value: Value): string[] {
  return isCall(value)
    ? calleesOf(value)
        .flatMap((callee) => (callee.kind === 'library' ? callee.names : []))
        .map((name) => `${name}()`)
    : value.scope.links.namesAt(value.scope, value.term.site);
}

/** A test of its owner or of a neighbour, such as `mentions.users.size` or `msg.photo`, may rule the absence out. */
function isAskedAbout({ position, value }: Read): boolean {
  const owner = partOf(isCall(value) ? partOf(value, 0) : value, 0);
  const isOfOwner = (part: Value): boolean => isSame(part, value) || isSame(part, owner);
  return [...withHomes(position)].some((each) =>
    testsBefore(each).some((test) => mentions(test.value, isOfOwner)),
  );
}

/** A member or a result that a library leaves empty in ordinary use. */
export function whenLeftOut(read: Read): Flow {
  const { position, value, cause } = read;
  const names = value.term.site < 0 ? [] : namesOf(value);
  const row = LEFT_OUT.find(({ api }) => matchesAny(api, names));
  const isUsed = (name: string): boolean =>
    (['elements', 'calls', 'renames'] as const).some((kind) => value.scope.links.hasMember(kind, name));
  // With a second argument, such a method writes.
  if (isCall(value) && row?.trigger === 'environment' && argumentsOf(value).length > 1) return NONE;
  if (!row || row.onlyWith?.some(isUsed) === false || isAskedAbout(read)) return NONE;
  const reason = cause(`$ is missing ${row.when}`, { needsDefault: !row.isLookUp });
  if (row.trigger !== 'key') return failing(reason, { trigger: row.trigger });
  const keys = isCall(value) ? argumentsOf(value).slice(0, 1) : [];
  return hasSeenTo(position, keys, ({ term }) => term === value.term)
    ? NONE
    : failing(reason, assess({ kind: 'key', operands: keys }, false));
}
