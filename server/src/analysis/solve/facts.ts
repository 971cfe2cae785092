/**
 * `object-or-null`: all that `typeof` can show of an object. `present`: not null or undefined. `typed`: its own type is known, but not its members'. `asked`: a validator
 * has answered about it, which counts as `whole` for as long as the answer decides the way.
 */
export type Level = 'object-or-null' | 'present' | 'typed' | 'asked' | 'whole';

const LEVELS: readonly Level[] = ['object-or-null', 'present', 'typed', 'asked', 'whole'];

/** What has been checked of one value and its parts, by `keyOf`. */
export type Facts = ReadonlyMap<string, Level>;

export const NO_FACTS: Facts = new Map();

export function keyOf(steps: readonly string[]): string {
  return steps.map((step) => `\0${step}`).join('');
}

export function factsOf(keys: readonly string[], level: Level): Facts {
  return keys.length > 0 ? new Map(keys.map((key) => [key, level])) : NO_FACTS;
}

export function both(a: Facts, b: Facts): Facts {
  if (a.size === 0 || b.size === 0) return a.size === 0 ? b : a;
  const merged = new Map(a);
  for (const [key, level] of b) merged.set(key, together(a.get(key) ?? level, level));
  return merged;
}

function together(first: Level, second: Level): Level {
  const [lower, higher] = LEVELS.indexOf(first) < LEVELS.indexOf(second) ? [first, second] : [second, first];
  return lower === 'object-or-null' && higher === 'present' ? 'typed' : higher;
}

/** What is known whichever of two ways was taken. */
export function either(a: Facts, b: Facts): Facts {
  if (a === b) return a;
  const common = new Map<string, Level>();
  for (const key of [...a.keys(), ...b.keys()]) {
    const [first, second] = [levelAt(a, key), levelAt(b, key)];
    if (first && second) common.set(key, LEVELS.indexOf(first) < LEVELS.indexOf(second) ? first : second);
  }
  return common;
}

export function isWhole(level: Level | undefined): boolean {
  return level === 'whole' || level === 'asked';
}

export function levelAt(facts: Facts, key: string): Level | undefined {
  for (let end = key.indexOf('\0'); end >= 0; end = key.indexOf('\0', end + 1)) {
    const level = facts.get(key.slice(0, end));
    if (isWhole(level)) return level;
  }
  return facts.get(key);
}

export function levelsUnder(facts: Facts, key: string): Level[] {
  return [...facts]
    .filter(([other]) => other === key || other.startsWith(`${key}\0`))
    .map(([, level]) => level);
}

/** The keys of which more is known than that they are there. */
export function checkedKeys(facts: Facts): string[] {
  return [...facts].filter(([, level]) => level !== 'present').map(([key]) => key);
}
