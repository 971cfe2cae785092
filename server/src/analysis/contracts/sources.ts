import { ts } from 'ts-morph';
import { DATA_SOURCE_HINT, DATA_SOURCES } from '../../hosts/data-sources';
import { ApiTable, finalNamesOf } from '../../hosts/model/patterns';
import { cached } from '../../workspace/collections';
import type { Analysis } from '../analysis';
import type { Code } from '../resolve/code';
import type { HandlerEntry } from '../judge/entries/entry-point';
import { entryOfFunction } from '../judge/entries/lookup';
import { cannotFail } from '../flow/safe-arguments';
import { declaredName, dottedName, finalName } from '../syntax/names';
import {
  argumentsOf,
  callTaking,
  enclosingFunction,
  findAll,
  isFunctionNode,
  receiverOf,
  type Invocation,
} from '../syntax/nodes';
import { callsOf } from '../resolve/callers';
import type { Datum, Origin, Tracked } from './data';
import { outsideDataOf } from './host-data';
import type { Trace } from './trace';

const SOURCES = new ApiTable(DATA_SOURCES);
const SOURCE_NAMES = new Set(finalNamesOf(DATA_SOURCES.flatMap(({ api }) => api)));
const READS_LOCALLY = /readFile|getItem|process\.(env|argv)/;
const MAX_CALLER_LEVELS = 2;

const processOrigins = new WeakMap<ts.SourceFile, Map<string, Origin>>();
const helperNames = new WeakMap<Code, Set<string>>();

/** `process.env` and `process.argv`. */
export function processData(
  { analysis, source }: Trace,
  access: ts.PropertyAccessExpression,
): Datum | undefined {
  const name = access.name.text;
  if ((name !== 'env' && name !== 'argv') || dottedName(access.expression) !== 'process') return undefined;
  const isValidatedElsewhere = analysis.code.mentions('handovers', name).some((mention) => {
    const taker =
      mention.getSourceFile() !== source && dottedName(mention) === `process.${name}` && callTaking(mention);
    return taker && name === 'env' && /parse|valid|clean|assert/i.test(finalName(taker.expression) ?? '');
  });
  if (isValidatedElsewhere) return undefined;
  const noun = name === 'env' ? 'an environment variable' : 'a command-line argument';
  const origins = cached(processOrigins, source, () => new Map<string, Origin>());
  const origin = cached(origins, name, () => ({ node: source, noun, isLocal: true }));
  return { kind: 'datum', origin, root: name, path: [], holds: 'optional-texts' };
}

/** The expression, and what its `const` names were given. */
function definingText(code: Code, expression: ts.Expression): string {
  const definitions = findAll(expression, ts.isIdentifier).flatMap((name) => {
    const [declaration] = code.declarationsOf(name);
    return declaration && ts.isVariableDeclaration(declaration)
      ? (declaration.initializer?.getText() ?? [])
      : [];
  });
  return [expression.getText(), ...definitions].join('\n');
}

/** The entry point with data from another party that this code is written in. */
function listeningEntryAround(analysis: Analysis, node: ts.Node): HandlerEntry | undefined {
  const entries: HandlerEntry[] = [];
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const entry = entryOfFunction(analysis, fn);
    if (entry && outsideDataOf(analysis, entry).some(({ local }) => !local)) entries.push(entry);
  }
  // In `req.on('end', …)` it is the request that waits for an answer.
  return entries.find(({ host }) => host.badData) ?? entries[0];
}

function isFedByAnotherParty(analysis: Analysis, node: ts.Node, levels: number): boolean {
  if (listeningEntryAround(analysis, node)) return true;
  const fn = levels > 0 ? enclosingFunction(node) : undefined;
  if (!fn || fn.parameters.length === 0) return false;
  const { resolver } = analysis;
  return callsOf(resolver, fn, resolver.start()).some((call) =>
    isFedByAnotherParty(analysis, call, levels - 1),
  );
}

/** Text that the program wrote itself, or that ships with it, is no outside data. */
function isOwnText(code: Code, call: Invocation): boolean {
  const [text] = argumentsOf(call);
  const reads = text
    ? findAll(text, ts.isCallExpression).filter((each) => finalName(each.expression) === 'readFileSync')
    : [];
  return cannotFail(code, call, 'json') || reads.some((read) => cannotFail(code, read, 'own-file'));
}

/** Within a function, `params.has('q')` and each `params.get('q')` are about one and the same value. */
export function rootOf({ analysis: { code }, calls }: Trace, call: Invocation, isKeyed: boolean): string {
  const place = isKeyed ? (enclosingFunction(call) ?? call.getSourceFile()) : call;
  const ids = [...calls.map((each) => each.call), place].map((node) => code.idOf(node)).join();
  return isKeyed ? `${ids} ${receiverOf(call)?.getText()} ${argumentsOf(call)[0]?.getText()}` : ids;
}

export function dataFromCall(
  trace: Trace,
  call: Invocation,
  given: Tracked | undefined,
): Tracked | undefined {
  const { analysis } = trace;
  const { code, resolver } = analysis;
  const name = finalName(call.expression) ?? '';
  const [first] = argumentsOf(call);
  if (!SOURCE_NAMES.has(name) || !DATA_SOURCE_HINT.test(call.getSourceFile().text)) return undefined;
  if (name === 'json' && (first || ts.isExpressionStatement(call.parent) || callTaking(call)))
    return undefined;
  const row = SOURCES.find(resolver.apiNamesOf(call.expression));
  if (!row || (row.local === undefined && isOwnText(code, call))) return undefined;

  const origin: Origin = { node: call, noun: row.noun, isLocal: row.local ?? true, canFail: row.canFail };
  if (given?.kind === 'datum' && row.local === undefined) {
    Object.assign(origin, { isLocal: given.origin.isLocal, entry: given.origin.entry });
  } else if (first && row.local === undefined && !READS_LOCALLY.test(definingText(code, first))) {
    const isFetched = /\.text\(\)|responseText/.test(definingText(code, first));
    origin.entry = isFetched ? undefined : listeningEntryAround(analysis, call);
    origin.isLocal = !isFetched && !isFedByAnotherParty(analysis, call, MAX_CALLER_LEVELS);
  } else if (name === 'get' && !row.member) origin.entry = listeningEntryAround(analysis, call);

  const root = rootOf(trace, call, row.holds === 'optional-text');
  const datum: Datum = { kind: 'datum', origin, root, path: [], holds: row.holds };
  return row.member ? { kind: 'carrier', parts: new Map([[row.member, datum]]) } : datum;
}

/** The names of the project's functions that parse or fetch, and so may return outside data. */
export function dataHelpersOf(code: Code): ReadonlySet<string> {
  return cached(helperNames, code, () => {
    const parses = code
      .mentions('calls', 'parse')
      .filter((call) => dottedName(call.expression) === 'JSON.parse');
    const fetches = code.mentions('calls', 'json').filter((call) => argumentsOf(call).length === 0);
    return new Set(
      [...parses, ...fetches].flatMap((call) => {
        const fn = ts.findAncestor(call, (node) => isFunctionNode(node) && declaredName(node) !== undefined);
        return (fn && declaredName(fn)) ?? [];
      }),
    );
  });
}
