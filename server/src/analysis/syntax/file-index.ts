import { ts } from 'ts-morph';
import { append, cached } from '../../workspace/collections';
import { possibleTextsOf } from './listed-texts';
import { addsListener, declaredName, dottedName, finalName, referenceName, textOfName } from './names';
import {
  branchesOf,
  isAssignment,
  isAsync,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  literalText,
  receiverOf,
  unwrap,
  variablesWrittenBy,
  type FunctionNode,
  type Invocation,
} from './nodes';
import { isTracing, untraced } from '../../cache/tracing';
import { textFact } from './file-facts';
import { watchedIndex, type Names } from './watched-index';
import { mayGivePromise } from './declared-results';

/** The name under which `require('./x')(…)` is filed. */
export const LOADED_MODULE = 'require()';

/** The name under which a `require` or an `import()` is filed, if its path is not written out. */
export const COMPUTED_LOAD = 'require(…)';

/** The name under which `[Symbol.iterator]` and `[Symbol.asyncIterator]` are filed. */
export const ITERATOR = '[iterator]';

/** The name under which `[Symbol.dispose]` and `[Symbol.asyncDispose]` are filed. */
export const DISPOSER = '[dispose]';

/** Their calls are filed by the whole name, so that a new `console.log` is no possible caller of the project's `log`. */
const BUILT_IN: ReadonlySet<string> = new Set(['console', 'JSON', 'Math']);

export const ADDS_TO_COLLECTION = new Set(['push', 'unshift', 'add', 'set']);

/** A value put into a collection, at any depth: `routes.get(path).push(value)`. */
export interface Insertion {
  collection: ts.Expression;
  value: ts.Expression;
}

/** Places in the code, by the name that they mention. A name narrows a search; symbols then decide. */
export interface Mentions {
  assignments: Names<ts.BinaryExpression>;
  insertions: Names<Insertion>;
  calls: Names<Invocation>;
  /** References handed on as a value: an argument, a JSX attribute, or the right side of an assignment. */
  handovers: Names<ts.Expression>;
  /** `<Theme.Provider>` stands under its last name, and under its last two. */
  elements: Names<ts.JsxOpeningLikeElement>;
  /** Members of classes and object literals. */
  members: Names<ts.ClassElement | ts.ObjectLiteralElementLike>;
  /** Those that hold a call or a `throw`, and so may fail. */
  accessors: Names<ts.AccessorDeclaration>;
  methods: Names<ts.MethodDeclaration>;
  namedFunctions: Names<FunctionNode>;
  /** Those of them that may give a promise, and those that surely do. */
  promisingFunctions: Names<FunctionNode>;
  asyncFunctions: Names<FunctionNode>;
  /** Classes and interfaces, by what they extend or implement. */
  heirs: Names<ts.ExpressionWithTypeArguments>;
  /** Local names of imports, by exported name. */
  renames: Names<ts.Identifier>;
  /** Module specifiers, by their text. */
  imports: Names<ts.StringLiteralLike>;
  /** Calls that add a listener, by the event. */
  listeners: Names<Invocation>;
  /** Calls of `JSON.parse` and of `.json()`, by the nearest named function around them. */
  parses: Names<Invocation>;
}

/** While it is being made. */
type Open<Index> = {
  [Key in keyof Index]: Index[Key] extends Names<infer Mention> ? Map<string, Mention[]> : Index[Key];
};

function noMentions(): Open<Mentions> {
  return {
    assignments: new Map(),
    insertions: new Map(),
    calls: new Map(),
    handovers: new Map(),
    elements: new Map(),
    members: new Map(),
    accessors: new Map(),
    methods: new Map(),
    namedFunctions: new Map(),
    promisingFunctions: new Map(),
    asyncFunctions: new Map(),
    heirs: new Map(),
    renames: new Map(),
    imports: new Map(),
    listeners: new Map(),
    parses: new Map(),
  };
}

export const MENTION_KINDS = Object.keys(noMentions()) as (keyof Mentions)[];

export interface FileIndex extends Mentions {
  functions: FunctionNode[];
  classes: ts.ClassLikeDeclaration[];
  invocations: Invocation[];
  attributes: ts.JsxAttributeLike[];
  catches: ts.CatchClause[];
  /** The variables that are given a new value, by any operator or by destructuring. */
  writes: Names<ts.Identifier>;
}

const indexes = new WeakMap<ts.SourceFile, FileIndex>();
const watchedIndexes = new WeakMap<ts.SourceFile, FileIndex>();

