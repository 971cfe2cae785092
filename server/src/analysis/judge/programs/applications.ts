import { ts } from 'ts-morph';
import type { Channel } from '../../../hosts/model/host';
import type { Manifest, Packages } from '../../../workspace/packages';
import { isComponentPath } from '../../../workspace/paths';
import type { Code } from '../../resolve/code';
import { textFact } from '../../syntax/file-facts';
import { indexOf } from '../../syntax/file-index';
import { finalName } from '../../syntax/names';
import { findAll, findOwn, isInvocation } from '../../syntax/nodes';
import { isApplication, isDeclaredProgram, isTool, mainStatementsOf } from './main';

import type { Programs } from './programs';

export interface Project {
  code: Code;
  packages: Packages;
  programs: Programs;
}

const STARTS_A_PAGE =
  /\b(createRoot|hydrateRoot|createApp|bootstrapApplication|bootstrapModule|ReactDOM\.render|new Vue)\(|\b(mount\(\w+,|new \w+\()\s*\{\s*target\b/;
const MOUNTS = /^(render|mount|hydrateRoot|bootstrap(Application|Module))$/;

/** A package that others import has no say on the process's errors. */
function isLibrary(manifest: Manifest): boolean {
  if (manifest.hasLibraryEntry || 'vscode' in manifest.engines) return true;
  return manifest.main !== undefined && !isApplication(manifest) && manifest.bins.length === 0;
}

/** The top-level statement that starts a server, a page or a `main()`. */
export function startingStatementOf(source: ts.SourceFile): ts.Statement | undefined {
  const starts = STARTS_A_PAGE.test(source.text) ? MOUNTS : /^listen$/;
  // A page may be mounted once its router or its translations are ready.
  const mayWait = (statement: ts.Statement): boolean =>
    starts === MOUNTS && (ts.isExpressionStatement(statement) || ts.isIfStatement(statement));
  const isStart = (statement: ts.Statement): boolean =>
    !ts.isFunctionLike(statement) &&
    (mayWait(statement) ? findAll : findOwn)(statement, isInvocation).some((call) =>
      ts.isNewExpression(call)
        ? STARTS_A_PAGE.test(call.getText())
        : starts.test(finalName(call.expression) ?? ''),
    );
  const mayStart = starts === MOUNTS || indexOf(source).calls.has('listen');
  return (
    mainStatementsOf(source, undefined).findLast(ts.isExpressionStatement) ??
    (mayStart ? source.statements.find(isStart) : undefined)
  );
}

const STARTS_SOMETHING = textFact('starts something', (source) => startingStatementOf(source) !== undefined);

/** Whether an application starts in this file. Build scripts and libraries are no applications. */
export function isApplicationMain({ code, packages, programs }: Project, source: ts.SourceFile): boolean {
  const isCandidate = (file: ts.SourceFile): boolean => {
    const manifest = packages.ownerOf(file.fileName);
    // A page's inline script is seldom able to import a handler.
    if (!manifest || isLibrary(manifest) || isComponentPath(file.fileName)) return false;
    if (isDeclaredProgram(file, manifest)) return true;
    return code.facts.of(STARTS_SOMETHING, file) && !isTool(file, packages) && !programs.isForeign(file);
  };
  if (!isCandidate(source)) return false;
  const loadsIt = (other: ts.SourceFile): boolean =>
    programs.filesOf(other).has(source) &&
    (!programs.filesOf(source).has(other) || other.fileName < source.fileName);
  return !code.files.some((other) => other !== source && isCandidate(other) && loadsIt(other));
}

/** The kinds of failure for which the program that starts here has no last resort. */
export function channelsWithoutHandler({ programs }: Project, main: ts.SourceFile): Channel[] {
  const files = programs.filesOf(main);
  const { lastResorts } = programs;
  const installed = lastResorts.all.filter((resort) =>
    lastResorts.installersOf(resort).some((file) => files.has(file)),
  );
  return (['throw', 'rejection'] as const).filter(
    (channel) => !installed.some(({ channels }) => channels.includes(channel)),
  );
}
