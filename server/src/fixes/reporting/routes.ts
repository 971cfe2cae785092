import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { firstToHear, type GlobalHandler } from '../../analysis/judge/programs/global-handlers';
import { handlerModuleFor, isHandlerModule } from '../../analysis/judge/programs/handler-modules';
import { argumentsOf } from '../../analysis/syntax/nodes';
import { CONFIG_FILE_NAME, type Config } from '../../config/configs';
import { DOMAIN_MODULES, MONITOR_EVENT } from '../../hosts/global-handlers';
import type { Channel } from '../../hosts/model/host';
import { unique } from '../../workspace/collections';
import { InputError } from '../../workspace/errors';
import { joinPath, withoutExtension } from '../../workspace/paths';
import { editsOf, type Report, type Reporter } from '../text/fix';
import { canImport, importName, moduleKindOf } from '../text/imports';
import { quoted, styleOf } from '../text/style';
import { newHandlerModule, type NewFile } from './handler-module';
import { logAt } from './loggers';
import { throughModule } from './module-calls';
import { forwardingTo } from './own-handlers';
import { isNeighbour } from './precedents';
import { CONSOLE_REPORTER, unquoted } from './reporters';
import { trackAt } from './trackers';

/** A reporter that lives in a module which the fix brings along. */
export interface NewRoute {
  reporter: Reporter;
  creates: NewFile[];
}

type Reporting = (error: string, where: string) => Report;

function handlersOf(
  analysis: Analysis,
  source: ts.SourceFile,
  channels: readonly Channel[],
): GlobalHandler[] {
  const { programs } = analysis;
  const runtime = programs.runtimeOf(source);
  const resorts = channels.flatMap((channel) =>
    firstToHear(programs.lastResortsFor(source, runtime, channel)),
  );
  return [
    ...programs.lastResorts.handlersBehind(unique(resorts)),
    ...(runtime === 'node' ? observersOf(analysis, source) : []),
  ];
}

/** Code that gets a file's uncaught errors without being a last resort: a monitor, or the handler of a domain. */
function observersOf(analysis: Analysis, source: ts.SourceFile): GlobalHandler[] {
  const { code, resolver } = analysis;
  const monitors = code.mentions('listeners', MONITOR_EVENT).map((site) => ({
    site,
    functions: argumentsOf(site)
      .slice(1, 2)
      .flatMap((each) => resolver.functionsOf(each)),
    showsUser: false,
  }));
  // A domain mostly answers the request that has failed, which no report stands in for.
  const domains = DOMAIN_MODULES.flatMap((name) => code.mentions('imports', name)).map((site) => ({
    site,
    functions: [],
    showsUser: true,
  }));
  return [...monitors, ...domains]
    .filter(
      ({ site }) => site.getSourceFile() === source || isNeighbour(analysis, site.getSourceFile(), source),
    )
    .map((each) => ({
      ...each,
      runtime: 'node',
      channels: ['throw', 'rejection'],
      endsOn: [],
      installedFrom: [],
    }));
}

function configured(
  analysis: Analysis,
  source: ts.SourceFile,
  { reporter, folder }: Config,
): Reporting | undefined {
  if (!reporter || !folder) return undefined;
  const { name, from, call = '$name($error, $where)' } = reporter;
  const path = withoutExtension(joinPath(folder, from));
  const target = analysis.code.files.find(({ fileName }) =>
    [path, `${path}/index`].includes(withoutExtension(fileName)),
  );
  if (from.startsWith('.') && !target)
    throw new InputError(
      `${folder}/${CONFIG_FILE_NAME}: "reporter.from": ${from} is not a file of this project`,
    );
  if (
    target === source
      ? false
      : target
        ? !canImport(analysis, source, target)
        : !moduleKindOf(analysis, source)
  )
    return undefined;
  const imported =
    target === source
      ? { name, edits: [] }
      : importName(analysis, source, name, target ? { file: target.fileName } : { package: from });
  return (error, where) => {
    const values: Record<string, string> = {
      name: imported.name,
      error,
      where: quoted(styleOf(source), unquoted(where)),
    };
    const line = call.replace(/\$(name|error|where)/g, (_all, key: string) => values[key] ?? '');
    return { lines: [`${line};`], edits: imported.edits };
  };
}