/** For a caller that traces its own use of the index. */
export function plainIndexOf(source: ts.SourceFile): FileIndex {
  return cached(indexes, source, () => untraced(() => new Indexer(source).index));
}

/** Depends on the file's text alone, so it lasts until the file is edited. */
export function indexOf(source: ts.SourceFile): FileIndex {
  return isTracing()
    ? cached(watchedIndexes, source, () => watchedIndex(source, plainIndexOf(source)))
    : plainIndexOf(source);
}

export const SPECIFIERS = textFact('specifiers', (source) => [...indexOf(source).imports.keys()]);

/** The argument of `require`, `import()`, or Electron's `window.require`. */
function loadedPath(node: ts.Node): ts.Expression | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const { expression: callee, arguments: args } = node;
  const loads =
    callee.kind === ts.SyntaxKind.ImportKeyword ||
    (ts.isIdentifier(callee)
      ? callee.text === 'require'
      : finalName(callee) === 'require' && dottedName(callee) === 'window.require');
  return loads ? args[0] : undefined;
}

export function loadedSpecifier(node: ts.Node): ts.StringLiteralLike | undefined {
  const path = loadedPath(node);
  return path && ts.isStringLiteralLike(path) ? path : undefined;
}

export function isComputedLoad(node: ts.Node): boolean {
  const path = loadedPath(node);
  return path !== undefined && !ts.isStringLiteralLike(path);
}

/** `routes` for `routes[a]`, `routes.get(a)` and `(routes[a] ??= [])`. */
function collectionRoot(expression: ts.Expression): ts.Expression {
  const node = unwrap(expression);
  const inner = ts.isElementAccessExpression(node)
    ? node.expression
    : isAssignment(node)
      ? node.left
      : ts.isCallExpression(node) && finalName(node.expression) === 'get'
        ? receiverOf(node)
        : branchesOf(node)?.[0];
  return inner ? collectionRoot(inner) : node;
}

class Indexer {
  readonly index: Open<FileIndex> = {
    ...noMentions(),
    functions: [],
    classes: [],
    invocations: [],
    attributes: [],
    catches: [],
    writes: new Map(),
  };
  /** Variables that hold a part of a collection: `const list = routes.get(path)`. */
  private readonly parts = new Map<string, ts.Expression>();

  constructor(source: ts.SourceFile) {
    const visit = (node: ts.Node): void => {
      if (node.kind <= ts.SyntaxKind.LastToken) return;
      this.note(node);
      ts.forEachChild(node, visit);
    };
    visit(source);
  }

