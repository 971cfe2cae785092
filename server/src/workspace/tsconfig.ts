import { ts } from 'ts-morph';
import { InputError } from './errors';
import { parseJsonc } from './jsonc';
import { joinPath, kindOfPath, normalisePath, parentOf } from './paths';
import { readText, readTextIfPresent } from './text-files';

const CANNOT_READ_FILE = 5083;
const CIRCULAR_EXTENDS = 18000;

/**
 * An `include` stands for these too: they belong with the TypeScript beside them, whose aliases they use. The compiler
 * must not find them in a referenced configuration, where it would redirect each to itself without end.
 */
export const OTHER_SOURCES: ts.FileExtensionInfo[] = ['vue', 'svelte', 'html', 'js', 'jsx', 'mjs', 'cjs'].map(
  (name) => ({
    extension: `.${name}`,
    isMixedContent: false,
    scriptKind: ts.ScriptKind.Deferred,
  }),
);

export function configFileIn(folder: string): string | undefined {
  return ['tsconfig.json', 'jsconfig.json']
    .map((name) => joinPath(folder, name))
    .find((file) => kindOfPath(file) === 'file');
}

/**
 * Reads a tsconfig or jsconfig. Options from other compiler versions are passed over, and so is a base
 * config in a package that is not installed: Bugproof works without node_modules.
 */
export function readTsconfig(
  file: string,
  otherSources: readonly ts.FileExtensionInfo[] = [],
): ts.ParsedCommandLine {
  const json = parseJsonc(readText(file), file);
  const host: ts.ParseConfigHost = { ...ts.sys, readFile: readTextIfPresent };
  const parsed = ts.parseJsonConfigFileContent(
    json,
    host,
    parentOf(file),
    undefined,
    file,
    undefined,
    otherSources,
  );
  const fatal = parsed.errors.find(
    ({ code, messageText }) =>
      code < 2000 ||
      code === CIRCULAR_EXTENDS ||
      (code === CANNOT_READ_FILE && !/node_modules|\/\.[\w-]+\/tsconfig/.test(textOf(messageText))),
  );
  if (fatal) throw new InputError(`${fatal.file?.fileName ?? file}: ${textOf(fatal.messageText)}`);
  return parsed;
}

export function referencedConfigs(config: ts.ParsedCommandLine): string[] {
  return (config.projectReferences ?? [])
    .map((reference) => normalisePath(ts.resolveProjectReferencePath(reference)))
    .filter((file) => kindOfPath(file) === 'file');
}

/** The user's options, bent to read every file and to resolve every import style. Nothing is emitted. */
export function optionsForAnalysis(own: ts.CompilerOptions): ts.CompilerOptions {
  return {
    jsx: ts.JsxEmit.Preserve,
    ...own,
    types: own.types ?? ['node'],
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: [...(own.customConditions ?? []), 'node'],
    allowJs: true,
    allowNonTsExtensions: true,
    allowImportingTsExtensions: true,
    maxNodeModuleJsDepth: 0,
    libReplacement: false,
    noEmit: true,
    noFallthroughCasesInSwitch: false,
    noLib: false,
    noResolve: false,
    resolveJsonModule: false,
    skipLibCheck: true,
  };
}

function textOf(message: string | ts.DiagnosticMessageChain): string {
  return ts.flattenDiagnosticMessageText(message, ' ');
}
