import { readdirSync } from 'node:fs';
import { ts } from 'ts-morph';
import { joinPath, kindOfPath } from './paths';
import { readTextIfPresent } from './text-files';

export const BUNDLER_CONFIGURATION =
  /^(webpack(\.[\w-]+)*|(vite|electron\.vite|rollup|rspack|rsbuild|vue|svelte|craco)\.config)\.[cm]?[jt]s$/;

/** The aliases that a framework sets up by itself, in a configuration that it generates. */
const IMPLIED = [
  { by: '@sveltejs/kit', names: ['$lib'], paths: ['src/lib'] },
  { by: '@vue/cli-service', names: ['@'], paths: ['src'] },
  { by: 'nuxt', names: ['~', '@'], paths: ['app', '.'] },
  { by: 'nuxt', names: ['~~', '@@'], paths: ['.'] },
  { by: 'nuxt', names: ['#shared'], paths: ['shared'] },
];

/** A name that a bundler replaces at the start of an import. */
export interface Alias {
  name: string;
  path: string;
}

/** The aliases in the bundlers' configurations of a folder. They are read, and never run. */
export function aliasesIn(folder: string, dependencies: Record<string, string>): Alias[] {
  const implied = IMPLIED.filter(({ by }) => by in dependencies).flatMap(({ names, paths }) =>
    names.flatMap((name) => paths.map((path) => ({ name, path: joinPath(folder, path) }))),
  );
  return [...writtenAliasesIn(folder), ...implied];
}

function writtenAliasesIn(folder: string): Alias[] {
  return (kindOfPath(folder) ? readdirSync(folder) : [])
    .filter((name) => BUNDLER_CONFIGURATION.test(name))
    .flatMap((name) => {
      const text = readTextIfPresent(joinPath(folder, name));
      if (!text?.includes('alias')) return [];
      return tablesIn(ts.createSourceFile(name, text, ts.ScriptTarget.ESNext)).flatMap(rowsOf);
    })
    .flatMap(([name, target]) => {
      const pieces = piecesOf(target);
      return pieces
        ? [{ name: name.replace(/[$/]$/, ''), path: joinPath(folder, `./${pieces.join('/')}`) }]
        : [];
    });
}

function textOf(node: ts.Node | undefined): string | undefined {
  return node && (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) ? node.text : undefined;
}

function tablesIn(node: ts.Node): ts.Expression[] {
  const isHolder = ts.isPropertyAssignment(node) || ts.isVariableDeclaration(node);
  if (isHolder && node.initializer && /^(alias|aliases|entries)$/.test(textOf(node.name) ?? ''))
    return [node.initializer];
  const found: ts.Expression[] = [];
  ts.forEachChild(node, (child) => void found.push(...tablesIn(child)));
  return found;
}

/** `{ name: path }`, or a list of `{ find, replacement }`. */
function rowsOf(table: ts.Expression): [string, ts.Expression][] {
  if (ts.isObjectLiteralExpression(table))
    return table.properties
      .filter(ts.isPropertyAssignment)
      .map(({ name, initializer }) => [textOf(name) ?? '', initializer]);
  return (ts.isArrayLiteralExpression(table) ? table.elements : []).flatMap(
    (row): [string, ts.Expression][] => {
      const fields = new Map(rowsOf(row));
      const [name, target] = [fields.get('find'), fields.get('replacement')];
      return name && target && ts.isStringLiteralLike(name) ? [[name.text, target]] : [];
    },
  );
}

/** The written-out parts of a path that starts at the configuration's folder. Undefined for any other. */
function piecesOf(node: ts.Expression): string[] | undefined {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (textOf(node) === '__dirname') return [];
  if (ts.isPropertyAccessExpression(node))
    return ts.isMetaProperty(node.expression) ? [] : piecesOf(node.expression);
  const parts =
    ts.isCallExpression(node) || ts.isNewExpression(node)
      ? (node.arguments ?? []).map(piecesOf)
      : ts.isTemplateExpression(node)
        ? node.templateSpans.flatMap((span) => [piecesOf(span.expression), [span.literal.text]])
        : ts.isBinaryExpression(node)
          ? [piecesOf(node.left), piecesOf(node.right)]
          : [undefined];
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}
