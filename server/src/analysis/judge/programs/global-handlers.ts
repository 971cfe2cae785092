import { ts } from 'ts-morph';
import { GLOBAL_EVENTS, INSTALLERS, PROVIDED_HANDLER, type LastResort } from '../../../hosts/global-handlers';
import type { Channel, Runtime } from '../../../hosts/model/host';
import { finalNamesOf, matchesAny } from '../../../hosts/model/patterns';
import { unique } from '../../../workspace/collections';
import type { Packages } from '../../../workspace/packages';
import type { Code } from '../../resolve/code';
import { indexOf } from '../../syntax/file-index';
import { chainStart, dottedName, finalName } from '../../syntax/names';
import { argumentsOf, enclosingFunction, findAll, isAssignment, type Invocation } from '../../syntax/nodes';
import { endsTheProcess } from './exits';
import { isComponentPath } from '../../../workspace/paths';
import { packageOfSpecifier, packageOfName } from '../../resolve/api-names';
import { callsOf } from '../../resolve/callers';
import { memberOf } from '../../resolve/member-lookup';
import type { Resolver } from '../../resolve/resolver';
import { isFunctionValue, type FunctionValue, type Value } from '../../resolve/value';

const MAX_CALL_LEVELS = 3;
const ONLY_RECORDS = /console|log|capture|track|preventDefault|String/i;
const WRITES_TO_PAGE = /^(textContent|innerText|innerHTML|value)$/;

export interface GlobalHandler extends LastResort {
  site: ts.Node;
  event?: string;
  functions: FunctionValue[];
  /** The kinds of failure after which it ends the process. */
  endsOn: Channel[];
  /** It does more than log, and so is taken to tell the user. */
  showsUser: boolean;
  /** The files whose code installs it. Empty if nothing does. */
  installedFrom: ts.SourceFile[];
}

/** What a global handler does for its program, as plain data. */
export interface Resort extends Pick<GlobalHandler, keyof LastResort | 'endsOn' | 'showsUser'> {
  file: string;
  /** The project has written it, and no library. */
  isOwn: boolean;
  installedFrom: string[];
}

export function resortOf({
  site,
  functions,
  installedFrom,
  runtime,
  channels,
  endsOn,
  showsUser,
}: GlobalHandler): Resort {
  return {
    file: site.getSourceFile().fileName,
    isOwn: functions.length > 0,
    installedFrom: installedFrom.map(({ fileName }) => fileName),
    runtime,
    channels,
    endsOn,
    showsUser,
  };
}

export function findGlobalHandlers(
  resolver: Resolver,
  packages: Packages,
  runtimeOf: (source: ts.SourceFile) => Runtime,
): GlobalHandler[] {
  const { code } = resolver;
  const written = GLOBAL_EVENTS.flatMap(({ event, api, runtime, channels }) => {
    const calls = code
      .mentions('listeners', event)
      .map((call) => ({ site: call, target: call.expression, handler: argumentsOf(call)[1] }));
    const assignments = code
      .mentions('assignments', `on${event}`)
      .map((site) => ({ site, target: site.left, handler: site.right }));
    return [...calls, ...assignments]
      .filter(({ target }) => mayBeGlobal(code, target) && matchesAny(api, namesOf(resolver, target)))
      .map(({ site, handler }): GlobalHandler => {
        const functions = handler ? resolver.functionsOf(handler) : [];
        const ends = runtime === 'node' && functions.some(({ node }) => endsTheProcess(resolver, node));
        return {
          site,
          event,
          runtime,
          channels,
          functions,
          endsOn: ends ? channels : [],
          showsUser: functions.some(doesMoreThanRecord),
          installedFrom: installersOf(resolver, site, MAX_CALL_LEVELS),
        };
      });
  });
  const importers = (api: string[]): ts.SourceFile[] =>
    code.files.filter((file) =>
      matchesAny(api.map(packageOfName), code.specifiersIn(file).map(packageOfSpecifier)),
    );
  const imported = unique(code.files.flatMap((file) => code.specifiersIn(file))).map(packageOfSpecifier);
  const fromLibraries = INSTALLERS.filter(({ api }) => matchesAny(api.map(packageOfName), imported)).flatMap(
    (
      {
        api,
        endsOn,
        showsUser = false,
        options,
        goesOnWith,
        yieldsIn,
        takesOnlyRejections,
        handsOnTo,
        versions,
      },
      _position,
      installers,
    ) =>
      importers(api)
        .flatMap((file) => indexOf(file).invocations)
        .filter(
          (call) =>
            ts.isIdentifier(call.expression) || finalNamesOf(api).includes(finalName(call.expression) ?? ''),
        )
        .flatMap((site): GlobalHandler[] => {
          const names = resolver.apiNamesOf(site.expression);
          if (installers.find((each) => matchesAny(each.api, names))?.api !== api) return [];
          // Its options may be put together before the call.
          const source = site.getSourceFile();
          const { text } = source;
          const isOfVersion = (range: string): boolean =>
            packages.hasVersion(source.fileName, packageOfName(names[0] ?? ''), range);
          if (versions !== undefined && !isOfVersion(versions)) return [];
          const runtime = runtimeOf(source);
          // A handler for exceptions also gets the rejections that nobody hears.
          const takesThrows = options?.throw.test(text) ?? !takesOnlyRejections;
          if (!takesThrows && options?.rejection.test(text) === false) return [];
          const fatal = runtime === 'node' ? fatalHandlersGiven(resolver, site, handsOnTo) : [];
          if (fatal.length > 0) return fatal;
          const yields =
            yieldsIn !== undefined &&
            written.some(({ event }) => event === 'uncaughtException') &&
            isOfVersion(yieldsIn);
          return [
            {
              site,
              runtime,
              channels: takesThrows ? ['throw', 'rejection'] : ['rejection'],
              functions: [],
              showsUser,
              endsOn: runtime === 'node' && !yields && !goesOnWith?.test(text) ? endsOn : [],
              installedFrom: [source],
            },
          ];
        }),
  );
  return [...written, ...fromLibraries, ...providedHandlers(resolver)];
}

