import type { KnownFacts } from '../../analysis/syntax/file-facts';
import { tallyOf, type Tally } from '../../analysis/syntax/project-index';
import { ANY_FILE, TraceGraph, type SavedGraph, type Trace } from '../../cache/trace-graph';
import { tracedApart } from '../../cache/tracing';
import { append, cached } from '../../workspace/collections';
import { originalTextOf } from '../../workspace/components/script-map';
import { filesSeeing } from '../../workspace/layout';
import type { Plan } from '../../workspace/project';
import { dependOnText, TYPES } from '../../workspace/watching';
import type { Checker, Memory } from '../checker';
import type { EditedFile } from './edited-files';

/** Answers by question and file, as facts are. */
type Answers = KnownFacts;
type SavedAnswers = [question: string, entries: [file: string, answer: unknown, trace: Trace][]][];

interface KnownFile {
  text: string;
  tally: Tally;
}

export interface SavedLedger {
  graph: SavedGraph;
  files: Record<string, KnownFile>;
  /** By project. */
  plans: Record<string, Plan>;
  /** By analysis. */
  facts: [analysis: string, facts: SavedAnswers][];
  results: SavedAnswers;
}

/** An edit has changed a fact on which the kept results rest, so the check must begin again without them. */
export class OutdatedLedger extends Error {}

/** The results of a check, each with what it looked at. After an edit, only those that it affects are worked out again. */
export class Ledger implements Memory {
  readonly graph: TraceGraph;
  private readonly files: Map<string, KnownFile>;
  private readonly plans: Map<string, Plan>;
  private readonly facts = new Map<string, KnownFacts>();
  private readonly results: Answers = new Map();
  /** The facts that an edit may have changed, by analysis. */
  private readonly doubted = new Map<string, { question: string; file: string; answer: unknown }[]>();

  constructor(saved?: SavedLedger, edits: readonly EditedFile[] = []) {
    this.graph = new TraceGraph(saved?.graph);
    this.files = new Map(Object.entries(saved?.files ?? {}));
    this.plans = new Map(Object.entries(saved?.plans ?? {}));
    for (const { file, text, tally } of edits) this.files.set(file, { text, tally });
    const isAffected = this.graph.affectedBy(this.inputsChangedBy(edits));
    const restore = (from: SavedAnswers, into: Answers, analysis?: string): void => {
      for (const [question, entries] of from)
        for (const [file, answer, trace] of entries) {
          if (!isAffected(trace)) answersTo(question, into).set(file, { answer, trace });
          else if (analysis !== undefined) append(this.doubted, analysis, { question, file, answer });
        }
    };
    restore(saved?.results ?? [], this.results);
    for (const [analysis, facts] of saved?.facts ?? []) restore(facts, this.factsOf(analysis), analysis);
  }

  planOf(project: string): Plan | undefined {
    return this.plans.get(project);
  }

  factsOf(analysis: string): KnownFacts {
    return cached(this.facts, analysis, (): KnownFacts => new Map());
  }

  tallyOf(file: string): Tally | undefined {
    return this.files.get(file)?.tally;
  }

  /** A result about a file, as plain data. It throws OutdatedLedger if the kept ones cannot be trusted. */
  recall<Result>(checker: Checker, file: string, question: string, find: () => Result): Result {
    this.confirmFacts(checker, file);
    const found = cached(answersTo(question, this.results), file, () =>
      tracedApart(() => (dependOnText(file), find())),
    );
    return found.answer as Result;
  }

  /** Notes what a later run needs of a file's project, while that is in memory. */
  keepProjectOf({ workspace }: Checker, file: string): void {
    const project = workspace.projectOf(file);
    cached(this.plans, workspace.projectIdOf(file), () => {
      for (const source of project.ownSources)
        cached(this.files, source.fileName, () => ({ text: originalTextOf(source), tally: tallyOf(source) }));
      return project.plan;
    });
  }

  save(): SavedLedger {
    const tracesIn = (answers: Answers): Trace[] =>
      [...answers.values()].flatMap((entries) => [...entries.values()].map(({ trace }) => trace));
    const { graph, numberOf } = this.graph.save([this.results, ...this.facts.values()].flatMap(tracesIn));
    const saved = (answers: Answers): SavedAnswers =>
      [...answers].map(([question, entries]) => [
        question,
        [...entries].map(([file, { answer, trace }]) => [file, answer, numberOf(trace)]),
      ]);
    return {
      graph,
      files: Object.fromEntries(this.files),
      plans: Object.fromEntries(this.plans),
      facts: [...this.facts].map(([analysis, facts]) => [analysis, saved(facts)]),
      results: saved(this.results),
    };
  }

  private inputsChangedBy(edits: readonly EditedFile[]): Trace[] {
    const { graph } = this;
    const named = (file: string, names: Iterable<string>): Trace[] =>
      [...names].flatMap((name) => graph.inputsOf(file).get(name) ?? []);
    const retyped = edits.filter(({ mayChangeTypes }) => mayChangeTypes).map(({ file }) => file);
    return [
      ...edits.flatMap(({ file, inputs, isOfOutline }) => [
        ...(isOfOutline ? graph.inputsOf(file).values() : named(file, inputs)),
        ...named(ANY_FILE, inputs),
      ]),
      ...[...this.plans.values()]
        .flatMap(({ layout }) => (retyped.length > 0 ? filesSeeing(layout, retyped) : []))
        .flatMap((file) => named(file, [TYPES])),
    ];
  }

  private confirmFacts(checker: Checker, file: string): void {
    const id = checker.analysisIdOf(file);
    const doubted = this.doubted.get(id);
    if (!doubted) return;
    this.doubted.delete(id);
    const { facts, program } = checker.analysisOf(file).code;
    for (const { question, file: subject, answer } of doubted) {
      const source = program.getSourceFile(subject);
      if (JSON.stringify(source && facts.ask(question, source)) !== JSON.stringify(answer))
        throw new OutdatedLedger(`${question} has changed for ${subject}`);
    }
  }
}

function answersTo(question: string, answers: Answers): NonNullable<ReturnType<Answers['get']>> {
  return cached(answers, question, () => new Map<string, { answer: unknown; trace: Trace }>());
}
