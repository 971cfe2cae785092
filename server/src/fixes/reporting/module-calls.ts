import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { referenceName } from '../../analysis/syntax/names';
import { argumentsOf, enclosingFunction, literalText } from '../../analysis/syntax/nodes';
import { isEditable } from '../../workspace/components/script-map';
import { insert, replaceNode, type Edit, type Reporter } from '../text/fix';
import { importName } from '../text/imports';
import { quoted, styleOf } from '../text/style';
import { placeName } from './place-names';
import { unquoted } from './reporters';

function callOf(source: ts.SourceFile, name: string, error: string, where: string): string {
  const style = styleOf(source);
  // Nobody need wait for the promise, which never rejects; `void` tells a linter so.
  return `${style.isTypeScript ? 'void ' : ''}${name}(${error}, ${quoted(style, unquoted(where))})`;
}

export function throughModule(analysis: Analysis, file: string): Required<Reporter> {
  return {
    report(place, error, where) {
      const source = place.getSourceFile();
      const { name, edits } = importName(analysis, source, 'handleError', { file });
      return { lines: [`${callOf(source, name, error, where)};`], edits, showsUser: true };
    },
    wrap(reference, where) {
      const source = reference.getSourceFile();
      const { name, edits } = importName(analysis, source, 'guard', { file });
      const label = quoted(styleOf(source), unquoted(where));
      return [
        ...edits,
        insert(source, reference.getStart(), `${name}(`),
        insert(source, reference.end, `, ${label})`),
      ];
    },
  };
}

/** Makes the guards that Bugproof wrote for the console call `handleError`, under this name. */
export function rerouteGuards(analysis: Analysis, source: ts.SourceFile, name: string): Edit[] {
  return (indexOf(source).calls.get('console.error') ?? []).flatMap((call) => {
    const [label, error, more] = argumentsOf(call);
    const where = /^(.*) failed:$/.exec(literalText(label) ?? '')?.[1]?.replaceAll('%%', '%');
    const block = call.parent.parent;
    if (!where || !error || more) return [];
    if (
      !isEditable(source, call.getStart(), call.end) ||
      !ts.isBlock(block) ||
      block.statements[0] !== call.parent
    )
      return [];
    // A guard is known by its label, which names the place as a person would not.
    const own = enclosingFunction(call);
    const names = [placeName(analysis, call), placeName(analysis, block.parent), own && referenceName(own)];
    const isOurs = names.some((each) => each && ` in ${where} in `.includes(` in ${unquoted(each)} in `));
    return isOurs ? replaceNode(call, callOf(source, name, error.getText(), where)) : [];
  });
}
