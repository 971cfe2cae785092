import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { indexOf } from './file-index';
import { declaredName } from './names';
import { isFunctionNode, isStatic, type FunctionNode } from './nodes';
import { untraced } from '../../cache/tracing';

/** Code that runs in one go: a function, the field initialisers of a class, or the top level of a file. */
export type Unit = FunctionNode | ts.ClassLikeDeclaration | ts.SourceFile;

/** The unit that runs this node. */
export function unitAround(start: ts.Node): Unit {
  for (let node = start; ; node = node.parent) {
    const { parent } = node;
    if (ts.isSourceFile(node)) return node;
    if (isFunctionNode(parent) && parent.name !== node) return parent;
    if (ts.isPropertyDeclaration(node) && !isStatic(node) && ts.isClassLike(parent)) return parent;
  }
}

const ids = new WeakMap<ts.SourceFile, Map<ts.Node, string>>();

/** The file, then the names of the functions around. It holds no position, so edits elsewhere keep it. */
export function idOfUnit(unit: Unit): string {
  const source = unit.getSourceFile();
  return cached(ids, source, () => untraced(() => idsIn(source))).get(unit) ?? source.fileName;
}

function idsIn(source: ts.SourceFile): Map<ts.Node, string> {
  const { functions, classes } = indexOf(source);
  const found = new Map<ts.Node, string>();
  const counts = new Map<string, number>();
  for (const unit of [...classes, ...functions].sort((a, b) => a.pos - b.pos || b.end - a.end)) {
    const outer = ts.findAncestor(unit.parent, (node) => found.has(node));
    const path = `${(outer && found.get(outer)) ?? source.fileName}#${declaredName(unit) ?? ''}`;
    const count = counts.get(path) ?? 0;
    counts.set(path, count + 1);
    found.set(unit, count > 0 ? `${path}~${count}` : path);
  }
  return found;
}
