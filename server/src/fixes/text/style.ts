import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { findAll, isAsync } from '../../analysis/syntax/nodes';
import { cached } from '../../workspace/collections';
import { isGenerated, originalTextOf } from '../../workspace/components/script-map';

/** How a file is written, so that new code looks like the old. */
export interface Style {
  indent: string;
  quote: "'" | '"';
  semicolons: boolean;
  newline: string;
  isTypeScript: boolean;
  /** `if(a){` and `catch(error){` */
  isTight: boolean;
  /** `try{` and `}catch`. Some write `if(a){`, and still a space here. */
  hasTightBlocks: boolean;
  /** `import {name} from` */
  hasTightBraces: boolean;
  /** `else` and `catch` begin a line. */
  breaksAfterBrace: boolean;
  /** `item => …` */
  hasBareParameters: boolean;
  /** It has only `var` and `function`, and so may be meant for an engine that knows nothing newer. */
  isOldFashioned: boolean;
}

const styles = new WeakMap<ts.SourceFile, Style>();

export function styleOf(source: ts.SourceFile): Style {
  return cached(styles, source, () => {
    const isWritten = (node: ts.Node): boolean => !isGenerated(node);
    const strings = findAll(source, ts.isStringLiteral)
      .filter(isWritten)
      .filter(({ parent }) => !ts.isJsxAttribute(parent));
    const statements = findAll(source, takesSemicolon).filter(isWritten);
    const lineEnds = originalTextOf(source).match(/\r?\n/g) ?? [];
    const branches = findAll(source, ts.isIfStatement).filter(isWritten);
    const sequels = [
      ...branches.filter(({ elseStatement }) => elseStatement).map(({ thenStatement }) => thenStatement),
      ...findAll(source, ts.isTryStatement).map(({ tryBlock }) => tryBlock),
    ].filter(ts.isBlock);
    const isTight = mostly(
      branches.filter(({ thenStatement }) => ts.isBlock(thenStatement)),
      (each) => source.text.startsWith('if(', each.getStart()) && source.text[each.thenStatement.pos] === '{',
    );
    return {
      indent: indentUnitOf(source),
      quote: mostly(strings, (each) => source.text[each.end - 1] === '"') ? '"' : "'",
      semicolons: !mostly(statements, (each) => source.text[each.end - 1] !== ';'),
      newline: mostly(lineEnds, (each) => each === '\r\n') ? '\r\n' : '\n',
      isTypeScript: !(source.flags & ts.NodeFlags.JavaScriptFile),
      isOldFashioned: isOldFashioned(source),
      hasBareParameters: mostly(
        findAll(source, ts.isArrowFunction).filter((each) => isWritten(each) && couldBeBare(each)),
        ({ parameters, equalsGreaterThanToken }) => parameters.end === equalsGreaterThanToken.pos,
      ),
      isTight,
      hasTightBlocks: isTight && !mostly(sequels, ({ end }) => source.text[end] === ' '),
      hasTightBraces: mostly(
        findAll(source, ts.isNamedImports).filter((each) => /^\{.+\}$/.test(each.getText())),
        (each) => !each.getText().startsWith('{ '),
      ),
      breaksAfterBrace: mostly(sequels, ({ end }) => /[\r\n]/.test(source.text.charAt(end))),
    };
  });
}

function couldBeBare({ parameters: [only, another], type }: ts.ArrowFunction): boolean {
  return only !== undefined && !another && !type && /^[\w$]+$/.test(only.getText());
}

function isOldFashioned(source: ts.SourceFile): boolean {
  if (!(source.flags & ts.NodeFlags.JavaScriptFile) || ts.isExternalModule(source)) return false;
  const lists = findAll(source, ts.isVariableDeclarationList);
  const isNew = (node: ts.Node): node is ts.Node =>
    ts.isArrowFunction(node) || ts.isClassLike(node) || isAsync(node);
  return (
    lists.length > 0 &&
    lists.every(({ flags }) => !(flags & ts.NodeFlags.BlockScoped)) &&
    findAll(source, isNew).length === 0
  );
}

