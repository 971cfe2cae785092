// The calls that ask a database for rows, and may get none.
import {
  KEY_READS,
  LIST_QUERIES,
  ROW_FINDERS,
  SELECTS_SOME_ROWS,
  SHAPES_QUERY,
  TAKES_FIRST_ROW,
} from '../../hosts/apis/protocols';
import { finalNamesOf, matchesAny } from '../../hosts/model/patterns';
import type { Callee } from '../summarise/links';
import { piecesOf, textOf } from './texts';
import { argumentsOf, calleesOf, isCall, mentions, partOf, plain, receiverOf, type Value } from './values';

const KEY_READ_NAMES = new Set(finalNamesOf(KEY_READS));

function isOfDatabase(callee: Callee): boolean {
  return callee.kind === 'library' && callee.behaviour?.gives === 'stored';
}

function isGivenSelection(call: Value): boolean {
  return SELECTS_SOME_ROWS.test(piecesOf(partOf(call, 1)).map(textOf).join(' '));
}

/** `db.prepare('SELECT … WHERE …').get(id)`, or `db.get('SELECT … WHERE …', id)` */
export function selectsRow(call: Value): boolean {
  const receiver = call.term.text === 'get' ? receiverOf(call) : undefined;
  const statement = receiver && plain(receiver);
  const isPrepared = !!statement && isCall(statement) && isGivenSelection(statement);
  return isPrepared ? calleesOf(call).some(isOfDatabase) : !!statement && isGivenSelection(call);
}

export function readsKey(call: Value): boolean {
  return (
    isCall(call) &&
    KEY_READ_NAMES.has(call.term.text) &&
    calleesOf(call).some((callee) => callee.kind === 'library' && matchesAny(KEY_READS, callee.names))
  );
}

/** What decides the row of a query for one, which gives nothing where there is none. Undefined for any other call. */
export function rowKeysOf(call: Value): Value[] | undefined {
  if (!isCall(call)) return undefined;
  const receiver = SHAPES_QUERY.test(call.term.text) && receiverOf(call);
  if (receiver) return rowKeysOf(plain(receiver));
  if (TAKES_FIRST_ROW.test(call.term.text)) return queryArgumentsOf(call);
  if (selectsRow(call) || readsKey(call)) return argumentsOf(call);
  const isDemanded = (option: Value): boolean =>
    plain(option).term.keys?.some((key) => /^(upsert|rejectOnEmpty)$/.test(key)) === true;
  const isFinder = ROW_FINDERS.test(call.term.text) && !argumentsOf(call).some(isDemanded);
  return isFinder && calleesOf(call).some(isOfDatabase) ? argumentsOf(call).slice(0, 1) : undefined;
}

/** What decides the rows of a query that can give none. Undefined for any other call. */
export function queryArgumentsOf(call: Value): Value[] | undefined {
  const chain: Value[] = [];
  for (let link: Value | undefined = call; link && isCall(link); link = receiverOf(link)) chain.push(link);
  // SQL shows what it is by itself, also where a helper of the project's takes it.
  const isSelection = /^(query|execute|all)$/.test(call.term.text)
    ? isGivenSelection(call)
    : chain.some(({ term }) => LIST_QUERIES.filters.test(term.text)) &&
      !chain.some((link) => mentions(link, ({ term }) => LIST_QUERIES.alwaysAnswer.test(term.text), 12)) &&
      calleesOf(call).some(isOfDatabase);
  return isSelection ? chain.flatMap(argumentsOf).filter(({ term }) => term.kind !== 'function') : undefined;
}
