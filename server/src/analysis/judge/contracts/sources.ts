import { ts } from 'ts-morph';
import { DATA_SOURCE_HINT, DATA_SOURCES, OPENED_SOCKETS, type DataSource } from '../../../hosts/data-sources';
import { ApiTable, finalNamesOf, matchesAny } from '../../../hosts/model/patterns';
import { cached } from '../../../workspace/collections';
import type { Code } from '../../resolve/code';
import { riskyOperandsOf } from '../../solve/operands';
import { Tracing } from '../../solve/origins';
import { calleesOf, mentions, partOf, spellingOf, type Value } from '../../solve/values';
import { dottedName, finalName } from '../../syntax/names';
import { callTaking, enclosingFunction, isInsideTry, receiverOf } from '../../syntax/nodes';
import type { HandlerEntry } from '../entries/entry-point';
import { outsideDataOf } from '../entries/outside-data';
import type { Court } from '../escapes/court';
import type { Datum, Origin, Party, Tracked } from './data';

const SOURCES = new ApiTable(DATA_SOURCES);
const readers = new WeakMap<ts.SourceFile, boolean>();
const SOURCE_NAMES = new Set(finalNamesOf(DATA_SOURCES.flatMap(({ api }) => api)));

const processOrigins = new WeakMap<ts.SourceFile, Map<string, Origin>>();

interface Tracker {
  court: Court;
  source: ts.SourceFile;
  of(value: Value): Tracked | undefined;
  nodeOf(value: Value): ts.Node;
}

/** `process.env` and `process.argv`. */
export function processData({ court, source }: Tracker, member: Value): Datum | undefined {
  const name = member.term.text;
  if ((name !== 'env' && name !== 'argv') || spellingOf(member) !== `process.${name}`) return undefined;
  const isValidatedElsewhere = court.code.mentions('handovers', name).some((mention) => {
    const taker =
      mention.getSourceFile() !== source && dottedName(mention) === `process.${name}` && callTaking(mention);
    return taker && name === 'env' && /parse|valid|clean|assert/i.test(finalName(taker.expression) ?? '');
  });
  if (isValidatedElsewhere) return undefined;
  const noun = name === 'env' ? 'an environment variable' : 'a command-line argument';
  const origins = cached(processOrigins, source, () => new Map<string, Origin>());
  const origin = cached(origins, name, (): Origin => ({ node: source, noun, party: 'local' }));
  return { kind: 'datum', origin, root: name, path: [], holds: 'optional-texts' };
}

/** The entry point with data from another party that this code is written in. */
function listeningEntryAround({ entries, resolver }: Court, node: ts.Node): HandlerEntry | undefined {
  const listening = entries
    .around(node)
    .filter((entry) => outsideDataOf(resolver, entry).some(({ local }) => !local));
  // In `req.on('end', …)` it is the request that waits for an answer.
  return listening.find(({ host }) => host.badData && host.serves) ?? listening[0];
}

/** The program has chosen whom it calls, so what comes over a WebSocket that it opens is a service's. */
function isOfOwnConnection({ entries, programs, resolver }: Court, node: ts.Node): boolean {
  const [listener] = programs.runtimeOf(node.getSourceFile()) === 'node' ? entries.around(node) : [];
  return !!listener?.receiver && matchesAny(OPENED_SOCKETS, resolver.apiNamesOf(listener.receiver));
}

/** A page's requests go to its own application's server. */
function partyOf({ court, source }: Tracker, call: Value, row: DataSource): Party {
  const service = court.programs.runtimeOf(source) === 'browser' ? 'own' : 'service';
  if (row.party) return row.party === 'service' ? service : row.party;
  const text = partOf(call, 1);
  if (
    mentions(
      text,
      ({ term }) => (term.kind === 'call' && term.text === 'text') || term.text === 'responseText',
      6,
    )
  )
    return service;
  if (mentions(text, ({ term }) => /^(readFile(Sync)?|argv)$/.test(term.text), 8)) return 'local';
  const origin = new Tracing(true, 'content').ofAll([text]);
  return origin === 'input' ? 'stranger' : origin === 'stored' ? 'own' : 'local';
}

export function dataFromCall(tracker: Tracker, call: Value): Tracked | undefined {
  const { court } = tracker;
  const name = call.term.text;
  const node = SOURCE_NAMES.has(name) ? tracker.nodeOf(call) : undefined;
  if (!node || !ts.isCallExpression(node) || !mayReadData(node.getSourceFile())) return undefined;
  if (
    name === 'json' &&
    (node.arguments.length > 0 || ts.isExpressionStatement(node.parent) || callTaking(node))
  )
    return undefined;
  const row = SOURCES.find(
    calleesOf(call).flatMap((callee) => (callee.kind === 'library' ? callee.names : [])),
  );
  // Text that the program wrote itself, or that ships with it, is no outside data.
  if (!row || (!row.party && riskyOperandsOf(call, 'json')?.length === 0)) return undefined;

  const given = row.party ? undefined : tracker.of(partOf(call, 1));
  const from = given?.kind === 'datum' ? given.origin : undefined;
  const sender = from?.party ?? partyOf(tracker, call, row);
  const party = sender === 'stranger' && isOfOwnConnection(court, node) ? 'service' : sender;
  const entry = from?.entry ?? (party === 'stranger' ? listeningEntryAround(court, node) : undefined);
  // `null` is JSON too, and gets past a try round the parse. With no try, the parse has the finding.
  const mayBeLeftOut = party === 'stranger' && !row.party && isInsideTry(node);
  const origin: Origin = { node, noun: row.noun, party, entry, canFail: row.canFail, mayBeLeftOut };
  // Within a function, each `params.get('q')` is one and the same value.
  const root =
    row.holds === 'optional-text'
      ? `${court.code.idOf(enclosingFunction(node))} ${receiverOf(node)?.getText()} ${node.arguments[0]?.getText()}`
      : String(court.code.idOf(node));
  const datum: Datum = { kind: 'datum', origin, root, path: [], holds: row.holds };
  return row.member ? { kind: 'carrier', parts: new Map([[row.member, datum]]) } : datum;
}

export function mayReadData(source: ts.SourceFile): boolean {
  return cached(readers, source, () => DATA_SOURCE_HINT.test(source.text));
}

/** Whether a function of this name parses or fetches, and so may return outside data. */
export function isDataHelper(code: Code, name: string): boolean {
  return code.count('parses', name) > 0;
}
