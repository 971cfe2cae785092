import type { Trace } from './trace-graph';
import { beginTrace, dependOn, endTrace, untraced } from './tracing';

/** An answer, with what it was worked out from. */
export interface Traced<Answer> {
  answer: Answer;
  trace: Trace;
}

export type Memo<Key, Answer> = Map<Key, Traced<Answer>>;

/** Works an answer out once, as `cached` does. It takes one look-up and one map, and so suits the busiest stores. */
export function remembered<Key, Answer>(memo: Memo<Key, Answer>, key: Key, find: () => Answer): Answer {
  const known = memo.get(key);
  if (known) {
    dependOn(known.trace);
    return known.answer;
  }
  const mark = beginTrace();
  const answer = find();
  memo.set(key, { answer, trace: endTrace(mark) });
  return answer;
}

/** The same, but the work round it does not depend on the answer. */
export function rememberedApart<Key, Answer>(memo: Memo<Key, Answer>, key: Key, find: () => Answer): Answer {
  const known = memo.get(key);
  return known ? known.answer : untraced(() => remembered(memo, key, find));
}
