import { NO_TRACE, type Trace } from '../cache/trace-graph';
import { beginTrace, dependOn, endTrace } from '../cache/tracing';

interface Store<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
  /** What its values were worked out from, where that is being traced. */
  traces?: Store<K, Trace>;
}

/** Works a value out once. Each later use depends on all that the first one looked at. */
export function cached<K, V>(store: Store<K, V>, key: K, create: () => V): V {
  const known = store.get(key);
  if (known !== undefined || store.has(key)) {
    if (store.traces) dependOn(store.traces.get(key) ?? NO_TRACE);
    return known as V;
  }
  const mark = beginTrace();
  const value = create();
  const trace = endTrace(mark);
  store.set(key, value);
  if (trace !== NO_TRACE)
    (store.traces ??= new (store.constructor as new () => Store<K, Trace>)()).set(key, trace);
  return value;
}

/** The same for work that can come back to its own key, and then gets `meanwhile`. */
export function cachedInCycle<K, V>(store: Store<K, V>, key: K, meanwhile: V, create: () => V): V {
  return cached(store, key, () => {
    store.set(key, meanwhile);
    return create();
  });
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key);
  if (list) list.push(value);
  else lists.set(key, [value]);
}

export function unique<T>(items: readonly T[]): T[] {
  return [...new Set(items)];
}

/** Orders by code unit, so that results do not depend on the locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
