import { ts } from 'ts-morph';
import { append, cached } from '../../../workspace/collections';
import type { Manifest, Packages } from '../../../workspace/packages';
import { isSourcePath, joinPath, relativePath, stemOf, withoutExtension } from '../../../workspace/paths';
import { chainStart } from '../../syntax/names';
import { findOwn, isAsync, isInlineFunction, unwrap } from '../../syntax/nodes';

const MAIN_NAME = /^(main|run|start|bootstrap|startServer|startApp|cli)$/;
const RUN_CHECK = /require\.main\b|!\s*module\.parent|import\.meta\.main|process\.argv\[1\]/;
const SCRIPT_FILE =
  /(?:^|[\s;&|])(?:node|tsx|ts-node|ts-node-dev|nodemon|bun|electron)\s(?:[^;&|]*?\s)?["']?([\w./@-]+\.[cm]?[jt]sx?)(?=$|[\s"';&|])/g;

const TOOLING_PATH =
  /^((src|prisma|db|database|internals?)\/)?(([\w]+[-_])?scripts|script|tooling|bench(marks?)?|migrations|seeds?|\.github)\/|^(tools?|tasks|build|ci|playwright)\/|^(pre|post)?install\.[cm]?js$|(^|\/)(gulpfile|gruntfile|(vite\.)?[\w-]+\.config)(\.[\w-]+)*\.[cm]?[jt]s$/i;
/** The names of scripts that do one job and end. */
const CHORE =
  /build|bundle|gen|test|lint|format|check|clean|migrat|seed|release|publish|deploy|docs|bench|install|prepare|setup|update|version/;

const keys = new WeakMap<Manifest, Map<string, string>>();
const runners = new WeakMap<Manifest, Map<string, string[]>>();

/** `dist/cli.js` and `src/cli.ts` are one program. */
function programKey(manifest: Manifest, file: string): string {
  return cached(
    cached(keys, manifest, () => new Map<string, string>()),
    file,
    () => {
      const path = withoutExtension(relativePath(manifest.folder, joinPath(manifest.folder, file)));
      return path.replace(/^((dist|build|out|src)\/)+/, '');
    },
  );
}

export function isApplication(manifest: Manifest): boolean {
  return !manifest.hasLibraryEntry && (manifest.isPrivate || 'start' in manifest.scripts);
}

/** The scripts of package.json that run each file. */
function runnersOf(manifest: Manifest): Map<string, string[]> {
  return cached(runners, manifest, () => {
    const found = new Map<string, string[]>();
    for (const [name, script] of Object.entries(manifest.scripts))
      for (const [, file = ''] of script.matchAll(SCRIPT_FILE))
        append(found, programKey(manifest, file), name);
    return found;
  });
}

/** Whether package.json names the file as what users run, and not as a tool of its developers. */
export function isDeclaredProgram(source: ts.SourceFile, manifest: Manifest | undefined): boolean {
  if (!manifest) return false;
  const started = [...(manifest.scripts.start ?? '').matchAll(SCRIPT_FILE)].flatMap(
    (match) => match[1] ?? [],
  );
  const main = manifest.main && isApplication(manifest) ? [manifest.main] : [];
  const key = programKey(manifest, source.fileName);
  return [...manifest.bins, ...started, ...main].some((file) => programKey(manifest, file) === key);
}

/** Whether users run the file from a shell, and nothing in package.json starts it as a service. */
export function isCommand(source: ts.SourceFile, manifest: Manifest | undefined): boolean {
  const isBin = manifest?.bins.some(
    (file) => programKey(manifest, file) === programKey(manifest, source.fileName),
  );
  return isBin === true || (source.text.startsWith('#!') && !isDeclaredProgram(source, manifest));
}

/** Whether a file stands among the developers' own tools, or is run only by one of their scripts. */
export function isTool({ fileName, text }: ts.SourceFile, packages: Packages): boolean {
  const path = packages.pathInPackage(fileName);
  // Further down, a folder of that name may hold a page's scripts.
  if (TOOLING_PATH.test(path) || (path.includes('/scripts/') && text.startsWith('#!'))) return true;
  const manifest = packages.ownerOf(fileName);
  const runners = (manifest && runnersOf(manifest).get(programKey(manifest, fileName))) ?? [];
  return runners.length > 0 && runners.every((name) => CHORE.test(name));
}

/** A repository's `scripts` folder may give a tool a package of its own. */
export function isOfToolPackage({ fileName }: ts.SourceFile, packages: Packages): boolean {
  const path = packages.pathInRepository(fileName);
  return path.startsWith('scripts/') && path !== packages.pathInPackage(fileName);
}

export function configuresBundler({ fileName }: ts.SourceFile): boolean {
  return /^(vite|webpack|rollup)\.config\b/.test(stemOf(fileName));
}

export function isRunDirectly(source: ts.SourceFile, manifest: Manifest | undefined): boolean {
  if (source.text.startsWith('#!')) return true;
  if (!manifest) return false;
  const isHosted = 'vscode' in manifest.engines && !isCommand(source, manifest);
  return (
    runnersOf(manifest).has(programKey(manifest, source.fileName)) ||
    (!isHosted && isDeclaredProgram(source, manifest))
  );
}

/** The top-level statements that make up a program's main. Empty for an ordinary module. */
export function mainStatementsOf(
  source: ts.SourceFile,
  manifest: Manifest | undefined,
): readonly ts.Statement[] {
  return isRunDirectly(source, manifest) ? source.statements : source.statements.filter(startsTheProgram);
}

/** Whether something says that a file is run as a program. A call of `main()` alone may wait for another file to load it. */
export function runsByItself(source: ts.SourceFile, manifest: Manifest | undefined): boolean {
  return isRunDirectly(source, manifest) || source.statements.some(isRunCheck);
}

/** Whether an `if` asks if its own file is the one that was run, and not if some other is. */
export function isRunCheck(statement: ts.Node): statement is ts.IfStatement {
  if (!ts.isIfStatement(statement) || !RUN_CHECK.test(statement.expression.getText())) return false;
  const named = findOwn(statement.expression, ts.isStringLiteralLike).filter(({ text }) =>
    isSourcePath(text),
  );
  const own = stemOf(statement.getSourceFile().fileName);
  return named.length === 0 || named.some(({ text }) => stemOf(text) === own);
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