/** A library that hears both kinds of failure hands each to the application's handler, which may end the process. */
function fatalHandlersGiven(
  resolver: Resolver,
  site: Invocation,
  option: string | undefined,
): GlobalHandler[] {
  if (option === undefined) return [];
  const functions = argumentsOf(site)
    .flatMap((options) => resolver.valuesOf(options))
    .flatMap((options) => memberOf(resolver, options, option, resolver.start()))
    .filter(isFunctionValue);
  const channels: Channel[] = functions.some(({ node }) => endsTheProcess(resolver, node))
    ? ['throw', 'rejection']
    : [];
  return channels.map((channel) => ({
    site,
    runtime: 'node',
    channels: [channel],
    functions,
    endsOn: [channel],
    showsUser: true,
    installedFrom: [site.getSourceFile()],
  }));
}

function doesMoreThanRecord({ node }: FunctionValue): boolean {
  return (
    findAll(node.body, ts.isCallExpression).some((call) => !ONLY_RECORDS.test(call.expression.getText())) ||
    // A component draws whatever its state is set to.
    findAll(node.body, isAssignment).some(
      ({ left }) =>
        WRITES_TO_PAGE.test(finalName(left) ?? '') || isComponentPath(node.getSourceFile().fileName),
    )
  );
}

function providedHandlers(resolver: Resolver): GlobalHandler[] {
  const { key, token, suppliers, method } = PROVIDED_HANDLER;
  return resolver.code
    .mentions('members', key)
    .filter(ts.isPropertyAssignment)
    .filter(({ initializer }) => finalNamesOf(token).includes(finalName(initializer) ?? ''))
    .filter(({ initializer }) => matchesAny(token, resolver.apiNamesOf(initializer)))
    .map(({ parent: site }) => {
      const functions = site.properties
        .filter(ts.isPropertyAssignment)
        .filter(({ name }) => suppliers.test(name.getText()))
        .flatMap(({ initializer }) => resolver.valuesOf(initializer))
        .map((value): Value => (value.kind === 'class' ? { kind: 'instance', node: value.node } : value))
        .flatMap((value) => memberOf(resolver, value, method, resolver.start()))
        .filter(isFunctionValue);
      return {
        site,
        runtime: 'browser',
        channels: ['throw', 'rejection'],
        functions,
        endsOn: [],
        showsUser: functions.some(doesMoreThanRecord),
        installedFrom: [site.getSourceFile()],
      };
    });
}

/** `socket.on('error')` is everywhere, and not worth tracing. */
function mayBeGlobal(code: Code, target: ts.Expression): boolean {
  // `process.on(…).on(…)`
  if (chainStart(target).getText() === 'process') return true;
  const names = dottedName(target)?.split('.') ?? [];
  if (names.length === 1 || /^(process|window|self|globalThis|global)$/.test(names.at(-2) ?? '')) return true;
  const declaration = names.length === 2 ? code.symbolOf(chainStart(target))?.declarations?.[0] : undefined;
  return (
    declaration !== undefined &&
    /\b(process|window|globalThis)\b/.test(
      (ts.isImportClause(declaration) || ts.isNamespaceImport(declaration)
        ? ts.findAncestor(declaration, ts.isImportDeclaration)
        : declaration
      )?.getText() ?? '',
    )
  );
}

function namesOf(resolver: Resolver, target: ts.Expression): string[] {
  const spelt = /^(?:(?:window|self|globalThis)\.)(\w+)$/.exec(dottedName(target) ?? '')?.[1];
  return spelt ? [`global:${spelt}`] : resolver.apiNamesOf(target);
}

function installersOf(resolver: Resolver, site: ts.Node, levels: number): ts.SourceFile[] {
  const fn = enclosingFunction(site);
  // Only a plain function is sure to be dead when nothing names it.
  if (!fn || levels === 0 || !(ts.isFunctionDeclaration(fn) || ts.isVariableDeclaration(fn.parent)))
    return [site.getSourceFile()];
  return callsOf(resolver, fn, resolver.start()).flatMap((call) => installersOf(resolver, call, levels - 1));
}

/** A listener for rejections alone takes them before the one for exceptions sees them. */
export function firstToHear(resorts: readonly Resort[]): readonly Resort[] {
  const specific = resorts.filter(({ channels }) => channels.length === 1);
  return specific.length > 0 ? specific : resorts;
}
