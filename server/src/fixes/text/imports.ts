import { extname } from 'node:path';
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { textOfName } from '../../analysis/syntax/names';
import { findAll, findInFile, hasModifier } from '../../analysis/syntax/nodes';
import { SETS_ENVIRONMENT } from '../../hosts/apis/answers';
import { isGenerated, mainScriptOf, scriptMapOf } from '../../workspace/components/script-map';
import {
  isComponentPath,
  isScriptPath,
  parentOf,
  relativePath,
  stemOf,
  withoutExtension,
} from '../../workspace/paths';
import { insertAfter, isDirective } from './blocks';
import { insert, type Edit } from './fix';
import { addBinding, endOfOwnGroup, importAfter } from './import-order';
import { freshName, indentAt, quoted, render, styleOf, type Lines } from './style';

export type ModuleKind = 'ts' | 'esm' | 'cjs';

/** A name to use in a file, with the edits that bring it into scope. */
export interface Imported {
  name: string;
  edits: Edit[];
}

const RELATIVE = /^\.\.?\//;

function hasModuleSyntax(source: ts.SourceFile): boolean {
  return source.statements.some(
    (each) =>
      ts.isImportDeclaration(each) ||
      ts.isExportDeclaration(each) ||
      ts.isExportAssignment(each) ||
      hasModifier(each, ts.SyntaxKind.ExportKeyword),
  );
}

/** Undefined for a classic browser script, which cannot import. */
export function moduleKindOf(analysis: Analysis, source: ts.SourceFile): ModuleKind | undefined {
  const { fileName } = source;
  const map = scriptMapOf(source);
  if (map) return !map.isModule ? undefined : styleOf(source).isTypeScript ? 'ts' : 'esm';
  const isScript =
    !hasModuleSyntax(source) && !indexOf(source).calls.has('require') && !/\.[cm][jt]s$/.test(fileName);
  const isModulePackage = analysis.packages.ownerOf(fileName)?.isModule;
  if (isScript && !isModulePackage && analysis.programs.runtimeOf(source) === 'browser') return undefined;
  if (styleOf(source).isTypeScript) return 'ts';
  if (fileName.endsWith('.cjs')) return 'cjs';
  return hasModuleSyntax(source) || fileName.endsWith('.mjs') || isModulePackage ? 'esm' : 'cjs';
}

/** `require` cannot load an ES module, nor can JavaScript load TypeScript. */
export function canImport(analysis: Analysis, source: ts.SourceFile, target: ts.SourceFile): boolean {
  const [from, to] = [moduleKindOf(analysis, source), moduleKindOf(analysis, target)];
  // A bundler builds a component, and takes either language.
  if (from && to && isComponentPath(source.fileName)) return true;
  return from !== undefined && (from === to || (from === 'esm' && to === 'cjs'));
}

/** A relative specifier, with the kind of extension that the project writes. */
export function specifierFor(analysis: Analysis, source: ts.SourceFile, target: string): string {
  const kind = moduleKindOf(analysis, source);
  const written = (file: ts.SourceFile): string[] =>
    [...indexOf(file).imports].flatMap(([text, [node]]) =>
      RELATIVE.test(text) &&
      !isComponentPath(text) &&
      node &&
      !isGenerated(node) &&
      analysis.code.moduleNamedBy(node)
        ? [text]
        : [],
    );
  const peers = [
    source,
    ...analysis.code.files.filter((file) => extname(file.fileName) === extname(source.fileName)),
  ];
  const model = peers.find((file) => written(file).length > 0);
  const example = model && written(model)[0];
  const needsExtension =
    kind === 'esm' || (kind === 'ts' && analysis.packages.ownerOf(source.fileName)?.isModule);
  const hasExtension = example ? isScriptPath(example) : needsExtension;
  const path = relativePath(parentOf(source.fileName), target).replace(/^(?!\.\.\/)/, './');
  if (!hasExtension && !/\.[cm][jt]s$/.test(target))
    return withoutExtension(path).replace(/(?<=\w)\/index$/, '');
  return example && /\.[cm]?tsx?$/.test(example) ? path : path.replace(/\.([cm]?)tsx?$/, '.$1js');
}

function isLoading(statement: ts.Node): boolean {
  if (ts.isImportDeclaration(statement) || ts.isImportEqualsDeclaration(statement)) return true;
  // `require('dotenv').config()` prepares for the imports after it.
  if (ts.isExpressionStatement(statement)) return /^require\(.*$/.test(statement.getText());
  return ts.isVariableStatement(statement) && /^[^=]*=\s*require\([^)]*\)[.\w]*;?$/.test(statement.getText());
}

