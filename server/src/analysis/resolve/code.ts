import { ts } from 'ts-morph';
import { remembered, type Memo } from '../../cache/memo';
import { untraced } from '../../cache/tracing';
import { append, cached, compareText, unique } from '../../workspace/collections';
import type { InnerProgram } from '../../workspace/internals';
import { joinPath, parentOf } from '../../workspace/paths';
import { isOwnSource, type Loaded } from '../../workspace/sources';
import { watchChecker } from '../../workspace/watching';
import { FileFacts, type FileFact, type KnownFacts } from '../syntax/file-facts';
import { indexOf, SPECIFIERS, type Mentions } from '../syntax/file-index';
import { unwrap } from '../syntax/nodes';
import { ProjectIndex, type Mention, type Tally } from '../syntax/project-index';
import { DeclaredTypes } from './declared-types';
import { EarlierAnswers, type Answers } from './earlier-answers';

/** What is known of a project from before. */
export interface Hindsight {
  /** With these it is quicker, and may be wrong. */
  answers?: Answers;
  facts?: KnownFacts;
  tallyOf?: (file: string) => Tally | undefined;
}

/** What is assigned to a variable, and what is put into it. */
export interface Writes {
  assigned: ts.Expression[];
  inserted: ts.Expression[];
}

/** One version of a project's code: its own files, their symbols, and where each name is mentioned. */
export class Code {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly facts: FileFacts;
  /** Sorted, so that no result depends on the order in which files were loaded. */
  readonly files: readonly ts.SourceFile[];
  private readonly index: ProjectIndex;
  private readonly symbols: Memo<ts.Node, ts.Symbol | undefined> = new Map();
  readonly writes: Memo<ts.Node, Writes> = new Map();
  readonly answers: Answers;
  readonly earlier?: EarlierAnswers;
  readonly declaredTypes: DeclaredTypes;
  private readonly localNames = new Map<string, Map<ts.SourceFile, string[]>>();
  private readonly ids = new Map<object, number>();

  constructor({ program, ownSources }: Loaded, { answers: earlier, facts, tallyOf }: Hindsight) {
    this.program = program;
    this.checker = untraced(() => watchChecker(program.getTypeChecker()));
    this.facts = new FileFacts(facts);
    this.declaredTypes = new DeclaredTypes(this.checker, this.facts, (name) => this.symbolOf(name));
    this.files = ownSources.toSorted((a, b) => compareText(a.fileName, b.fileName));
    const sources = new Map(this.files.map((file) => [file.fileName, file]));
    this.answers = { sources, declarations: new Map(), values: new Map(), facts: new Map() };
    this.earlier = earlier && new EarlierAnswers(earlier, program);
    this.index = new ProjectIndex(program.getCompilerOptions(), this.files, tallyOf);
  }

  mentions<Kind extends keyof Mentions>(kind: Kind, name: string): readonly Mention<Kind>[] {
    return this.index.mentions(kind, name);
  }

  /** How many mentions there are. No file is read for that. */
  count(kind: keyof Mentions, name: string): number {
    return this.index.count(kind, name);
  }

  filesWhere(fact: FileFact<boolean>, argument?: string): ts.SourceFile[] {
    return this.files.filter((file) => this.facts.of(fact, file, argument));
  }

  /** The specifiers of all that a file imports. */
  specifiersIn(file: ts.SourceFile): readonly string[] {
    return this.facts.of(SPECIFIERS, file);
  }

  /** The mentions of these names. Where there are more than `limit`, only those in the home files. */
  mentionsNear<Kind extends keyof Mentions>(
    kind: Kind,
    names: readonly string[],
    homes: Iterable<ts.SourceFile>,
    limit: number,
  ): readonly Mention<Kind>[] {
    if (names.reduce((sum, name) => sum + this.count(kind, name), 0) <= limit)
      return names.flatMap((name) => this.mentions(kind, name));
    return [...homes].flatMap((home) =>
      names.flatMap((name) => (indexOf(home)[kind].get(name) ?? []) as Mention<Kind>[]),
    );
  }

