import { LIST_QUERIES, MAP_READS, ROW_FINDERS, SELECTS_SOME_ROWS } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isNothing } from '../summarise/absences';
import type { Callee } from '../summarise/links';
import type { Moment } from '../summarise/summary';
import { failing, NONE, type Flow } from './flow';
import { decidingTest, freshTestsBefore, isDeadEnd, testsBefore } from './history';
import { hasSeenTo, isHandedOver, isTested, type Read } from './missing-reads';
import { pathOf } from './paths';
import { piecesOf, textOf } from './texts';
import { assess } from './triggers';
import { areRefuted, constantOf, split } from './truth';
import {
  argumentsOf,
  bindingOf,
  calleesOf,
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
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

const MAX_FINDER_DEPTH = 2;
const BY_SENDER = '$ is missing for some key that the sender can choose';

function isOfDatabase(callee: Callee): boolean {
  return callee.kind === 'library' && callee.behaviour?.gives === 'stored';
}

function isGivenSelection(call: Value): boolean {
  return SELECTS_SOME_ROWS.test(piecesOf(partOf(call, 1)).map(textOf).join(' '));
}

/** `db.prepare('SELECT … WHERE …').get(id)` */
function selectsRow(call: Value): boolean {
  const receiver = call.term.text === 'get' ? receiverOf(call) : undefined;
  const statement = receiver && plain(receiver);
  return (
    !!statement && isCall(statement) && isGivenSelection(statement) && calleesOf(call).some(isOfDatabase)
  );
}

function findsRow(find: Value): boolean {
  const isDemanded = (option: Value): boolean =>
    plain(option).term.keys?.some((key) => /^(upsert|rejectOnEmpty)$/.test(key)) === true;
  if (selectsRow(find)) return true;
  return (
    ROW_FINDERS.test(find.term.text) &&
    !argumentsOf(find).some(isDemanded) &&
    calleesOf(find).some(isOfDatabase)
  );
}

/** A row that is sought by a key from outside need not exist. */
export function afterFailedFind({ position, value, cause }: Read, find: Value): Flow {
  if (
    !findsRow(find) ||
    isHandedOver(
      position,
      (part) => isSame(part, value),
      ({ term }) => term === find.term,
    )
  )
    return NONE;
  return failing(
    cause('$ is null for a key that the database does not hold'),
    assess({ kind: 'key', operands: argumentsOf(find).slice(0, 1) }, false),
  );
}

function isMapRead(call: Value): boolean {
  return calleesOf(call).some((callee) => callee.kind === 'library' && matchesAny(MAP_READS, callee.names));
}

/** A lookup by a key of the program's own mostly finds what it seeks. Another party can send any key. */
export function afterFailedLookup(read: Read): Flow {
  const { position, value, cause } = read;
  const { scope, term } = value;
  if (selectsRow(value)) return afterFailedFind(read, value);
  const table = term.kind === 'item' ? partOf(value, 0) : receiverOf(value);
  const keys = keysOf(partOf(value, 1)).filter((key) =>
    mentions(key, (part) => part.term.kind === 'parameter' || part.term.kind === 'call', 12),
  );
  if (!table || keys.length === 0) return NONE;
  if (term.kind === 'item' ? plain(table).term.kind !== 'object' : term.text === 'get' && !isMapRead(value))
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
  if (isUsedBefore || hasSeenTo(position, keys, (call) => call.term === term)) return NONE;
  const doubtedTable = scope.links.holds(scope, term.site, 'doubted-table') ? table.term.text : undefined;
  return failing(
    cause(BY_SENDER),
    assess({ kind: 'key', operands: keys, doubtedTable, isOfOwnTable: true }, false),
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
  while (made.term.kind === 'claim' || isOperator(made, 'await')) made = partOf(made, 0);
  const { kind, text, of } = made.term;
  const fills = terms.some((each) => each.kind === 'call' && /^(set|push)$/.test(each.text));
  if (kind !== 'call' || of.length < 2 || fills || isTested({ scope, at: moment.at }, made)) return false;
  return (
    findsRow(made) ||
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
    : failing(cause(BY_SENDER), assess({ kind: 'key', operands: keys, isOfOwnTable: true }, false));
}

/** `rows[0]`, `text.split(' ')[1]`, or the first of a list whose test lets an empty one through. */
export function afterShortList({ position, value, cause }: Read): Flow {
  const list = plain(partOf(value, 0));
  const { root, steps } = pathOf(list);
  const query = isCall(root) && queryArgumentsOf(root);
  const text = list.term.text === 'split' && constantOf(partOf(value, 1))?.value !== 0 && receiverOf(list);
  const tests = testsBefore(position)
    .flatMap(split)
    .map((test) => test.value);
  const isAbout = (test: Value, subject: Value): boolean => mentions(test, (part) => isSame(part, subject));
  const asksForLength = (test: Value): boolean =>
    mentions(test, (part) => part.term.text === 'length' && isSame(partOf(part, 0), list));
  if (query || text) {
    const subject = text || root;
    if (tests.some((test) => isAbout(test, subject))) return NONE;
    if (hasSeenTo(position, query || [subject], ({ term }) => term === root.term || term === list.term))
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
      assess({ kind: 'key', operands: [list] }, false),
    );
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

/** What decides the rows of a query that can give none. Undefined for any other call. */
function queryArgumentsOf(call: Value): Value[] | undefined {
  const chain: Value[] = [];
  for (let link: Value | undefined = call; link && isCall(link); link = receiverOf(link)) chain.push(link);
  const names = chain.map(({ term }) => term.text);
  const isSelection = /^(query|execute|all)$/.test(call.term.text)
    ? isGivenSelection(call)
    : names.some((name) => LIST_QUERIES.filters.test(name)) &&
      !chain.some((link) => mentions(link, ({ term }) => LIST_QUERIES.alwaysAnswer.test(term.text), 12));
  return isSelection && calleesOf(call).some(isOfDatabase) ? chain.flatMap(argumentsOf) : undefined;
}
