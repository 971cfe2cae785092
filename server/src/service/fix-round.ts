import type { Edit, Fix } from '../fixes/text/fix';
import { append } from '../workspace/collections';

function isSame(a: Edit, b: Edit): boolean {
  return a.start === b.start && a.end === b.end && a.text === b.text;
}

function collides(a: Edit, b: Edit): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** The edits of as many fixes as can be made at once. Fixes may share an edit, such as an import. */
export class Round {
  readonly edits = new Map<string, Edit[]>();

  /** Whether the fix was taken. */
  add({ edits }: Fix): boolean {
    const others = (edit: Edit): Edit[] => this.edits.get(edit.file) ?? [];
    const fresh = edits.filter((each) => !others(each).some((other) => isSame(each, other)));
    if (fresh.some((edit) => others(edit).some((other) => collides(edit, other)))) return false;
    for (const edit of fresh) append(this.edits, edit.file, edit);
    return true;
  }

  /** Where a range of a file's old text lies afterwards. It takes in each edit that it touches. */
  rangeAfter(file: string, start: number, end: number): [number, number] {
    const edits = this.edits.get(file) ?? [];
    const growth = (some: Edit[]): number =>
      some.reduce((sum, each) => sum + each.text.length - (each.end - each.start), 0);
    const touched = edits.filter((each) => each.start <= end && start <= each.end);
    const [from, to] = [
      Math.min(start, ...touched.map((each) => each.start)),
      Math.max(end, ...touched.map((each) => each.end)),
    ];
    const shift = growth(edits.filter((each) => each.end < start));
    return [from + shift, to + shift + growth(touched)];
  }
}