  private note(node: ts.Node): void {
    const { index } = this;
    if (isInvocation(node)) return this.noteInvocation(node);
    for (const name of variablesWrittenBy(node)) file(index.writes, name.text, name);
    if (isAssignment(node)) return this.noteAssignment(node);
    if (isFunctionNode(node)) this.noteFunction(node);
    if (ts.isClassElement(node) || ts.isObjectLiteralElementLike(node)) {
      file(index.members, textOfName(node.name) ?? computedNameOf(node), node);
      if (ts.isMethodDeclaration(node)) file(index.methods, textOfName(node.name), node);
      if (ts.isAccessor(node) && callsOrThrows(node)) file(index.accessors, textOfName(node.name), node);
    } else if (ts.isVariableDeclaration(node) && node.initializer && ts.isIdentifier(node.name)) {
      const root = collectionRoot(node.initializer);
      if (finalName(root)) this.parts.set(node.name.text, root);
      else this.parts.delete(node.name.text);
      if (loadedSpecifier(root)) file(index.renames, 'default', node.name);
    } else if (ts.isJsxAttribute(node)) {
      index.attributes.push(node);
      if (node.initializer && ts.isJsxExpression(node.initializer))
        this.noteHandover(node.initializer.expression);
    } else if (ts.isJsxSpreadAttribute(node)) index.attributes.push(node);
    else if (ts.isJsxOpeningLikeElement(node)) {
      if (!ts.isJsxNamespacedName(node.tagName)) file(index.elements, finalName(node.tagName), node);
      if (ts.isPropertyAccessExpression(node.tagName))
        file(index.elements, `${finalName(node.tagName.expression)}.${node.tagName.name.text}`, node);
    } else if (ts.isClassLike(node)) index.classes.push(node);
    else if (ts.isCatchClause(node)) index.catches.push(node);
    else if (ts.isHeritageClause(node)) {
      for (const type of node.types) file(index.heirs, finalName(type.expression), type);
    } else if (ts.isImportSpecifier(node)) file(index.renames, node.propertyName?.text, node.name);
    else if (ts.isImportClause(node) && node.name) file(index.renames, 'default', node.name);
    else if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node))
      this.noteImport(node.moduleSpecifier);
    else if (ts.isExternalModuleReference(node)) this.noteImport(node.expression);
  }

  private noteFunction(fn: FunctionNode): void {
    const { index } = this;
    const name = ts.isAccessor(fn) ? undefined : referenceName(fn);
    index.functions.push(fn);
    if (name === undefined) return;
    file(index.namedFunctions, name, fn);
    if (mayGivePromise(fn)) file(index.promisingFunctions, name, fn);
    if (isAsync(fn)) file(index.asyncFunctions, name, fn);
  }

  private noteImport(specifier: ts.Node | undefined): void {
    if (specifier && ts.isStringLiteralLike(specifier)) file(this.index.imports, specifier.text, specifier);
  }

  private noteInvocation(call: Invocation): void {
    const name = call.expression.kind === ts.SyntaxKind.SuperKeyword ? 'super' : finalName(call.expression);
    const receiver = receiverOf(call);
    this.index.invocations.push(call);
    const isBuiltIn = receiver && ts.isIdentifier(receiver) && BUILT_IN.has(receiver.text);
    file(this.index.calls, isBuiltIn ? dottedName(call.expression) : name, call);
    if (receiver && (name === 'call' || name === 'apply')) file(this.index.calls, finalName(receiver), call);
    if (loadedPath(unwrap(call.expression))) file(this.index.calls, LOADED_MODULE, call);
    if (isComputedLoad(call)) file(this.index.calls, COMPUTED_LOAD, call);
    this.noteImport(loadedSpecifier(call));
    if (addsListener(call))
      for (const event of possibleTextsOf(call.arguments?.[0])) file(this.index.listeners, event, call);
    if (
      name === 'parse'
        ? dottedName(call.expression) === 'JSON.parse'
        : name === 'json' && !call.arguments?.length
    )
      file(this.index.parses, namedFunctionAround(call), call);
    for (const argument of call.arguments ?? []) this.noteHandover(argument);
    const last = call.arguments?.at(-1);
    if (receiver && last && name && ADDS_TO_COLLECTION.has(name)) this.noteInsertion(receiver, last);
  }

  private noteAssignment(assignment: ts.BinaryExpression): void {
    const target = unwrap(assignment.left);
    file(this.index.assignments, finalName(target), assignment);
    this.noteHandover(assignment.right);
    if (ts.isElementAccessExpression(target) && literalText(target.argumentExpression) === undefined) {
      this.noteInsertion(target.expression, assignment.right);
    }
  }

  private noteInsertion(target: ts.Expression, value: ts.Expression): void {
    const root = collectionRoot(target);
    const whole = ts.isIdentifier(root) ? this.parts.get(root.text) : undefined;
    for (const collection of whole ? [root, whole] : [root]) {
      file(this.index.insertions, finalName(collection), { collection, value });
    }
  }

  private noteHandover(expression: ts.Expression | undefined): void {
    if (!expression) return;
    const node = unwrap(expression);
    const isBound = ts.isCallExpression(node) && finalName(node.expression) === 'bind';
    const reference = (isBound && receiverOf(node)) || node;
    if (ts.isIdentifier(reference) || isMemberAccess(reference)) {
      file(this.index.handovers, finalName(reference), expression);
    }
  }
}

function namedFunctionAround(start: ts.Node): string | undefined {
  const fn = ts.findAncestor(start, (node) => isFunctionNode(node) && declaredName(node) !== undefined);
  return fn && declaredName(fn);
}

function callsOrThrows(node: ts.Node): boolean {
  return isInvocation(node) || ts.isThrowStatement(node) || (ts.forEachChild(node, callsOrThrows) ?? false);
}

/** The name under which a member is filed whose key is a constant, as in `[SAVE]() {}`. */
export function keyedBy(constant: string): string {
  return `[${constant}]`;
}

function computedNameOf({ name }: ts.NamedDeclaration): string | undefined {
  const key = name && ts.isComputedPropertyName(name) ? finalName(name.expression) : undefined;
  if (key === undefined) return undefined;
  return /^(asyncI|i)terator$/.test(key)
    ? ITERATOR
    : /^(asyncD|d)ispose$/.test(key)
      ? DISPOSER
      : /^[A-Z]/.test(key)
        ? keyedBy(key)
        : undefined;
}

function file<T>(lists: Map<string, T[]>, name: string | undefined, item: T): void {
  if (name !== undefined) append(lists, name, item);
}
