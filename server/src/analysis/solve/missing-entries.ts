import { MAP_READS } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isNothing } from '../summarise/absences';
import type { Moment } from '../summarise/summary';
import { callGiving } from './answered-calls';
import { failing, NONE, type Flow } from './flow';
import { decidingTest, eventsBefore, freshTestsBefore, isDeadEnd, testsBefore, withHomes } from './history';
import { hasSeenTo, isHandedOver, isTested, type Read } from './missing-reads';
import { pathOf } from './paths';
import { isKeyOfPeer } from './peer-keys';
import { queryArgumentsOf, rowKeysOf, selectsRow } from './queries';
import { assess } from './triggers';
import { areRefuted, constantOf, split } from './truth';
import {
  argumentsOf,
  bindingOf,
  calleesOf,
  calleeSpelling,
  enter,
  homeOf,
  isCall,
  isOperator,
  isSame,
  mentions,
  ownCalleesOf,
  partOf,
  partsOf,
  plain,
  receiverOf,
  returnsOf,
  scopeOf,
  valueAt,
  valueOf,
  variableOf,
  type Position,
  type Scope,
  type Value,
} from './values';

const MAX_FINDER_DEPTH = 2;

function whyMissing(keys: readonly Value[]): string {
  return keys.some(isKeyOfPeer)
    ? '$ is missing for a peer that has not sent the message that adds it'
    : '$ is missing for some key that the sender can choose';
}

/** A row that is sought by a key from outside need not exist. */
export function afterFailedFind({ position, value, cause }: Read, query: Value): Flow {
  const keys = rowKeysOf(query);
  if (
    !keys ||
    isHandedOver(
      position,
      (part) => isSame(part, value),
      ({ term }) => term === query.term,
    )
  )
    return NONE;
  return failing(
    cause('$ is null for a key that the database does not hold'),
    assess({ kind: 'key', operands: keys, isOfRow: true }, false),
  );
}

function isMapRead(call: Value): boolean {
  return calleesOf(call).some((callee) => callee.kind === 'library' && matchesAny(MAP_READS, callee.names));
}

/** An object that is written out, or that starts so and is filled under keys that are worked out. */
function isTable(start: Value): boolean {
  const value = plain(start);
  const { term, scope } = value;
  const isHeld = (term.kind === 'name' || term.kind === 'member') && term.site >= 0;
  const { assigned = [], inserted = [] } = isHeld ? variableOf(value) : {};
  const isWrittenOut = (each: Value): boolean =>
    each.term.kind === 'object' || calleeSpelling(each) === 'Object.create';
  return (
    term.kind === 'object' ||
    (inserted.length > 0 &&
      assigned.length > 0 &&
      assigned.every((each) => isWrittenOut(plain(valueAt(scope, each)))))
  );
}

/** The search in `list[list.findIndex(test)]` or `list.filter(test)[0]`. Any other look-up is its own. */
function searchBehind(value: Value): Value {
  if (value.term.kind !== 'item') return value;
  const [list, index] = [plain(partOf(value, 0)), plain(partOf(value, 1))];
  const search =
    index.term.text === 'findIndex'
      ? index
      : index.term.value === 0 && list.term.text === 'filter'
        ? list
        : value;
  return isCall(search) && partOf(search, 1).term.kind === 'function' ? search : value;
}

