import { ts } from 'ts-morph';
import { append } from './collections';
import { bind, type InnerSource } from './internals';
import { standIn } from './stand-in';

const LANDMARK = /\/\*[^]*?\*\/|\/\/.*|[{}]|\b(interface|type|declare \w+) ([\w$]+)/g;

/** What each kind of declaration makes of its name. Any other kind is parsed at once. */
const MEANINGS: Record<string, ts.SymbolFlags | undefined> = {
  interface: ts.SymbolFlags.Interface,
  type: ts.SymbolFlags.TypeAlias,
  'declare var': ts.SymbolFlags.FunctionScopedVariable,
  'declare function': ts.SymbolFlags.Function,
};

interface Statement {
  keyword: string;
  name: string;
  start: number;
}

function statementsIn(text: string): Statement[] {
  const statements: Statement[] = [];
  let depth = 0;
  for (const { 0: found, 1: keyword, 2: name, index } of text.matchAll(LANDMARK)) {
    if (keyword && name && depth === 0) statements.push({ keyword, name, start: index });
    depth += Number(found === '{') - Number(found === '}');
  }
  return statements;
}

function adopt(symbol: ts.Symbol): void {
  for (const declaration of symbol.declarations ?? []) Object.assign(declaration, { symbol });
  symbol.members?.forEach((member) => Object.assign(member, { parent: symbol }));
}

/**
 * A library of global declarations, each of which is parsed when the checker first looks into it. A program uses few
 * of the browser's two thousand. The text is scanned for braces, so this is only for the libraries that Bugproof ships.
 */
export function lazyDeclarations(text: string, parse: (text: string) => ts.SourceFile): ts.SourceFile {
  const bound = (part: string): ts.SymbolTable => {
    const source = parse(part) as InnerSource;
    bind(source, {});
    return source.locals as ts.SymbolTable;
  };
  const statements = statementsIn(text);
  const byName = new Map<string, { meaning?: ts.SymbolFlags; text: string }[]>();
  statements.forEach(({ keyword, name, start }, position) =>
    append(byName, name, {
      meaning: MEANINGS[keyword],
      text: text.slice(start, statements[position + 1]?.start),
    }),
  );
  const textOf = (parts: readonly { text: string }[]): string => parts.map((part) => part.text).join('\n');
  const eager = [...byName].filter(([, parts]) => parts.some(({ meaning }) => !meaning));
  const source = parse(text.slice(0, statements[0]?.start) + textOf(eager.flatMap(([, parts]) => parts)));
  bind(source, {});
  const locals = (source as InnerSource).locals as ts.SymbolTable;
  for (const [name, parts] of byName) {
    const escapedName = ts.escapeLeadingUnderscores(name);
    const flags = parts.reduce((all, { meaning = 0 }) => all | meaning, 0);
    // The checker reads these of each global when it starts.
    const known = { escapedName, flags, mergeId: 0 };
    if (!locals.has(escapedName))
      locals.set(
        escapedName,
        standIn<ts.Symbol>(known, () => bound(textOf(parts)).get(escapedName) as ts.Symbol, adopt),
      );
  }
  return source;
}
