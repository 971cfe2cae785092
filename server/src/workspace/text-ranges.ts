import type { ts } from 'ts-morph';

/** How many characters two texts share at their start, and how many of the others at their end. */
export function commonEnds(a: string, b: string): { start: number; rest: number } {
  const shorter = Math.min(a.length, b.length);
  let [start, rest] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (rest < shorter - start && a.at(-1 - rest) === b.at(-1 - rest)) rest++;
  return { start, rest };
}

export function overlaps(a: ts.TextRange, b: ts.TextRange): boolean {
  return a.pos <= b.end && b.pos <= a.end;
}