/** A lookup by a key of the program's own mostly finds what it seeks. Another party can send any key. */
export function afterFailedLookup(read: Read): Flow {
  const { position, value, cause } = read;
  const { scope, term } = value;
  if (selectsRow(value)) return afterFailedFind(read, value);
  const table = term.kind === 'item' ? partOf(value, 0) : receiverOf(value);
  const search = searchBehind(value);
  const keys = keysOf(partOf(search, 1)).filter((key) =>
    mentions(key, (part) => part.term.kind === 'parameter' || part.term.kind === 'call', 12),
  );
  if (!table) return NONE;
  if (keys.length === 0) return afterSearchOfInput(read, table);
  if (
    search !== value
      ? isTested(position, search)
      : term.kind === 'item'
        ? !isTable(table)
        : term.text === 'get' && !isMapRead(value)
  )
    return NONE;
  // A list's `find` takes a test. One that takes a value is some other method, and may always give something.
  if (term.text === 'find' && partOf(value, 1).term.kind !== 'function') return NONE;
  const isUsedBefore = scope.summary.operations.some(
    (each) =>
      each.site < term.site &&
      each.part !== undefined &&
      ![term, partOf(value, 0).term].includes(valueOf(scope, each.part).term) &&
      valueOf(scope, each.term).term.text === table.term.text,
  );
  if ((isUsedBefore && search === value) || hasSeenTo(position, keys, (call) => call.term === search.term))
    return NONE;
  if (isFiledAround(position, table, keys)) return NONE;
  const doubtedTable = scope.links.holds(scope, term.site, 'doubted-table') ? table.term.text : undefined;
  return failing(
    cause(whyMissing(keys)),
    assess({ kind: 'key', operands: keys, doubtedTable, isOfOwnTable: true }, false),
  );
}

/** A callback reads the entry that the function around it has filed before it made that callback. */
function isFiledAround(position: Position, table: Value, keys: readonly Value[]): boolean {
  const files = (call: Value): boolean =>
    call.term.text === 'set' &&
    isSame(receiverOf(call) ?? call, table) &&
    keys.some((key) => isSame(partOf(call, 1), key));
  return [...withHomes(position)]
    .slice(1)
    .some((home) =>
      [...eventsBefore(home)].some(
        (event) => event.kind === 'passed' && files(valueOf(home.scope, event.term)),
      ),
    );
}

/** Whatever a search asks for, a list that another party has sent need not hold it. */
function afterSearchOfInput({ position, value, cause }: Read, list: Value): Flow {
  if (value.term.text !== 'find' || partOf(value, 1).term.kind !== 'function') return NONE;
  const { root } = pathOf(list);
  const isAbout = (part: Value): boolean => isSame(part, list) || isSame(part, root);
  if (testsBefore(position).some((test) => mentions(test.value, isAbout))) return NONE;
  return failing(
    cause('$ is missing where the list holds no such item'),
    assess({ kind: 'key', operands: [list], isOfOwnTable: true }, false),
  );
}

/** Whether a value is the callback's own parameter, or a part of it. */
function isOfItem(value: Value): boolean {
  return value.term.kind === 'parameter' || (value.term.of.length > 0 && isOfItem(partOf(value, 0)));
}

/** The key itself, or what `find((user) => user.id === id)` compares with. */
function keysOf(given: Value): Value[] {
  if (given.term.kind !== 'function') return [given];
  const { links, context } = given.scope;
  const [test, another] = returnsOf(scopeOf(links, { unit: given.term.text, context }));
  return test && !another && isOperator(test, '===', '==')
    ? partsOf(test).filter((side) => !isOfItem(side))
    : [];
}

/** Whether a call of the project's own function gives nothing for some arguments. */
export function mayFindNothing(call: Value, depth: number = 0): boolean {
  const [callee, another] = ownCalleesOf(call);
  if (!callee || another || depth === MAX_FINDER_DEPTH) return false;
  const scope = enter(call.scope, callee, bindingOf(call, callee));
  const { returns, terms } = scope.summary;
  const isPossible = ({ at }: Moment): boolean =>
    !isDeadEnd(scope, at, -1) &&
    !areRefuted(testsBefore({ scope, at }), {
      tests: freshTestsBefore({ scope: call.scope, at: call.term.at ?? -1 }, call.term.text),
    });
  return (
    returns.some(({ term }) => !isNothing(terms[term])) &&
    returns.some((each) => givesNothing(scope, each, depth) && isPossible(each))
  );
}

/** A function that gives up for a reason of its own, such as a missing feature, does so for any key. */
function dependsOnArguments(position: Position): boolean {
  const test = decidingTest(position);
  return !test || mentions(test, ({ term }) => term.kind === 'parameter' || term.kind === 'other', 24);
}

