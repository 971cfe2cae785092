import type { KnownFacts } from '../../analysis/syntax/file-facts';
import { rememberedApart, type Memo } from '../../cache/memo';
import type { Trace } from '../../cache/trace-graph';
import { cached } from '../../workspace/collections';
import { dependOnText } from '../../workspace/watching';

/** By question and file, as facts are. */
type Answers = KnownFacts;
type SavedAnswers = [question: string, entries: [file: string, answer: unknown, trace: Trace][]][];

/** For each body that the checker has read, by file and number: what its function gives. */
export type InferredResults = Record<string, Record<number, string | null>>;

export interface SavedBook {
  facts: SavedAnswers;
  results: SavedAnswers;
  inferred: InferredResults;
}

export interface DoubtedFact {
  question: string;
  file: string;
  answer: unknown;
}

function answersTo(question: string, answers: Answers): Memo<string, unknown> {
  return cached(answers, question, (): Memo<string, unknown> => new Map());
}

/** Gives back those that it leaves out. */
function restore(from: SavedAnswers, into: Answers, isAffected: (trace: Trace) => boolean): DoubtedFact[] {
  const affected: DoubtedFact[] = [];
  for (const [question, entries] of from) {
    const answers = answersTo(question, into);
    for (const [file, answer, trace] of entries) {
      if (isAffected(trace)) affected.push({ question, file, answer });
      else answers.set(file, { answer, trace });
    }
  }
  return affected;
}

/** The part of a ledger that belongs to one analysis. */
export class Book {
  readonly facts: KnownFacts = new Map();
  readonly inferred: InferredResults;
  /** The facts that the edits may have changed. The results hold only if these still do. */
  readonly doubted: DoubtedFact[];
  private readonly results: Answers = new Map();

  constructor(saved?: SavedBook, isAffected: (trace: Trace) => boolean = () => false) {
    this.inferred = saved?.inferred ?? {};
    this.doubted = restore(saved?.facts ?? [], this.facts, isAffected);
    restore(saved?.results ?? [], this.results, isAffected);
  }

  get traces(): Trace[] {
    return [...this.results.values(), ...this.facts.values()].flatMap((answers) =>
      [...answers.values()].map(({ trace }) => trace),
    );
  }

  recall<Result>(file: string, question: string, find: () => Result): Result {
    return rememberedApart(answersTo(question, this.results), file, () => {
      dependOnText(file);
      return find();
    }) as Result;
  }

  forgetResults(isAffected: (trace: Trace) => boolean): void {
    for (const answers of this.results.values())
      for (const [file, { trace }] of answers) if (isAffected(trace)) answers.delete(file);
  }

  save(numberOf: (trace: Trace) => Trace): SavedBook {
    const saved = (answers: Answers): SavedAnswers =>
      [...answers].map(([question, entries]) => [
        question,
        [...entries].map(([file, { answer, trace }]) => [file, answer, numberOf(trace)]),
      ]);
    return { facts: saved(this.facts), results: saved(this.results), inferred: this.inferred };
  }
}
