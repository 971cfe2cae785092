import { isComponentPath, isScriptPath } from '../workspace/paths';
import type { Change } from './change';

/** The part of a change that is plain script, as a file of its own. */
export interface ScriptPart extends Change {
  /** What stands before each of its lines in the real file. */
  indent: string;
  /** Gives the whole file, with this text for the part. */
  putBack: (text: string) => string;
}

const SCRIPT_BLOCK = /(<script\b[^\n]*>\r?\n)([^]*?\n)(?=<\/script>)/g;

/** Undefined where `indented` would not give the same text back. */
function withoutIndent(text: string, indent: string): string | undefined {
  const bare = text.replace(new RegExp(`^${indent}`, 'gm'), '');
  return indented(bare, indent) === text ? bare : undefined;
}

function indented(text: string, indent: string): string {
  return text.replace(/^(?=[^\r\n])/gm, indent);
}

/** A whole script, or the one `<script>` of a component that a change has touched. */
export function scriptPartOf(change: Change): ScriptPart | undefined {
  const { file } = change;
  if (isScriptPath(file)) return { ...change, indent: '', putBack: (text) => text };
  if (!isComponentPath(file)) return undefined;
  const earlier = [...change.before.matchAll(SCRIPT_BLOCK)].map(([, , code = '']) => code);
  const [only, another] = [...change.after.matchAll(SCRIPT_BLOCK)]
    .map(({ 1: tag = '', 2: code = '', index }, position) => ({
      tag,
      code,
      start: index + tag.length,
      old: earlier[position],
    }))
    .filter(({ code, old }) => code !== old);
  if (only?.old === undefined || another) return undefined;
  const { tag, code, start, old } = only;
  const indent = /^[ \t]*/.exec(old)?.[0] ?? '';
  const [before, after] = [withoutIndent(old, indent), withoutIndent(code, indent)];
  if (before === undefined || after === undefined) return undefined;
  return {
    file: `${file}.${/\blang=["']tsx?["']/.test(tag) ? 'ts' : 'js'}`,
    before,
    after,
    indent,
    putBack: (text) =>
      change.after.slice(0, start) + indented(text, indent) + change.after.slice(start + code.length),
  };
}