function inOldSyntax(lines: Lines): Lines {
  // A `function` has a `this` of its own.
  const bindsThis = lines.some((line) => /\bthis\./.test(line));
  return lines.map((line) =>
    line
      .replace(/^(\t*)(let|const) (?=\w)/, '$1var ')
      .replace(/^(\t*\} catch) \{$/, '$1 (error) {')
      .replace(/(\(\w*\)) => \{$/, bindsThis ? '$&' : 'function $1 {'),
  );
}

function takesSemicolon(node: ts.Node): node is ts.Statement {
  return (
    ts.isExpressionStatement(node) ||
    ts.isVariableStatement(node) ||
    ts.isReturnStatement(node) ||
    ts.isImportDeclaration(node)
  );
}

function mostly<T>(items: readonly T[], test: (item: T) => boolean): boolean {
  return items.filter(test).length * 2 > items.length;
}

/** The commonest step from a line that opens a bracket to the next line. */
function indentUnitOf(source: ts.SourceFile): string {
  const counts = new Map<string, number>();
  const lines = originalTextOf(source)
    .split(/\r?\n/)
    .filter((line) => line.trim() !== '');
  lines.forEach((line, position) => {
    const [outer, inner] = [leadingSpace(line), leadingSpace(lines[position + 1] ?? '')];
    if (!/[{([]\s*$/.test(line) || inner.length <= outer.length || !inner.startsWith(outer)) return;
    const step = inner.slice(outer.length);
    counts.set(step, (counts.get(step) ?? 0) + 1);
  });
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] ?? '  ';
}

function leadingSpace(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}

export function lineStartOf(source: ts.SourceFile, position: number): number {
  return position - source.getLineAndCharacterOfPosition(position).character;
}

export function indentAt(source: ts.SourceFile, position: number): string {
  return leadingSpace(
    source.text.slice(lineStartOf(source, position), source.getLineEndOfPosition(position)),
  );
}

/** A string literal that holds exactly this text, whatever the text is and however the file is encoded. */
export function quoted({ quote }: Pick<Style, 'quote'>, text: string): string {
  const other = quote === '"' ? "'" : '"';
  const mark = text.includes(quote) && !text.includes(other) ? other : quote;
  const escaped = text.replaceAll('…', '...').replace(/[^ -~]|["'\\]/g, (character) => {
    if (character === mark || character === '\\') return `\\${character}`;
    return /["']/.test(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
  return mark + escaped + mark;
}

/** Lines of new code, written with a tab for each level and a semicolon after each statement. */
export type Lines = readonly string[];

export function nested(lines: Lines): string[] {
  return lines.map((line) => `\t${line}`);
}

function withKeywordsSet({ isTight, hasTightBlocks, breaksAfterBrace }: Style, line: string): string[] {
  const [, tabs = '', brace = '', keyword, rest = ''] =
    /^(\t*)(\} )?(try|catch|finally|if|else) ([({].*)$/.exec(line) ?? [];
  if (!keyword) return [line];
  const isJoined = rest === '{' ? hasTightBlocks : isTight;
  const head = isJoined ? keyword + rest.replace(/ \{$/, '{') : `${keyword} ${rest}`;
  return brace && breaksAfterBrace
    ? [`${tabs}}`, tabs + head]
    : [tabs + (hasTightBlocks ? brace.trim() : brace) + head];
}

/** Sets lines in the file's style. The first gets no indentation: it continues the line that it is put in. */
export function render(style: Style, lines: Lines, indent: string): string {
  return (style.isOldFashioned ? inOldSyntax(lines) : lines)
    .flatMap((line) => withKeywordsSet(style, line))
    .map((line) => line.replace(/^\t+/, (tabs) => style.indent.repeat(tabs.length)))
    .map((line) => (style.semicolons ? line : line.replace(/;$/, '')))
    .map((line, position) => (position === 0 || line === '' ? line : indent + line))
    .join(style.newline);
}

/** A name that the code does not use, so that it hides nothing. */
export function freshName(scope: ts.Node, wanted: readonly string[]): string {
  const isVariable = (node: ts.Node): node is ts.Identifier =>
    ts.isIdentifier(node) && !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
  const taken = new Set(findAll(scope, isVariable).map(({ text }) => text));
  let name = wanted.find((each) => !taken.has(each));
  for (let suffix = 2; name === undefined || taken.has(name); suffix++) name = `${wanted[0]}${suffix}`;
  return name;
}

export function isCheckedJavaScript({ code }: Analysis, source: ts.SourceFile): boolean {
  const isChecked = code.program.getCompilerOptions().checkJs ?? /^\/\/ *@ts-check/m.test(source.text);
  return isChecked && !styleOf(source).isTypeScript;
}

/** An expression as a part of a template. Plain words need no placeholder. */
export function inTemplate(expression: string): string {
  return /^(['"])([^\\`$]*)\1$/.exec(expression)?.[2] ?? `\${${expression}}`;
}
