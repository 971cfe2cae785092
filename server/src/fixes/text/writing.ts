import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { isFunctionNode } from '../../analysis/syntax/nodes';
import { isBroken, nodeAt, syntaxErrorsOf } from '../../analysis/syntax/positions';
import { unique } from '../../workspace/collections';
import { NO_NEIGHBOURS, parseComponent } from '../../workspace/components';
import {
  isEditable,
  originalRange,
  originalTextOf,
  scriptMapOf,
} from '../../workspace/components/script-map';
import { isSourcePath } from '../../workspace/paths';
import { applyEdits, replace, type Edit, type Fix } from './fix';

function countFaults(source: ts.SourceFile): number {
  return syntaxErrorsOf(source).length + Number(scriptMapOf(source)?.fault !== undefined);
}

/** Empties the blocks that no edit touches, so that a long file is not parsed again for each fix. */
function cutsRound(source: ts.SourceFile, edits: readonly Edit[]): Edit[] {
  const cuts: Edit[] = [];
  const visit = (node: ts.Node): void => {
    const isTouched = edits.some(({ start, end }) => start <= node.end && end >= node.pos);
    if (ts.isBlock(node) && !isTouched) cuts.push(replace(source, node.pos, node.end, '{}'));
    else ts.forEachChild(node, visit);
  };
  visit(source);
  return cuts;
}

function editsOfFile(source: ts.SourceFile, edits: readonly Edit[]): Edit[] | undefined {
  const isSafe = ({ start, end, isMarkup }: Edit): boolean =>
    isMarkup ??
    (isEditable(source, start, end) &&
      !isBroken(ts.findAncestor(nodeAt(source, start), isFunctionNode) ?? source));
  if (!edits.every(isSafe)) return undefined;
  const placed = edits.map(({ file, start, end, text }) => {
    const range = originalRange(source, start, end);
    return { file, text, start: range.pos, end: range.end };
  });
  const isWhole = scriptMapOf(source) !== undefined || countFaults(source) > 0;
  const text = applyEdits(
    originalTextOf(source),
    isWhole ? placed : [...placed, ...cutsRound(source, placed)],
  );
  const after =
    parseComponent(source.fileName, text, NO_NEIGHBOURS) ??
    ts.createSourceFile(source.fileName, text, ts.ScriptTarget.ESNext);
  return countFaults(after) <= countFaults(source) ? placed : undefined;
}

/**
 * The last step of any fix, which gives its edits their offsets in the files. Undefined if it touches a half-typed
 * function, or markup that cannot hold it, or leaves something that does not parse.
 */
export function readyToWrite({ code }: Analysis, fix: Fix): Fix | undefined {
  const perFile = unique(fix.edits.map(({ file }) => file)).map((file) => {
    const source = code.program.getSourceFile(file);
    const own = fix.edits.filter((edit) => edit.file === file);
    // A file that is no code, such as package.json, is edited as it stands.
    return source ? editsOfFile(source, own) : isSourcePath(file) ? undefined : own;
  });
  return perFile.every((each) => each !== undefined) ? { ...fix, edits: perFile.flat() } : undefined;
}
