import { cached } from '../../workspace/collections';
import type { ApiPattern } from './host';

/** Expands `{a,b}` groups, which do not nest. */
function alternativesOf(pattern: string): string[] {
  const [group, choices] = /\{([^{}]*)\}/.exec(pattern) ?? [];
  if (group === undefined || choices === undefined) return [pattern];
  return choices.split(',').flatMap((choice) => alternativesOf(pattern.replace(group, () => choice)));
}

const compiled = new WeakMap<readonly string[], RegExp>();

/** Not a glob: `*` crosses slashes and dots, and brackets and `?` are plain text. */
function compile(patterns: readonly string[]): RegExp {
  const source = (pattern: string): string =>
    pattern
      .replace(/[.+?^$()|[\]\\]/g, '\\$&')
      .replaceAll('*', '.*')
      .replace(/\{([^{}]*)\}/g, (_group, choices: string) => `(?:${choices.replaceAll(',', '|')})`);
  return cached(compiled, patterns, () => new RegExp(`^(?:${patterns.map(source).join('|') || '(?!)'})$`));
}

export function matches(patterns: readonly string[], name: string): boolean {
  return compile(patterns).test(name);
}

export function matchesAny(patterns: readonly ApiPattern[], names: readonly string[]): boolean {
  const expression = compile(patterns);
  return names.some((name) => expression.test(name));
}

const finalNames = new Map<ApiPattern, string[]>();

/** The last name in each pattern, to rule a call out by its spelling alone. */
export function finalNamesOf(patterns: readonly ApiPattern[]): string[] {
  return patterns.flatMap((pattern) =>
    cached(finalNames, pattern, () => alternativesOf(pattern).map((each) => /[^.:]*$/.exec(each)?.[0] ?? '')),
  );
}

/** Finds the first record that one of an API's names matches. */
export class ApiTable<Row extends { api: ApiPattern[] }> {
  private readonly positions = new Map<string, number>();

  private readonly namesOwnFunctions: boolean;

  constructor(private readonly rows: readonly Row[]) {
    this.namesOwnFunctions = rows.some(({ api }) =>
      api.some((pattern) => /^[^:]*(project|^\*)[^:]*:[^.]*$/.test(pattern)),
    );
  }

  find(names: readonly string[]): Row | undefined {
    let first = Infinity;
    for (const name of names) {
      if (!this.namesOwnFunctions && name.startsWith('project:')) continue;
      const position = cached(this.positions, name, () =>
        this.rows.findIndex((row) => matches(row.api, name)),
      );
      if (position >= 0) first = Math.min(first, position);
    }
    return this.rows[first];
  }
}
