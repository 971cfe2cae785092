// Bots, routers and schedulers often load each file of a folder, so that no import names it.
import path from 'node:path';
import type { ts } from 'ts-morph';
import { BUILT_FOLDER } from '../../hosts/apis/paths';
import { foldersUpFrom, isInside, isScriptPath, parentOf, withoutExtension } from '../../workspace/paths';
import { COMPUTED_LOAD } from '../syntax/file-index';
import { argumentsOf, type Invocation } from '../syntax/nodes';
import type { Code } from './code';
import { MARKS, PathPatterns } from './path-patterns';

const VARYING = new RegExp(`[${MARKS.unknown}${MARKS.listed}${MARKS.deep}]`, 'u');

function expressionOf(pattern: string): RegExp {
  const source = withoutExtension(pattern)
    .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
    .replace(new RegExp(VARYING, 'gu'), (mark) => (mark === MARKS.deep ? '.+' : '[^/]*'));
  return new RegExp(`^${source}(/index)?$`, 'u');
}

/** The absolute patterns that a load may mean, the likeliest first. */
function placed(pattern: string, home: string): string[] {
  const text = pattern.replace(/^file:\/*(?=\/)/, '');
  const absolute = text.startsWith(MARKS.workingFolder)
    ? [...foldersUpFrom(home)].map((folder) => text.replace(MARKS.workingFolder, () => folder))
    : /^\.\.?\//.test(text)
      ? [`${home}/${text}`]
      : [text];
  return absolute
    .map((each) => path.posix.normalize(each))
    .flatMap((each) => [
      each,
      ...(BUILT_FOLDER.built.test(each.slice(each.startsWith(home) ? home.length : 0))
        ? BUILT_FOLDER.sources.map((folder) => each.replace(BUILT_FOLDER.built, folder))
        : []),
    ]);
}

/** An unknown name beside the loader, or above it, is mostly a setting or a plug-in of the user's, and none of its neighbours. */
function namesAFolder(pattern: string, home: string): boolean {
  const start = pattern.search(VARYING);
  if (start < 0) return true;
  const folder = pattern.slice(0, pattern.lastIndexOf('/', start));
  return start > 0 && (!isInside(folder, home) || (folder === home && !pattern.includes(MARKS.unknown)));
}

/** The project's files that a `require` or an `import()` may load, where its path is not written out. */
export function filesLoadedBy(code: Code, load: Invocation): ts.SourceFile[] {
  const loader = load.getSourceFile().fileName;
  const home = parentOf(loader);
  const matching = (pattern: string): string[] => {
    const expression = expressionOf(pattern);
    return [...code.answers.sources.keys()].filter(
      (file) => file !== loader && isScriptPath(file) && expression.test(withoutExtension(file)),
    );
  };
  const names = code.fact('files loaded', load, () =>
    new PathPatterns(code).of(argumentsOf(load)[0]).flatMap(
      (pattern) =>
        placed(pattern, home)
          .filter((each) => namesAFolder(each, home))
          .map(matching)
          .find(({ length }) => length > 0) ?? [],
    ),
  );
  return [...new Set(names)].flatMap((name) => code.answers.sources.get(name) ?? []);
}

/** The loads of that kind which may load this file. */
export function computedLoadsOf(code: Code, source: ts.SourceFile): Invocation[] {
  return code.mentions('calls', COMPUTED_LOAD).filter((load) => filesLoadedBy(code, load).includes(source));
}