  /** What importers call the exports of this name, by the file that declares each. */
  localNamesOf(exported: string): ReadonlyMap<ts.SourceFile, readonly string[]> {
    return cached(this.localNames, exported, () => {
      const names = new Map<ts.SourceFile, string[]>();
      for (const local of this.mentions('renames', exported))
        for (const declaration of this.declarationsOf(local))
          append(names, declaration.getSourceFile(), local.text);
      return new Map([...names].map(([source, all]) => [source, unique(all)]));
    });
  }

  /** What a name or a member access refers to. An import is not followed. */
  symbolOf(reference: ts.Node): ts.Symbol | undefined {
    return remembered(this.symbols, reference, () => {
      const node = ts.isExpression(reference) ? unwrap(reference) : reference;
      if (ts.isShorthandPropertyAssignment(node.parent) && node.parent.name === node) {
        return this.checker.getShorthandAssignmentValueSymbol(node.parent);
      }
      return this.checker.getSymbolAtLocation(
        ts.isElementAccessExpression(node) ? node.argumentExpression : node,
      );
    });
  }

  /** The declarations that a reference leads to, through any imports. */
  declarationsOf(reference: ts.Node): readonly ts.Declaration[] {
    return remembered(this.answers.declarations, reference, () => {
      const known = this.earlier?.declarationsOf(reference);
      if (known) return known;
      const node = ts.isExpression(reference) ? unwrap(reference) : reference;
      const symbol =
        (ts.isPropertyAccessExpression(node) && this.declaredTypes.memberOf(node)) ||
        this.symbolOf(reference);
      const isAlias = symbol !== undefined && (symbol.flags & ts.SymbolFlags.Alias) !== 0;
      return (isAlias ? this.checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
    });
  }

  /** Plain data about a node that takes the checker, or a look at many files, to work out. */
  fact<Fact>(question: string, node: ts.Node, compute: () => Fact): Fact {
    const facts = cached(this.answers.facts, question, () => new Map<ts.Node, unknown>());
    return cached(facts, node, () => this.earlier?.factOf(question, node) ?? compute()) as Fact;
  }

  /** The project's file that a module specifier names. */
  moduleNamedBy(specifier: ts.StringLiteralLike): ts.SourceFile | undefined {
    // The checker knows modules only, and a file that is imported for its effects may be a plain script.
    const resolved = (this.program as InnerProgram).getResolvedModuleFromModuleSpecifier(
      specifier,
    )?.resolvedModule;
    const source = resolved && this.program.getSourceFile(resolved.resolvedFileName);
    if (source) return isOwnSource(source) ? source : undefined;
    return (
      this.symbolOf(specifier)?.declarations?.filter(ts.isSourceFile).find(isOwnSource) ??
      this.requiredByTypeScript(specifier)
    );
  }

  /** The compiler follows `require` only in JavaScript. */
  private requiredByTypeScript(specifier: ts.StringLiteralLike): ts.SourceFile | undefined {
    if (!specifier.text.startsWith('.') || !ts.isCallExpression(specifier.parent)) return undefined;
    const path = joinPath(parentOf(specifier.getSourceFile().fileName), specifier.text).replace(
      /\.[cm]?[jt]sx?$/,
      '',
    );
    return [path, `${path}/index`]
      .flatMap((stem) =>
        ['ts', 'tsx', 'cts', 'js', 'cjs'].map((extension) =>
          this.program.getSourceFile(`${stem}.${extension}`),
        ),
      )
      .find((source) => source && isOwnSource(source));
  }

  idOf(thing: object | undefined): number {
    return thing ? cached(this.ids, thing, () => this.ids.size + 1) : 0;
  }
}

export function isOwn(node: ts.Node): boolean {
  return isOwnSource(node.getSourceFile());
}
