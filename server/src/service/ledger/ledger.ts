import type { Analysis } from '../../analysis/analysis';
import type { Code } from '../../analysis/resolve/code';
import type { KnownFacts } from '../../analysis/syntax/file-facts';
import { tallyOf, type Tally } from '../../analysis/syntax/project-index';
import { ANY_FILE, TraceGraph, type SavedGraph, type Trace } from '../../cache/trace-graph';
import { inputOfCause, WARNED_CAUSES, warnedCauses } from '../../rules/warned-causes';
import { originalTextOf } from '../../workspace/components/script-map';
import { filesSeeing, type Layout } from '../../workspace/layout';
import type { Plan, Project } from '../../workspace/project';
import { bodiesOf, bodiesReadBy, TYPES, watchChecker } from '../../workspace/watching';
import type { Checker, Memory } from '../checker';
import { Book, type DoubtedFact, type InferredResults, type SavedBook } from './book';
import { editedFile, type EditedFile } from './edited-files';
import { knownResultOf, resultOf } from './inferred-results';

export interface SavedLedger {
  graph: SavedGraph;
  files: Record<string, { text: string; tally: Tally }>;
  /** By project. */
  plans: Record<string, Plan>;
  /** By analysis. */
  books: Record<string, SavedBook>;
}

function hasFile({ files }: Layout, file: string): boolean {
  return files.some(({ name }) => name === file);
}

function stillHolds({ facts, program }: Code, { question, file, answer }: DoubtedFact): boolean {
  const source = program.getSourceFile(file);
  return JSON.stringify(source && facts.ask(question, source)) === JSON.stringify(answer);
}

/** The functions in which a file's warnings have gained or lost a cause. */
function changedCauses(analysis: Analysis, { file, answer }: DoubtedFact): string[] {
  const source = analysis.code.program.getSourceFile(file);
  const [before, now] = [
    answer as string[],
    source ? analysis.code.facts.of(warnedCauses(analysis), source) : [],
  ];
  return [...before, ...now].filter((key) => before.includes(key) !== now.includes(key));
}

function changesTypes(edit: EditedFile, project: Project, inferred: InferredResults): boolean {
  const earlier = inferred[edit.file];
  const hasOtherResult = (number: number): boolean => {
    const result = earlier?.[number];
    // A body that the checker has never read has given no type to anything.
    if (result === undefined || result === null) return result === null;
    const source = project.program.getSourceFile(edit.file);
    const body = source && bodiesOf(source)[number];
    return !body || resultOf(watchChecker(project.program.getTypeChecker()), body) !== result;
  };
  return edit.changesTypes || edit.inferring.some(hasOtherResult);
}

/** The results of a check, each with what it looked at. After an edit, only those that it affects are worked out again. */
export class Ledger implements Memory {
  readonly graph: TraceGraph;
  private readonly files: SavedLedger['files'];
  private readonly plans: SavedLedger['plans'];
  private readonly books = new Map<string, Book>();
  private readonly edits: EditedFile[] = [];

  /** `changed` has the new text of each file that differs from the saved one. */
  constructor(
    private readonly saved?: SavedLedger,
    changed: ReadonlyMap<string, string> = new Map(),
  ) {
    this.graph = new TraceGraph(saved?.graph);
    this.files = saved?.files ?? {};
    this.plans = saved?.plans ?? {};
    for (const [file, text] of changed) {
      const before = this.files[file]?.text;
      const edit = before === undefined ? undefined : editedFile(file, before, text);
      if (edit) {
        this.edits.push(edit);
        this.files[file] = { text, tally: edit.tally };
      } else this.forgetProjectsWith(file);
    }
  }

  /** How much source it holds. */
  get characters(): number {
    return Object.values(this.files).reduce((sum, { text }) => sum + text.length, 0);
  }

  planOf(project: string): Plan | undefined {
    return this.plans[project];
  }

  factsOf(analysis: string): KnownFacts | undefined {
    return this.books.get(analysis)?.facts;
  }