function joined(...reports: (Report | undefined)[]): Report {
  const all = reports.flatMap((each) => each ?? []);
  return {
    lines: all.flatMap(({ lines }) => lines),
    edits: editsOf(all),
    showsUser: all.some(({ showsUser }) => showsUser),
    doubt: all.find(({ doubt }) => doubt)?.doubt,
  };
}

/** Reports where a place's errors go already. It gives nothing where that is only the console. */
export function existingRoute(analysis: Analysis, config: Config, channels: readonly Channel[]): Reporter {
  const moduleFor = (source: ts.SourceFile): Required<Reporter> | undefined => {
    const module = handlerModuleFor(analysis, source);
    return module && canImport(analysis, source, module)
      ? throughModule(analysis, module.fileName)
      : undefined;
  };
  return {
    report(place, error, where) {
      const source = place.getSourceFile();
      const chosen = configured(analysis, source, config)?.(error, where);
      if (chosen) return { ...chosen, showsUser: true };
      const module = moduleFor(source)?.report(place, error, where);
      const handlers = handlersOf(analysis, source, channels);
      const tracked = module ?? trackAt(analysis, handlers, place, error, where);
      const isLogged = module !== undefined || tracked?.logsToo === true;
      const logger = isLogged ? undefined : logAt(analysis, place, error, where, handlers.length === 0);
      // A page's tracker has the error, so a logger is not worth an import there.
      const isTrackedPage = tracked?.lines.length && analysis.programs.runtimeOf(source) === 'browser';
      const logged = isTrackedPage && logger?.edits.length && !logger.tracksToo ? undefined : logger;
      const others = handlers.filter(({ site, functions }) =>
        isHandlerModule(site.getSourceFile()) ? !module : !(tracked && functions.length === 0),
      );
      const forwarded = forwardingTo(analysis, others, place, error, {
        isLogged: isLogged || logged !== undefined,
        isTracked: !module && (tracked?.lines.length ?? 0) > 0,
      });
      if (!tracked && !logged && forwarded.lines.length === 0) return undefined;
      const report = joined(
        isLogged ? undefined : (logged ?? CONSOLE_REPORTER.report(place, error, where)),
        logged?.tracksToo ? undefined : tracked,
        forwarded,
      );
      return report.edits.length > 0 && analysis.programs.runsInBoth(source)
        ? {
            ...report,
            doubt: 'both a page and Node load this file, and a new import could break one of them',
          }
        : { ...report, isOnlyLog: !tracked && !logged?.tracksToo && forwarded.lines.length === 0 };
    },
    wrap(reference, where) {
      const source = reference.getSourceFile();
      return config.reporter ? undefined : moduleFor(source)?.wrap(reference, where);
    },
  };
}

/** The console, with a doubt where the error has a better place to go. */
export function localRoute(analysis: Analysis, existing: Reporter, channels: readonly Channel[]): Reporter {
  return {
    report(place, error, where) {
      const better = existing.report(place, error, where);
      const doubt = better
        ? (better.doubt ?? "the application's own reporting would not get the error")
        : forwardingTo(analysis, handlersOf(analysis, place.getSourceFile(), channels), place, error, {})
            .doubt;
      return { ...CONSOLE_REPORTER.report(place, error, where), doubt };
    },
  };
}

export function newRoute(analysis: Analysis, source: ts.SourceFile): NewRoute | undefined {
  const created =
    isHandlerModule(source) || handlerModuleFor(analysis, source)
      ? undefined
      : newHandlerModule(analysis, source);
  return created && { reporter: throughModule(analysis, created.file), creates: [created] };
}
