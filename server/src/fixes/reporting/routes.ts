import { basename } from 'node:path';
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { handlerModuleFor, isHandlerModule } from '../../analysis/judge/programs/handler-modules';
import { indexOf } from '../../analysis/syntax/file-index';
import { findOwn, hasModifier, parametersOf } from '../../analysis/syntax/nodes';
import { memberOf } from '../../analysis/resolve/member-lookup';
import { isExternal, isFunctionValue } from '../../analysis/resolve/value';
import { CONFIG_FILE_NAME, type Config } from '../../config/configs';
import { InputError } from '../../workspace/errors';
import { joinPath, withoutExtension } from '../../workspace/paths';
import { insert, type Reporter } from '../text/fix';
import { newHandlerModule, type NewFile } from './handler-module';
import { canImport, countDeclarations, importName, moduleKindOf, type Imported } from '../text/imports';
import { quoted, styleOf } from '../text/style';

/** A reporter of the project's own, or of a module that the fix brings along. */
export interface Route {
  reporter: Reporter;
  creates?: NewFile[];
}

const LOGGER_NAME = /^(log|logger)$/i;
const ERROR_FIRST_LOGGER = /^(pino|bunyan):/;
const MESSAGE_FIRST_LOGGER = /^(winston|loglevel|log4js|consola|electron-log):/;

type Wording = (name: string, error: string, where: string) => string;

function reporterOf(source: ts.SourceFile, { name, edits }: Imported, wording: Wording): Reporter {
  return {
    statement: (_source, error, where) => wording(name, error, where.replaceAll("'", '')),
    prepare: (other) => (other === source ? edits : []),
  };
}

function throughModule(analysis: Analysis, source: ts.SourceFile, file: string): Reporter {
  const style = styleOf(source);
  // Nobody need wait for the promise, which never rejects; `void` tells a linter so.
  const wording: Wording = (name, error, where) =>
    `${style.isTypeScript ? 'void ' : ''}${name}(${error}, ${quoted(style, where)});`;
  return {
    ...reporterOf(source, importName(analysis, source, 'handleError', { file }), wording),
    wrap(reference, where) {
      const { name, edits } = importName(analysis, source, 'guard', { file });
      const label = quoted(style, where.replaceAll("'", ''));
      return [
        ...edits,
        insert(source, reference.getStart(), `${name}(`),
        insert(source, reference.end, `, ${label})`),
      ];
    },
  };
}

function configured(
  analysis: Analysis,
  source: ts.SourceFile,
  { reporter, folder }: Config,
): Reporter | undefined {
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
  return reporterOf(source, imported, (local, error, where) => {
    const values: Record<string, string> = { name: local, error, where: quoted(styleOf(source), where) };
    return `${call.replace(/\$(name|error|where)/g, (_all, key: string) => values[key] ?? '')};`;
  });
}

function sentry(analysis: Analysis, source: ts.SourceFile): Reporter | undefined {
  const [specifier] = analysis.programs
    .globalHandlersFor(source, analysis.programs.runtimeOf(source), 'throw')
    .flatMap(({ site }) => [...indexOf(site.getSourceFile()).imports.keys()])
    .filter((text) => /^@sentry\/(?!profiling|tracing|integrations|types)/.test(text));
  if (!specifier || !moduleKindOf(analysis, source)) return undefined;
  const hasNamespace = indexOf(source).imports.has(specifier) && /(\* as|const) Sentry\b/.test(source.text);
  const imported = hasNamespace
    ? { name: 'Sentry.captureException', edits: [] }
    : importName(analysis, source, 'captureException', { package: specifier });
  return reporterOf(
    source,
    imported,
    (name, error, where) => `${name}(${error}, { tags: { entryPoint: ${quoted(styleOf(source), where)} } });`,
  );
}

/** How `logger.error` takes an error, if it is known to take one. */
function wordingOfLogger(
  { resolver, code }: Analysis,
  source: ts.SourceFile,
  logger: ts.Identifier,
): Wording | undefined {
  const values = resolver.valuesOf(logger);
  const names = values.filter(isExternal).flatMap((value) => value.names);
  const label = (where: string): string => quoted(styleOf(source), `${where.replaceAll('%', '%%')} failed`);
  if (names.some((name) => ERROR_FIRST_LOGGER.test(name)))
    return (name, error, where) => `${name}.error({ err: ${error} }, ${label(where)});`;
  const [method] = values
    .flatMap((value) => memberOf(resolver, value, 'error', resolver.start()))
    .filter(isFunctionValue);
  const parameters = method ? parametersOf(method.node) : [];
  const slot = parameters[0]?.dotDotDotToken ? parameters[0] : parameters[1];
  const takesAnything =
    slot && /^(any|unknown)(\[\])?$/.test(code.checker.typeToString(code.checker.getTypeAtLocation(slot)));
  if (!takesAnything && !names.some((name) => MESSAGE_FIRST_LOGGER.test(name))) return undefined;
  return (name, error, where) => `${name}.error(${label(where)}, ${error});`;
}

function topLevelLoggers(source: ts.SourceFile): ts.Identifier[] {
  const statements = source.statements.filter(
    (each) => ts.isImportDeclaration(each) || ts.isVariableStatement(each),
  );
  return statements
    .flatMap((statement) => findOwn(statement, ts.isIdentifier))
    .filter((name) => LOGGER_NAME.test(name.text) && (name.parent as ts.NamedDeclaration).name === name)
    .filter(({ parent }) => !ts.isPropertyAccessExpression(parent) && !ts.isObjectLiteralElement(parent));
}

function logger(analysis: Analysis, source: ts.SourceFile): Reporter | undefined {
  const { code, packages } = analysis;
  const isExported = (name: ts.Identifier): boolean =>
    ts.isVariableDeclaration(name.parent) &&
    hasModifier(name.parent.parent.parent, ts.SyntaxKind.ExportKeyword);
  const own = topLevelLoggers(source).filter(({ text }) => countDeclarations(source, text) === 1);
  const shared = code.files
    .filter(
      (file) =>
        file !== source &&
        /log/i.test(basename(file.fileName)) &&
        packages.ownerOf(file.fileName) === packages.ownerOf(source.fileName),
    )
    .filter(
      (file) =>
        analysis.programs.runtimeOf(file) === analysis.programs.runtimeOf(source) &&
        canImport(analysis, source, file),
    )
    .filter((file) => !analysis.programs.filesOf(file).has(source))
    .flatMap(topLevelLoggers)
    .filter(isExported);
  for (const name of [...own, ...shared]) {
    const wording = wordingOfLogger(analysis, source, name);
    if (!wording) continue;
    const file = name.getSourceFile().fileName;
    return reporterOf(
      source,
      own.includes(name) ? { name: name.text, edits: [] } : importName(analysis, source, name.text, { file }),
      wording,
    );
  }
  return undefined;
}

/** Where a file's errors already have somewhere to go. */
export function existingRoute(analysis: Analysis, source: ts.SourceFile, config: Config): Route | undefined {
  const module = handlerModuleFor(analysis, source);
  const reporter =
    configured(analysis, source, config) ??
    (module && canImport(analysis, source, module)
      ? throughModule(analysis, source, module.fileName)
      : undefined) ??
    sentry(analysis, source) ??
    logger(analysis, source);
  return reporter && { reporter };
}

export function newRoute(analysis: Analysis, source: ts.SourceFile): Route | undefined {
  const created = isHandlerModule(source) ? undefined : newHandlerModule(analysis, source);
  return created && { reporter: throughModule(analysis, source, created.file), creates: [created] };
}
