import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { errorFirstShift, type HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { isRunDirectly } from '../../analysis/judge/programs/main';
import { dottedName, textOfName } from '../../analysis/syntax/names';
import {
  callTaking,
  enclosingFunction,
  findAll,
  isFunctionNode,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { wrappedFunctions } from '../../analysis/judge/entries/wrappers';
import type { GuardIdiom } from '../../hosts/model/host';
import { asError, errorCallbackOf } from './error-callbacks';
import type { Edit } from '../text/fix';
import { canRun, handedOnTo } from './handed-on';
import { isVisible, parameterAt, type NamedParameter } from '../text/parameters';
import { quoted, styleOf, type Lines } from '../text/style';

/** What a catch does after it has reported the error, so that nobody is left waiting. */
export interface Response {
  lines: Lines;
  edits: Edit[];
}

const NO_RESPONSE: Response = { lines: [], edits: [] };

/**
 * The response for a catch at `place`, from the nearest function around it that somebody waits on.
 * Undefined if somebody waits and cannot be told.
 */
export function responseAt(analysis: Analysis, place: ts.Node, error: string): Response | undefined {
  for (let fn = ts.findAncestor(place, isFunctionNode); fn; fn = enclosingFunction(fn)) {
    const isOwn = fn === place || (fn === enclosingFunction(place) && !isFunctionNode(place));
    const maker = callTaking(fn);
    if (maker && ts.isNewExpression(maker) && dottedName(maker.expression) === 'Promise') {
      const reject = parameterAt(analysis.code, fn, 1, ['resolve', 'reject'], true);
      return reject && isVisible(analysis.code, reject.name, fn, place)
        ? { lines: [`${reject.name}(${error});`], edits: reject.edits }
        : undefined;
    }
    const entry = analysis.entries.ofFunction(fn)[0] ?? entryWrapping(analysis, fn);
    const idiom = entry?.host.guard;
    if (entry && idiom && (isOwn || idiom.nested !== false) && fits(idiom, fn))
      return respondAsHost(analysis, { entry, idiom, fn, place, error });
    const handedOn = entry ? undefined : respondFromHelper(analysis, fn, place, error);
    const forwarded =
      handedOn ?? (entry || isOwn ? undefined : forwardToCallback(analysis, fn, place, error));
    if (forwarded) return forwarded;
  }
  return endsWithFailure(analysis, place) ? failingExitCode(analysis, place) : NO_RESPONSE;
}

function fits({ onlyIfCalls }: GuardIdiom, fn: FunctionNode): boolean {
  return (
    !onlyIfCalls ||
    findAll(fn, ts.isCallExpression).some((call) => dottedName(call.expression) === onlyIfCalls)
  );
}

/** A wrapped route gets the same arguments as its wrapper, as far as it declares them. */
function entryWrapping(analysis: Analysis, fn: FunctionNode): HandlerEntry | undefined {
  const wrapper = callTaking(fn);
  return analysis.entries.touching(fn.getSourceFile()).find((entry): entry is HandlerEntry => {
    if (entry.kind !== 'handler' || !wrapper || entry.reference !== wrapper) return false;
    return (
      parametersOf(fn).length >= (entry.host.guard?.parameters?.length ?? 0) &&
      wrappedFunctions(analysis.resolver, entry).includes(fn)
    );
  });
}

interface HostCall {
  entry: HandlerEntry;
  idiom: GuardIdiom;
  fn: FunctionNode;
  place: ts.Node;
  error: string;
}

function respondAsHost(analysis: Analysis, call: HostCall): Response | undefined {
  const { idiom, fn, place } = call;
  const shift = errorFirstShift(call.entry, fn);
  const used = new Map<string, NamedParameter | undefined>();
  const statements = idiom.acknowledges ? [acknowledgement(analysis, call) ?? []].flat() : idiom.statements;
  for (const [, position = '', bracket] of statements.join().matchAll(/\$(\d)(\()?/g)) {
    if (used.has(position)) continue;
    const parameter = parameterAt(
      analysis.code,
      fn,
      Number(position) + shift,
      idiom.parameters ?? [],
      bracket !== undefined,
    );
    if (!parameter || !isVisible(analysis.code, parameter.name, fn, place)) return undefined;
    used.set(position, parameter);
  }
  const edits = [...used.values()].flatMap((parameter) => parameter?.edits ?? []);
  return { lines: fillIdiom(statements, call, (position) => used.get(position)?.name ?? ''), edits };
}

function respondFromHelper(
  analysis: Analysis,
  fn: FunctionNode,
  place: ts.Node,
  error: string,
): Response | undefined {
  const handed = handedOnTo(analysis, fn);
  const idiom = handed?.entry.host.guard;
  const statements = [idiom?.statements, idiom?.otherwise].find(
    (each) => handed && each?.length && canRun(analysis, each, handed),
  );
  if (!handed || !statements) return undefined;
  const nameAt = (position: string): string => handed.parameters.get(Number(position))?.name.getText() ?? '';
  const used = [...statements.join().matchAll(/\$(\d)/g)].map(([, position = '']) => nameAt(position));
  return used.every((name) => isVisible(analysis.code, name, fn, place))
    ? { lines: fillIdiom(statements, { entry: handed.entry, place, error }, nameAt), edits: [] }
    : undefined;
}

export function fillIdiom(
  statements: Lines,
  { entry, place, error }: Pick<HostCall, 'entry' | 'place' | 'error'>,
  nameAt: (position: string) => string,
): Lines {
  const source = place.getSourceFile();
  // The receiver's name means something else outside the function that registers the handler.
  const isAtRegistration = entry.call && ts.findAncestor(place, (node) => node === entry.call);
  const named =
    isAtRegistration && entry.receiver && !entry.receiver.getText().includes('?.')
      ? dottedName(entry.receiver)
      : undefined;
  const receiver = named?.includes('.') ? undefined : named;
  const values: Record<string, string | undefined> = { error, asError: asError(source, error), receiver };
  return statements
    .filter((statement) => receiver !== undefined || !statement.includes('$receiver'))
    .map((statement) =>
      statement.replace(/\$(\d|error|asError|receiver)/g, (_all, key: string) => values[key] ?? nameAt(key)),
    );
}

/** Tells a client that waits for an answer, in a form that the callback's type allows. */
function acknowledgement({ code }: Analysis, { fn, idiom }: HostCall): string | undefined {
  const parameters = parametersOf(fn);
  const last = parameters.at(-1);
  if (!last || !/^(ack\w*|callback|cb|done|reply|respond)$/.test(textOfName(last.name) ?? ''))
    return undefined;
  const style = styleOf(fn.getSourceFile());
  const [signature] = code.checker.getTypeAtLocation(last).getNonNullableType().getCallSignatures();
  const reply = signature?.parameters[0] && code.checker.getTypeOfSymbol(signature.parameters[0]);
  const takesAnything =
    !signature || (reply !== undefined && (reply.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0);
  const takesError =
    reply?.getProperty('error') &&
    reply.getProperties().every(({ name, flags }) => name === 'error' || flags & ts.SymbolFlags.Optional);
  if ((!takesAnything && !takesError) || last.questionToken) return idiom.acknowledges?.otherwise;
  const callback = `$${parameters.length - 1}`;
  // A client is free to send no callback, or something else in its place.
  return `if (typeof ${callback} === ${quoted(style, 'function')}) ${callback}({ error: ${quoted(style, 'Internal error')} });`;
}

function forwardToCallback(
  analysis: Analysis,
  fn: FunctionNode,
  place: ts.Node,
  error: string,
): Response | undefined {
  const callback = errorCallbackOf(analysis, fn, place, error);
  return callback && !callback.canThrow ? { lines: [callback.statement], edits: [] } : undefined;
}

/** Main, and any part of a program that runs to an end: it failed before the guard, and still must. */
function endsWithFailure(analysis: Analysis, place: ts.Node): boolean {
  const source = place.getSourceFile();
  if (analysis.programs.runtimeOf(source) !== 'node') return false;
  if (!enclosingFunction(place) && !isFunctionNode(place) && analysis.entries.mainOf(source)) return true;
  const programs = analysis.programs.loading(source);
  const isCommand = (main: ts.SourceFile): boolean => {
    const manifest = analysis.packages.ownerOf(main.fileName);
    const files = analysis.programs.filesOf(main);
    const serves = analysis.code.mentions('calls', 'listen').some((call) => files.has(call.getSourceFile()));
    return !serves && isRunDirectly(main, manifest) && (main === source || !manifest?.hasLibraryEntry);
  };
  return programs.length > 0 && programs.every(isCommand);
}

function failingExitCode({ code }: Analysis, place: ts.Node): Response | undefined {
  const source = place.getSourceFile();
  const declaration = code.checker.resolveName('process', place, ts.SymbolFlags.Value, false)
    ?.declarations?.[0];
  const isShadowed =
    declaration?.getSourceFile() === source &&
    !ts.isIdentifier(declaration) &&
    !/['"](node:)?process['"]/.test(declaration.parent.getText());
  const isUndeclared =
    !declaration && styleOf(source).isTypeScript && !/\bprocess\.|['"]node:/.test(source.text);
  return isShadowed || isUndeclared ? undefined : { lines: ['process.exitCode = 1;'], edits: [] };
}
