import type { ts } from 'ts-morph';
import { rememberedApart, type Memo } from '../../cache/memo';
import { cached } from '../../workspace/collections';

/** A question about a file. Its answer is plain data, and never undefined. */
export interface FileFact<Answer> {
  name: string;
  find: (source: ts.SourceFile, argument: string) => Answer;
}

/** Answers, by question and then by file. */
export type KnownFacts = Map<string, Memo<string, unknown>>;

const ofText = new Map<string, FileFact<unknown>>();

/** Declares a fact that follows from the text of its file alone. */
export function textFact<Answer>(name: string, find: FileFact<Answer>['find']): FileFact<Answer> {
  const known = new WeakMap<ts.SourceFile, Map<string, Answer>>();
  const fact: FileFact<Answer> = {
    name,
    find: (source, argument) =>
      cached(
        cached(known, source, () => new Map<string, Answer>()),
        argument,
        () => find(source, argument),
      ),
  };
  ofText.set(name, fact);
  return fact;
}

export const INCLUDES = textFact('includes', ({ text }, part) => text.includes(part));

/**
 * What is asked of many files, and seldom changes. Work that uses a fact neither reads its file nor depends on it.
 * Instead, whoever keeps that work across an edit must check that the facts still hold.
 */
export class FileFacts {
  private readonly ofProject = new Map<string, FileFact<unknown>>();

  constructor(private readonly known: KnownFacts = new Map()) {}

  /** Declares a fact that takes more than the text of its file. */
  declare<Answer>(name: string, find: (source: ts.SourceFile) => Answer): (source: ts.SourceFile) => Answer {
    this.ofProject.set(name, { name, find });
    return (source) => this.of({ name, find }, source);
  }

  of<Answer>({ name, find }: FileFact<Answer>, source: ts.SourceFile, argument?: string): Answer {
    const question = argument === undefined ? name : `${name}:${argument}`;
    const answers = cached(this.known, question, (): Memo<string, unknown> => new Map());
    return rememberedApart(answers, source.fileName, () => find(source, argument ?? '')) as Answer;
  }

  /** Takes a question in the form in which it is known. */
  ask(question: string, source: ts.SourceFile): unknown {
    const [name = '', argument] = question.split(/:([^]*)/);
    const fact = this.ofProject.get(name) ?? ofText.get(name);
    return fact && this.of(fact, source, argument);
  }
}
