import { findNodeAtLocation, parse, parseTree, type ParseError } from 'jsonc-parser';
import { isRecord } from '../workspace/jsonc';
import { configSchema, type ConfigFile } from './schema';
import { pathOfFault } from './validate';

/** The keys of a broken bugproof.json that can still be understood. */
export function salvaged(text: string): ConfigFile {
  const json: unknown = parse(text);
  const parts = Object.entries(isRecord(json) ? json : {}).map(
    ([key, value]) => configSchema.safeParse({ [key]: value }).data,
  );
  return parts.reduce<ConfigFile>((all, part) => ({ ...all, ...part }), {});
}

/** Where its first error stands. */
export function rangeOfFault(text: string): { pos: number; end: number } {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const node = tree && findNodeAtLocation(tree, pathOfFault(configSchema, parse(text)));
  const { offset = 0, length = 0 } =
    errors[0] ?? (node?.parent?.type === 'property' ? node.parent.children?.[0] : node) ?? {};
  return { pos: offset, end: offset + length };
}