function givesNothing(scope: Scope, moment: Moment, depth: number): boolean {
  const { returns, events, terms } = scope.summary;
  const result = valueOf(scope, moment.term);
  if (isNothing(result.term)) {
    // A function that just ends may have listed all cases, unless it has searched a list.
    const last = events[moment.at];
    if (moment !== returns.at(-1)) return dependsOnArguments({ scope, at: moment.at });
    return result.term.value === null || (last?.kind === 'join' && last.list !== undefined);
  }
  let made = result;
  while (
    made.term.kind === 'claim' ||
    isOperator(made, 'await') ||
    (made.term.kind === 'member' && made.term.isOptional)
  )
    made = partOf(made, 0);
  const { kind, text, of } = made.term;
  const fills = terms.some((each) => each.kind === 'call' && /^(set|push)$/.test(each.text));
  const search = searchBehind(made);
  if (search !== made)
    return (
      !fills && keysOf(partOf(search, 1)).length > 0 && testsBefore({ scope, at: moment.at }).length === 0
    );
  if (
    kind !== 'call' ||
    (of.length < 2 && !rowKeysOf(made)) ||
    fills ||
    isTested({ scope, at: moment.at }, made)
  )
    return false;
  return (
    rowKeysOf(made) !== undefined ||
    (text === 'get' && isMapRead(made)) ||
    (text === 'find' && keysOf(partOf(made, 1)).length > 0 && partOf(made, 1).term.kind === 'function') ||
    mayFindNothing(made, depth + 1)
  );
}

export function afterFailedFinder({ position, value, cause }: Read): Flow {
  const call = plain(value);
  const keys = argumentsOf(call);
  return hasSeenTo(position, keys, ({ term }) => term === call.term)
    ? NONE
    : failing(cause(whyMissing(keys)), assess({ kind: 'key', operands: keys, isOfOwnTable: true }, false));
}

function isMatch({ term }: Value): boolean {
  return term.kind === 'call' && /^(match(All)?|exec)$/.test(term.text);
}

/** `rows[0]`, `text.split(' ')[1]`, or the first of a list whose test lets an empty one through. */
export function afterShortList(read: Read): Flow {
  const { position, value, cause } = read;
  const list = plain(partOf(value, 0));
  const { root, steps } = pathOf(list);
  const source = isCall(root) ? root : callGiving(root);
  const query = source && queryArgumentsOf(source);
  const text = list.term.text === 'split' && constantOf(partOf(value, 1))?.value !== 0 && receiverOf(list);
  const tests = testsBefore(position)
    .flatMap(split)
    .map((test) => test.value);
  const isAbout = (test: Value, subject: Value): boolean => mentions(test, (part) => isSame(part, subject));
  const asksForLength = (test: Value): boolean =>
    mentions(test, (part) => part.term.text === 'length' && isSame(partOf(part, 0), list));
  if (query || text) {
    const subject = text || root;
    // What a pattern has matched has the form that the pattern asks for.
    if (text && mentions(text, isMatch, 8)) return NONE;
    if (tests.some((test) => isAbout(test, subject))) return NONE;
    if (
      hasSeenTo(position, query || [subject], (call) =>
        mentions(source ?? list, ({ term }) => term === call.term),
      )
    )
      return NONE;
    return failing(
      cause(
        text
          ? '$ is missing for text without the separator'
          : '$ is missing when the database holds no such row',
      ),
      assess({ kind: 'key', operands: query || [subject] }, false),
    );
  }
  const isInEvent =
    root.term.kind === 'parameter' && steps.length === 1 && homeOf(root.scope)?.taker?.term.text === 'on';
  if (isInEvent && !tests.some(asksForLength) && !tests.some((test) => isSame(test, value)))
    return failing(
      cause('$ is missing when its sender leaves the list short'),
      assess({ kind: 'key', operands: [list], isOfOwnTable: true }, false),
    );
  if (searchBehind(value) !== value && !tests.some((test) => isAbout(test, list)))
    return afterFailedLookup(read);
  const lengthTests = tests.filter(asksForLength);
  const letsEmptyThrough = (test: Value): boolean =>
    isOperator(test, '||') && partsOf(test).some((side) => !isAbout(side, list));
  return lengthTests.length > 0 && lengthTests.every(letsEmptyThrough)
    ? failing(
        cause('$ is missing, since its test lets an empty list through'),
        assess({ kind: 'condition', operands: [list] }, false),
      )
    : NONE;
}