  tallyOf(file: string): Tally | undefined {
    return this.files[file]?.tally;
  }

  /** A result about a file, as plain data. */
  recall<Result>(checker: Checker, file: string, question: string, find: () => Result): Result {
    const book = this.books.get(checker.analysisIdOf(file)) ?? this.openBook(checker, file);
    return book.recall(file, question, find);
  }

  /** Notes what a later run needs of the project of these files, while that is in memory. */
  keep(checker: Checker, files: readonly string[]): void {
    const { workspace } = checker;
    for (const [analysis, file] of new Map(files.map((each) => [checker.analysisIdOf(each), each]))) {
      const [project, inferred] = [workspace.projectOf(file), this.books.get(analysis)?.inferred];
      if (!project.isLoaded || !inferred) continue;
      const types = project.program.getTypeChecker();
      for (const [body, number] of [...bodiesReadBy(types)])
        (inferred[body.getSourceFile().fileName] ??= {})[number] = knownResultOf(types, body);
      const id = workspace.projectIdOf(file);
      if (this.plans[id]) continue;
      this.plans[id] = project.plan;
      for (const source of project.ownSources)
        this.files[source.fileName] ??= { text: originalTextOf(source), tally: tallyOf(source) };
    }
  }

  save(): SavedLedger {
    const { graph, numberOf } = this.graph.save([...this.books.values()].flatMap(({ traces }) => traces));
    const books = [...this.books].map(([analysis, book]) => [analysis, book.save(numberOf)] as const);
    return { graph, files: this.files, plans: this.plans, books: Object.fromEntries(books) };
  }

  private forgetProjectsWith(file: string): void {
    delete this.files[file];
    for (const [project, { layout }] of Object.entries(this.plans))
      if (hasFile(layout, file)) delete this.plans[project];
  }

  private openBook(checker: Checker, file: string): Book {
    const analysis = checker.analysisIdOf(file);
    const plan = this.plans[checker.workspace.projectIdOf(file)];
    const saved = this.saved?.books[analysis];
    if (plan && saved) {
      const changed = this.changedInputs(checker.workspace.projectOf(file), plan.layout, saved.inferred);
      const book = new Book(saved, this.graph.affectedBy(changed));
      this.books.set(analysis, book);
      if (this.bringUpToDate(book, () => checker.analysisOf(file))) return book;
      // It has taken the other facts for granted.
      checker.forgetAnalysisOf(file);
    }
    const book = new Book();
    this.books.set(analysis, book);
    return book;
  }

  /** False where a fact has changed on which any result may rest. */
  private bringUpToDate(book: Book, analysis: () => Analysis): boolean {
    const isOfCauses = ({ question }: DoubtedFact): boolean => question === WARNED_CAUSES;
    if (!book.doubted.every((fact) => isOfCauses(fact) || stillHolds(analysis().code, fact))) return false;
    const inputs = book.doubted
      .filter(isOfCauses)
      .flatMap((fact) => changedCauses(analysis(), fact))
      .map(inputOfCause);
    if (inputs.length > 0) book.forgetResults(this.graph.affectedBy(inputs));
    return true;
  }

  private changedInputs(project: Project, layout: Layout, inferred: InferredResults): Trace[] {
    const { graph } = this;
    const edits = this.edits.filter(({ file }) => hasFile(layout, file));
    const retyped = edits.filter((edit) => changesTypes(edit, project, inferred));
    const named = (owner: string, names: Iterable<string>): Trace[] =>
      [...names].flatMap((name) => graph.inputsOf(owner).get(name) ?? []);
    return [
      ...edits.flatMap(({ file: edited, inputs, isOfOutline }) => [
        ...(isOfOutline ? graph.inputsOf(edited).values() : named(edited, inputs)),
        ...named(ANY_FILE, inputs),
      ]),
      ...filesSeeing(
        layout,
        retyped.map((edit) => edit.file),
      ).flatMap((each) => named(each, [TYPES])),
    ];
  }
}
