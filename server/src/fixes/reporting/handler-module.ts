import { basename, extname } from 'node:path';
import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import {
  handlerModuleFor,
  handlerModulesIn,
  isHandlerModule,
} from '../../analysis/judge/programs/handler-modules';
import { shippedFile } from '../../workspace/installation';
import { joinPath, kindOfPath, parentOf } from '../../workspace/paths';
import { readText } from '../../workspace/text-files';
import type { Edit, Fix } from '../text/fix';
import {
  canImport,
  countDeclarations,
  endOfPreamble,
  importLine,
  importName,
  insertAtTop,
  moduleKindOf,
  specifierFor,
  type ModuleKind,
} from '../text/imports';
import { isDirective } from '../text/blocks';
import { quoted, styleOf } from '../text/style';
import { frameworkHooks } from './framework-hooks';
import { folderFor, publishing } from './handler-folder';
import { rerouteGuards } from './module-calls';

const BASE_NAMES = ['error-handler', 'global-error-handler'];

export interface NewFile {
  file: string;
  text: string;
}

export interface HandlerOptions {
  email?: boolean;
}

function extensionFor(analysis: Analysis, source: ts.SourceFile, kind: ModuleKind): string {
  if (/\.[cm][jt]s$/.test(source.fileName)) return extname(source.fileName);
  const isModulePackage = analysis.packages.ownerOf(source.fileName)?.isModule;
  return kind === 'ts' ? '.ts' : kind === 'cjs' && isModulePackage ? '.cjs' : '.js';
}

/** The handler module that a file's project lacks, in that file's language and style. No file is overwritten. */
export function newHandlerModule(
  analysis: Analysis,
  source: ts.SourceFile,
  { email }: HandlerOptions = {},
): NewFile | undefined {
  const kind = moduleKindOf(analysis, source);
  if (!kind || !kindOfPath(parentOf(source.fileName))) return undefined;
  const runtime = analysis.programs.runtimeOf(source);
  const folder = folderFor(analysis, source);
  const isFree = (path: string): boolean =>
    !kindOfPath(path) &&
    !['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.mts', '.cts'].some(
      (extension) => kindOfPath(path + extension) ?? analysis.code.program.getSourceFile(path + extension),
    );
  const hasTwin = handlerModulesIn(analysis.code).some((file) => parentOf(file.fileName) === folder);
  const path = BASE_NAMES.map((name) => joinPath(folder, hasTwin ? `${name}.${runtime}` : name)).find(isFree);
  if (!path) return undefined;

  const manifest = analysis.packages.ownerOf(source.fileName);
  const style = styleOf(source);
  const platform = analysis.programs.kindOf(source) === 'desktop' ? 'electron' : runtime;
  const variant = runtime === 'node' && email ? `${platform}-email` : platform;
  const isChecked = kind !== 'ts' && analysis.code.program.getCompilerOptions().checkJs;
  const text = readText(shippedFile(`dist/handlers/${variant}.${kind}.txt`))
    .replace(
      "appName: 'app'",
      () => `appName: ${quoted({ quote: "'" }, manifest?.name ?? basename(manifest?.folder ?? folder))}`,
    )
    .replace(
      "appVersion: '0.0.0'",
      () => `appVersion: ${quoted({ quote: "'" }, manifest?.version ?? '0.0.0')}`,
    )
    .replace(/^(?: {2})+/gm, (spaces) => style.indent.repeat(spaces.length / 2))
    .replace(/^/, isChecked ? '// @ts-nocheck\n' : '')
    .replaceAll('\n', style.newline);
  return { file: path + extensionFor(analysis, source, kind), text };
}

/** So that it makes no difference whether the guards or the handler came first. */
function rerouteOthers(analysis: Analysis, main: ts.SourceFile, file: string): Edit[] {
  const { packages, programs } = analysis;
  const isAlike = (source: ts.SourceFile): boolean =>
    source !== main &&
    !isHandlerModule(source) &&
    analysis.owns(source.fileName) &&
    packages.ownerOf(source.fileName) === packages.ownerOf(main.fileName) &&
    programs.runtimeOf(source) === programs.runtimeOf(main) &&
    (moduleKindOf(analysis, source) === moduleKindOf(analysis, main) ||
      /\.(vue|svelte)$/.test(source.fileName));
  return [...programs.filesOf(main)]
    .filter((source) => source.text.includes(' failed:') && isAlike(source))
    .flatMap((source) => {
      const { name, edits } = importName(analysis, source, 'handleError', { file });
      const calls = rerouteGuards(analysis, source, name);
      return calls.length > 0 ? [...edits, ...calls] : [];
    });
}

/** Makes `installGlobalHandler()` the first thing that main does, and writes the module if there is none. */
export function installHandler(
  analysis: Analysis,
  main: ts.SourceFile,
  options: HandlerOptions = {},
): Fix | undefined {
  const found = handlerModuleFor(analysis, main);
  const existing = found && canImport(analysis, main, found) ? found : undefined;
  const created = existing ? undefined : newHandlerModule(analysis, main, options);
  const file = existing?.fileName ?? created?.file;
  if (!file || countDeclarations(main, 'installGlobalHandler') > 0) return undefined;

  const mails = options.email && (existing ?? created)?.text.includes('function emailReporter');
  const isFree = countDeclarations(main, 'handleError') === 0;
  const own = isFree
    ? [...rerouteGuards(analysis, main, 'handleError'), ...frameworkHooks(analysis, main, file)]
    : [];
  const isUsed = own.some((edit) => edit.file === main.fileName);
  const names = `{ ${mails ? 'emailReporter, ' : ''}${isUsed ? 'handleError, ' : ''}installGlobalHandler }`;
  const importing = importLine(analysis, main, names, specifierFor(analysis, main, file));
  const call = `installGlobalHandler(${mails ? '{ reporters: [emailReporter()] }' : ''});`;
  // A `require` runs in its place, so the handler can come before it. Imports run first wherever they stand.
  const directives = main.statements.filter((_each, position, all) =>
    all.slice(0, position + 1).every(isDirective),
  );
  const after = moduleKindOf(analysis, main) === 'cjs' ? directives.at(-1) : endOfPreamble(main);
  return {
    title: created ? 'Create and install a global handler' : 'Install the global handler',
    edits: [
      insertAtTop(main, after, [importing, '', call]),
      ...own,
      ...rerouteOthers(analysis, main, file),
      ...publishing(analysis, main, file),
    ],
    creates: created && [created],
  };
}
