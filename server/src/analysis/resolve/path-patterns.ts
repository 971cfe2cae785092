// What is known of a path that the code puts together, as a text with a mark for each part that varies.
import { ts } from 'ts-morph';
import { PATHS } from '../../hosts/apis/paths';
import { parentOf } from '../../workspace/paths';
import { declaredName, dottedName, finalName } from '../syntax/names';
import {
  argumentsOf,
  branchesOf,
  callTaking,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  parametersOf,
  receiverOf,
  unwrap,
  type Invocation,
} from '../syntax/nodes';
import type { Code } from './code';
import { holderOf } from './holders';

/** No path holds these characters. */
export const MARKS = {
  /** A part of a name, of which nothing is known. */
  unknown: '\u{F0001}',
  /** Each name in a folder. */
  listed: '\u{F0002}',
  /** Each file below a folder. */
  deep: '\u{F0003}',
  workingFolder: '\u{F0004}',
} as const;

const MAX_DEPTH = 12;
const MAX_PATTERNS = 8;
const UNKNOWN = [MARKS.unknown];

function joined(parts: readonly string[][], separator: string): string[] {
  return parts.reduce((starts, ends) =>
    starts.flatMap((start) => ends.map((end) => start + separator + end)).slice(0, MAX_PATTERNS),
  );
}

/** The file system takes a relative path to start in the working folder. */
function fromWorkingFolder(pattern: string): string {
  const isPlaced =
    /^(\/|[A-Z]:)/.test(pattern) || Object.values(MARKS).some((mark) => pattern.startsWith(mark));
  return isPlaced ? pattern : `${MARKS.workingFolder}/${pattern}`;
}

/** Its extensions are left out, because a build changes them. */
function fromGlob(glob: string): string {
  return glob
    .replace(/\*(\.?[{(+@][^/]*|\.\w+)$/, '*')
    .replace(/\*\*\/\*$/, MARKS.deep)
    .replaceAll('*', MARKS.listed);
}

export class PathPatterns {
  private depth = 0;

  constructor(private readonly code: Code) {}

  of(expression: ts.Expression | undefined): string[] {
    return this.within(expression, (node) => {
      if (ts.isStringLiteralLike(node)) return [node.text];
      if (ts.isTemplateExpression(node)) {
        const spans = node.templateSpans.flatMap((span) => [this.of(span.expression), [span.literal.text]]);
        return joined([[node.head.text], ...spans], '');
      }
      if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken)
        return joined([this.of(node.left), this.of(node.right)], '');
      if (isInvocation(node)) return this.ofCall(node);
      const spelling = ts.isIdentifier(node) || isMemberAccess(node) ? node.getText() : '';
      const { fileName } = node.getSourceFile();
      if (PATHS.ownFile.test(spelling)) return [fileName];
      if (PATHS.ownFolder.test(spelling)) return [parentOf(fileName)];
      if (ts.isPropertyAccessExpression(node) && PATHS.sameMembers.test(node.name.text))
        return this.of(node.expression);
      return this.ofVariable(node, (value) => this.of(value));
    });
  }

  private within(expression: ts.Expression | undefined, find: (node: ts.Expression) => string[]): string[] {
    if (!expression || this.depth >= MAX_DEPTH) return UNKNOWN;
    const node = unwrap(expression);
    this.depth++;
    const branches = ts.isAwaitExpression(node) ? [node.expression] : branchesOf(node);
    const found = branches ? branches.flatMap((each) => this.within(each, find)) : find(node);
    this.depth--;
    return found.length > 0 ? [...new Set(found)].slice(0, MAX_PATTERNS) : UNKNOWN;
  }

  private ofCall(call: Invocation): string[] {
    const [name = '', args, receiver] = [finalName(call.expression), argumentsOf(call), receiverOf(call)];
    const all = (parts: readonly ts.Expression[]): string[][] => parts.map((each) => this.of(each));
    if (dottedName(call.expression) === 'process.cwd') return [MARKS.workingFolder];
    if (name === 'URL' && args.length === 2) return joined([this.of(args[1]), ['..'], this.of(args[0])], '/');
    if (name === 'dirname') return joined([this.of(args[0]), ['..']], '/');
    if (PATHS.sameFunctions.test(name)) return this.of(args[0]);
    const isOfText = receiver && (name === 'join' ? isInvocation(receiver) && args.length < 2 : true);
    if (isOfText && PATHS.sameMethods.test(name)) return this.of(receiver);
    if (args.length === 0 || (name !== 'join' && name !== 'resolve')) return UNKNOWN;
    const paths = joined(all(args), '/');
    return name === 'resolve' ? paths.map(fromWorkingFolder) : paths;
  }

  /** What each item of a list of files is. */
  private ofItems(list: ts.Expression | undefined): string[] {
    return this.within(list, (node) => {
      if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((each) => this.of(each));
      return isInvocation(node)
        ? this.ofListing(node)
        : this.ofVariable(node, (value) => this.ofItems(value));
    });
  }

  private ofListing(call: Invocation): string[] {
    const [name = '', [first, options]] = [finalName(call.expression), argumentsOf(call)];
    if (PATHS.sameLists.test(name)) return this.ofItems(receiverOf(call));
    if (PATHS.listsNames.test(name))
      return [/\brecursive: true/.test(options?.getText() ?? '') ? MARKS.deep : MARKS.listed];
    // Any other function that makes a list of a path gives the files that it matches, or that lie below it.
    return this.of(first).map((pattern) =>
      fromWorkingFolder(pattern.includes('*') ? fromGlob(pattern) : `${pattern}/${MARKS.deep}`),
    );
  }

  private ofVariable(reference: ts.Expression, read: (value: ts.Expression) => string[]): string[] {
    if (!ts.isIdentifier(reference) && !isMemberAccess(reference)) return UNKNOWN;
    const { declaration, assigned } = holderOf(this.code, reference);
    if (declaration && ts.isParameter(declaration)) return this.ofParameter(declaration, read);
    if (!declaration || !ts.isVariableDeclaration(declaration))
      return isMemberAccess(reference) ? assigned.filter(ts.isExpression).flatMap(read) : UNKNOWN;
    const loop = declaration.parent.parent;
    if (ts.isForOfStatement(loop)) return this.ofItems(loop.expression);
    return declaration.initializer && assigned.length === 1 ? read(declaration.initializer) : UNKNOWN;
  }

  private ofParameter(
    parameter: ts.ParameterDeclaration,
    read: (value: ts.Expression) => string[],
  ): string[] {
    const fn = parameter.parent;
    if (!isFunctionNode(fn)) return UNKNOWN;
    const position = parametersOf(fn).indexOf(parameter);
    const taker = callTaking(fn);
    const method = (taker && finalName(taker.expression)) ?? '';
    if (taker && /^(forEach|map)$/.test(method))
      return position === 0 ? this.ofItems(receiverOf(taker)) : UNKNOWN;
    if (taker) return position === 1 ? read(taker) : UNKNOWN;
    const isIt = (each: ts.Node): boolean => each === fn || each === fn.parent;
    return this.code
      .mentions('calls', declaredName(fn) ?? '')
      .filter(({ expression }) => this.code.declarationsOf(expression).some(isIt))
      .flatMap((call) => argumentsOf(call)[position] ?? parameter.initializer ?? [])
      .flatMap(read);
  }
}
