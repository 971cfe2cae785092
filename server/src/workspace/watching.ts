// Makes each look at a file of the project's own count as an input of the work in hand.
import { ts } from 'ts-morph';
import type { Trace } from '../cache/trace-graph';
import { dependOn, inputOf, isTracing, untraced } from '../cache/tracing';

/** All of a file, with the number of each line. */
export const TEXT = 'text';
/** What is left of a file without its bodies. */
export const OUTLINE = 'outline';
/** What the compiler says of a file's names and expressions. */
export const TYPES = 'types';

export function bodyNumbered(number: number): string {
  return `body ${number}`;
}

interface Watched {
  outline: Trace;
  bodies: { block: ts.Block; trace: Trace }[];
}

type Method = (...args: unknown[]) => unknown;

const watched = new WeakMap<ts.SourceFile, Watched>();
const readBodies = new WeakMap<ts.TypeChecker, Map<ts.Block, number>>();
/** Those of the checker that is at work. */
let beingRead: Map<ts.Block, number> | undefined;
let areNodeMethodsWatched = false;

/** The blocks of those functions that lie in no other function's block. */
export function bodiesOf(source: ts.SourceFile): ts.Block[] {
  const bodies: ts.Block[] = [];
  const visit = (node: ts.Node): void =>
    ts.forEachChild(
      node,
      (child) => void (ts.isBlock(child) && ts.isFunctionLike(node) ? bodies.push(child) : visit(child)),
    );
  visit(source);
  return bodies;
}

function watchMember(owner: object, key: string, onRead: () => void): void {
  let value: unknown = Reflect.get(owner, key);
  Object.defineProperty(owner, key, {
    enumerable: true,
    get: () => (onRead(), value),
    set: (next: unknown) => (value = next),
  });
}

function dependOnTextOf(node: ts.Node): void {
  const file = node.kind > ts.SyntaxKind.LastToken ? watched.get(node.getSourceFile()) : undefined;
  if (!file) return;
  dependOn(file.outline);
  for (const { block, trace } of file.bodies) {
    if (block.pos >= node.end) return;
    if (block.end > node.pos) dependOn(trace);
  }
}

/** These methods take the text of the whole file, and look only at their own node. */
function watchNodeMethods(): void {
  areNodeMethodsWatched = true;
  const sample = ts.createSourceFile('sample.ts', 'name', ts.ScriptTarget.ESNext);
  for (const node of [sample, sample.endOfFileToken]) {
    let owner = node as unknown as Record<'getStart' | 'getText', Method>;
    while (!Object.hasOwn(owner, 'getText')) owner = Object.getPrototypeOf(owner) as typeof owner;
    const { getStart, getText } = owner;
    owner.getStart = function (...args) {
      return untraced(() => getStart.apply(this, args));
    };
    owner.getText = function (this: ts.Node, ...args) {
      if (isTracing()) dependOnTextOf(this);
      return untraced(() => getText.apply(this, args));
    };
  }
}

/** A body is reached only through its statements, through the text, or through a node that is traced already. */
export function watchSource(source: ts.SourceFile): void {
  if (!isTracing() || watched.has(source)) return;
  if (!areNodeMethodsWatched) watchNodeMethods();
  const { fileName } = source;
  const [outline, text] = [inputOf(fileName, OUTLINE), inputOf(fileName, TEXT)];
  const bodies = bodiesOf(source).map((block, number) => ({
    block,
    trace: inputOf(fileName, bodyNumbered(number)),
  }));
  watched.set(source, { outline, bodies });
  bodies.forEach(({ block, trace }, number) =>
    watchMember(block, 'statements', () => (beingRead ? beingRead.set(block, number) : dependOn(trace))),
  );
  for (const key of ['statements', 'parseDiagnostics', 'scriptMap'])
    watchMember(source, key, () => dependOn(outline));
  for (const key of ['text', 'lineMap']) watchMember(source, key, () => dependOn(text));
}

/** The text of a node's file, for one who reads no more of it than the node. */
export function textAround(node: ts.Node): string {
  if (!isTracing()) return node.getSourceFile().text;
  dependOnTextOf(node);
  return untraced(() => node.getSourceFile().text);
}

export function dependOnText(file: string): void {
  dependOn(inputOf(file, TEXT));
}

function readingInto<Result>(read: typeof beingRead, work: () => Result): Result {
  const outer = beingRead;
  beingRead = read;
  try {
    return work();
  } finally {
    beingRead = outer;
  }
}

/** For parsing and binding, which may happen while the checker is at work. */
export function unwatched<Result>(work: () => Result): Result {
  return untraced(() => readingInto(undefined, work));
}

/** The bodies that a checker has looked into, each with its number. */
export function bodiesReadBy(checker: ts.TypeChecker): ReadonlyMap<ts.Block, number> {
  return readBodies.get(checker) ?? new Map();
}

/** The checker keeps its answers out of sight. So a question depends on the types of the file that it is about. */
export function watchChecker(checker: ts.TypeChecker): ts.TypeChecker {
  if (!isTracing() || readBodies.has(checker)) return checker;
  const read = new Map<ts.Block, number>();
  readBodies.set(checker, read);
  const methods = checker as unknown as Record<string, Method>;
  for (const [name, method] of Object.entries(methods)) {
    if (typeof method !== 'function') continue;
    methods[name] = (...args) => {
      for (const given of args) {
        const source = (given as Partial<ts.Node> | undefined)?.getSourceFile?.();
        if (source && watched.has(source)) dependOn(inputOf(source.fileName, TYPES));
      }
      return untraced(() => readingInto(read, () => method(...args)));
    };
  }
  return checker;
}
