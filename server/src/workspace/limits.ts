import { ts } from 'ts-morph';

const MAX_FILE_CHARACTERS = 5_000_000;
const MAX_NESTING = 500;

export const TOO_DEEP = `it is nested more than ${MAX_NESTING} levels deep`;

export function refusalOfText(text: string): string | undefined {
  if (text.length > MAX_FILE_CHARACTERS) return `it is larger than ${MAX_FILE_CHARACTERS / 1e6} MB`;
  if (text.slice(0, 200).split('\0').length > 10) return 'it is binary, or UTF-16 without a byte-order mark';
  return undefined;
}

/** The compiler recurses on the tree, so one very deep file would cost the whole project. */
export function isTooDeep(source: ts.SourceFile): boolean {
  const exceeds = (node: ts.Node, depth: number): boolean =>
    depth > MAX_NESTING || (ts.forEachChild(node, (child) => exceeds(child, depth + 1)) ?? false);
  return exceeds(source, 0);
}
