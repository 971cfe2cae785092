import { ts } from 'ts-morph';
import { cached } from '../../../workspace/collections';
import type { Manifest } from '../../../workspace/packages';
import { joinPath, relativePath, withoutExtension } from '../../../workspace/paths';
import { chainStart } from '../../syntax/names';
import { findOwn, isAsync, isInlineFunction, unwrap } from '../../syntax/nodes';

const MAIN_NAME = /^(main|run|start|bootstrap|startServer|startApp|cli)$/;
const RUN_CHECK = /require\.main\b|!\s*module\.parent|import\.meta\.main|process\.argv\[1\]/;
const SCRIPT_FILE =
  /(?:^|[\s;&|])(?:node|tsx|ts-node|ts-node-dev|nodemon|bun|electron)\s(?:[^;&|]*?\s)?["']?([\w./@-]+\.[cm]?[jt]sx?)(?=$|[\s"';&|])/g;

const programs = new WeakMap<Manifest, Set<string>>();

/** `dist/cli.js` and `src/cli.ts` are one program. */
function programKey(manifest: Manifest, file: string): string {
  const path = withoutExtension(relativePath(manifest.folder, joinPath(manifest.folder, file)));
  return path.replace(/^((dist|build|out|src)\/)+/, '');
}

export function isApplication(manifest: Manifest): boolean {
  return !manifest.hasLibraryEntry && (manifest.isPrivate || 'start' in manifest.scripts);
}

function programsOf(manifest: Manifest): Set<string> {
  return cached(programs, manifest, () => {
    const scripted = Object.values(manifest.scripts).flatMap((script) =>
      [...script.matchAll(SCRIPT_FILE)].flatMap((match) => match[1] ?? []),
    );
    const isHosted = 'vscode' in manifest.engines;
    const main = manifest.main && isApplication(manifest) && !isHosted ? [manifest.main] : [];
    return new Set([...manifest.bins, ...scripted, ...main].map((file) => programKey(manifest, file)));
  });
}

/** Whether package.json names the file as what users run, and not as a tool of its developers. */
export function isDeclaredProgram(source: ts.SourceFile, manifest: Manifest): boolean {
  const started = [...(manifest.scripts.start ?? '').matchAll(SCRIPT_FILE)].flatMap(
    (match) => match[1] ?? [],
  );
  const main = manifest.main && isApplication(manifest) ? [manifest.main] : [];
  const key = programKey(manifest, source.fileName);
  return [...manifest.bins, ...started, ...main].some((file) => programKey(manifest, file) === key);
}

export function isRunDirectly(source: ts.SourceFile, manifest: Manifest | undefined): boolean {
  if (source.text.startsWith('#!')) return true;
  return manifest !== undefined && programsOf(manifest).has(programKey(manifest, source.fileName));
}

/** The top-level statements that make up a program's main. Empty for an ordinary module. */
export function mainStatementsOf(
  source: ts.SourceFile,
  manifest: Manifest | undefined,
): readonly ts.Statement[] {
  return isRunDirectly(source, manifest) ? source.statements : source.statements.filter(startsTheProgram);
}

export function isRunCheck(statement: ts.Node): statement is ts.IfStatement {
  return ts.isIfStatement(statement) && RUN_CHECK.test(statement.expression.getText());
}

function startsTheProgram(statement: ts.Statement): boolean {
  if (isRunCheck(statement)) return true;
  if (ts.isTryStatement(statement)) return statement.tryBlock.statements.some(startsTheProgram);
  if (!ts.isExpressionStatement(statement)) return false;
  let expression = unwrap(statement.expression);
  if (ts.isVoidExpression(expression) || ts.isAwaitExpression(expression)) expression = expression.expression;
  const start = chainStart(expression);
  const isCalled = findOwn(expression, ts.isCallExpression).some((call) => unwrap(call.expression) === start);
  return (
    isCalled &&
    (ts.isIdentifier(start) ? MAIN_NAME.test(start.text) : isInlineFunction(start) && isAsync(start))
  );
}