/** The last of the imports and directives that a file opens with. */
export function endOfPreamble(source: ts.SourceFile): ts.Statement | undefined {
  const { pos, end } = mainScriptOf(source);
  const statements = source.statements.filter((each) => pos < each.end && each.end <= end);
  const first = statements.findIndex((each) => !isDirective(each) && !isLoading(each));
  return first < 0 ? statements.at(-1) : statements[first - 1];
}

/** Adds lines after a statement, or at the top: below a shebang and the file's own comment. */
export function insertAtTop(source: ts.SourceFile, after: ts.Statement | undefined, lines: Lines): Edit {
  if (after) return insertAfter(after, lines);
  const style = styleOf(source);
  const { pos } = mainScriptOf(source);
  if (pos > 0) {
    const indent = /\n([ \t]*)\S/.exec(source.text.slice(pos))?.[1] ?? '';
    return insert(source, pos, style.newline + indent + render(style, lines, indent) + style.newline);
  }
  const head = source.text.slice(0, source.statements[0]?.getStart() ?? source.text.length);
  const start =
    (/^[^]*\n[ \t]*\r?\n/.exec(head) ?? /^(#!.*\r?\n)?(\/\/(\/| ?@ts-(no)?check).*\r?\n)*/.exec(head))?.[0]
      .length ?? 0;
  return insert(source, start, render(style, lines, '') + style.newline.repeat(2));
}

/** The names in `import { a } from 'x'` or `const { a } = require('x')`. */
function bindingsFrom(
  source: ts.SourceFile,
  isWanted: (specifier: ts.StringLiteralLike) => boolean,
): (ts.ImportSpecifier | ts.BindingElement)[] {
  return [...indexOf(source).imports.values()]
    .flat()
    .filter(isWanted)
    .flatMap(({ parent }): (ts.ImportSpecifier | ts.BindingElement)[] => {
      if (ts.isImportDeclaration(parent)) {
        const named = parent.importClause?.phaseModifier ? undefined : parent.importClause?.namedBindings;
        return named && ts.isNamedImports(named)
          ? named.elements.filter(({ isTypeOnly }) => !isTypeOnly)
          : [];
      }
      const declaration = parent.parent;
      const isTopLevel =
        ts.isVariableDeclaration(declaration) && ts.isSourceFile(declaration.parent.parent.parent);
      return isTopLevel && ts.isObjectBindingPattern(declaration.name) ? [...declaration.name.elements] : [];
    });
}

function isDeclaredName(node: ts.Node): node is ts.Identifier {
  return (
    ts.isIdentifier(node) &&
    (node.parent as ts.NamedDeclaration).name === node &&
    !ts.isPropertyAccessExpression(node.parent) &&
    !ts.isObjectLiteralElement(node.parent) &&
    !ts.isClassElement(node.parent)
  );
}

export function countDeclarations(source: ts.SourceFile, name: string): number {
  return findInFile(source, isDeclaredName).filter(({ text }) => text === name).length;
}

export function importLine(
  analysis: Analysis,
  source: ts.SourceFile,
  names: string,
  specifier: string,
): string {
  const from = quoted(styleOf(source), specifier);
  if (moduleKindOf(analysis, source) !== 'cjs') return `import ${names} from ${from};`;
  return `const ${names.replace('* as ', '').replaceAll(' as ', ': ')} = require(${from});`;
}

/** A new import goes where the file's order wants it, or else last. */
function addImport(analysis: Analysis, source: ts.SourceFile, names: string, specifier: string): Edit {
  const [line, last] = [importLine(analysis, source, names, specifier), endOfPreamble(source)];
  const next = last && importAfter(analysis.code, source, last, specifier);
  const above = next && endOfOwnGroup(analysis.code, next, specifier);
  const style = styleOf(source);
  return next && !above
    ? insert(
        source,
        next.getStart(),
        render(style, [line], '') + style.newline + indentAt(source, next.getStart()),
      )
    : insertAtTop(source, above ?? last, [line]);
}

/** Imports one export of a file or a package, under another name if the file uses that one for something else. */
export function importName(
  analysis: Analysis,
  source: ts.SourceFile,
  exported: string,
  from: { file: string } | { package: string },
): Imported {
  const specifier = 'file' in from ? specifierFor(analysis, source, from.file) : from.package;
  const bindings = bindingsFrom(
    source,
    (node) =>
      node.text === specifier ||
      ('file' in from && analysis.code.moduleNamedBy(node)?.fileName === from.file),
  );
  const existing = bindings
    .filter((each) => textOfName(each.propertyName ?? each.name) === exported)
    .map((each) => each.name.getText())
    .find((local) => countDeclarations(source, local) === 1);
  if (existing) return { name: existing, edits: [] };
  const name = freshName(source, [exported, `global${exported.charAt(0).toUpperCase()}${exported.slice(1)}`]);
  const binding = name === exported ? name : `${exported} as ${name}`;
  const [first] = bindings;
  const edit = first
    ? addBinding(first, ts.isImportSpecifier(first) ? binding : binding.replace(' as ', ': '))
    : addImport(
        analysis,
        source,
        styleOf(source).hasTightBraces ? `{${binding}}` : `{ ${binding} }`,
        specifier,
      );
  return { name, edits: [edit] };
}

/** How a file's top level comes by a name: from which module, and as which of its exports. `*` is the whole module. */
function bindingOf(name: ts.Identifier): { specifier: ts.StringLiteralLike; exported: string } | undefined {
  for (const specifier of [...indexOf(name.getSourceFile()).imports.values()].flat()) {
    const { parent } = specifier;
    const holder = ts.isImportDeclaration(parent) ? parent.importClause : parent.parent;
    if (
      !holder ||
      !(ts.isImportClause(holder) || (ts.isVariableDeclaration(holder) && isLoading(holder.parent.parent)))
    )
      continue;
    const declaration = findAll(holder, ts.isIdentifier).find(
      (each) => each.text === name.text && (each.parent as ts.NamedDeclaration).name === each,
    )?.parent;
    if (!declaration) continue;
    if (ts.isImportSpecifier(declaration) || ts.isBindingElement(declaration))
      return { specifier, exported: (declaration.propertyName ?? declaration.name).getText() };
    return { specifier, exported: ts.isImportClause(declaration) ? 'default' : '*' };
  }
  return undefined;
}

/** The specifier, such as `@/lib/toast`, by which the project names a file from anywhere. */
function usualAliasOf({ code }: Analysis, target: ts.SourceFile): string | undefined {
  const name = stemOf(target.fileName);
  return code.files
    .filter((file) => code.specifiersIn(file).some((text) => !RELATIVE.test(text) && text.endsWith(name)))
    .flatMap((file) => [...indexOf(file).imports])
    .find(
      ([text, [node]]) =>
        !RELATIVE.test(text) && text.endsWith(name) && node && code.moduleNamedBy(node) === target,
    )?.[0];
}

/** A module may start something as it loads, such as a tracker, and so is not brought into a program that lacks it. */
export function isOfOtherProgram(
  { programs }: Analysis,
  source: ts.SourceFile,
  target: ts.SourceFile,
): boolean {
  const mains = programs.runtimeOf(source) === 'node' ? programs.loading(source) : [];
  const loadsIt = (main: ts.SourceFile): boolean => programs.filesOf(main).has(target);
  return mains.length > 0 && !mains.some(loadsIt) && programs.loading(target).length > 0;
}

/** Imports what another file imports under this name, unless that would close a circle. */
export function importAlike(
  analysis: Analysis,
  source: ts.SourceFile,
  name: ts.Identifier,
): Imported | undefined {
  const model = name.getSourceFile();
  const binding = countDeclarations(model, name.text) === 1 ? bindingOf(name) : undefined;
  const kind = moduleKindOf(analysis, source);
  // A page's bundler lets JavaScript and TypeScript import alike.
  const isAlike = (other: ModuleKind | undefined): boolean =>
    kind === other ||
    (analysis.programs.runtimeOf(source) === 'browser' && kind !== 'cjs' && other !== 'cjs');
  if (!binding || model === source || !kind || !isAlike(moduleKindOf(analysis, model))) return undefined;
  const { specifier, exported } = binding;
  const target = analysis.code.moduleNamedBy(specifier);
  // A module may read its settings as it loads, and a new import would load it before this file has made those.
  if (target && SETS_ENVIRONMENT.test(source.text) && !analysis.programs.filesOf(source).has(target))
    return undefined;
  if (target && isOfOtherProgram(analysis, source, target)) return undefined;
  const isImported = [...indexOf(source).imports.values()].some(
    ([node]) => target && node && analysis.code.moduleNamedBy(node) === target,
  );
  const shared = isImported
    ? undefined
    : RELATIVE.test(specifier.text)
      ? target && usualAliasOf(analysis, target)
      : specifier.text;
  const from = shared ?? (target && specifierFor(analysis, source, target.fileName));
  if (!from || (target && analysis.programs.filesOf(target).has(source))) return undefined;
  if (exported !== 'default' && exported !== '*')
    return importName(
      analysis,
      source,
      exported,
      target && !shared ? { file: target.fileName } : { package: from },
    );
  const names = exported === '*' ? `* as ${name.text}` : name.text;
  if (countDeclarations(source, name.text) === 0)
    return { name: name.text, edits: [addImport(analysis, source, names, from)] };
  const own = findInFile(source, ts.isIdentifier).find(({ text }) => text === name.text);
  const same = own && countDeclarations(source, name.text) === 1 ? bindingOf(own) : undefined;
  const isSame =
    same?.exported === exported &&
    (target ? analysis.code.moduleNamedBy(same.specifier) === target : same.specifier.text === from);
  return isSame ? { name: name.text, edits: [] } : undefined;
}
