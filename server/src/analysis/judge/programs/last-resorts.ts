import type { ts } from 'ts-morph';
import { cached } from '../../../workspace/collections';
import type { Code } from '../../resolve/code';
import { resortOf, type GlobalHandler, type Resort } from './global-handlers';

/** A project's global handlers. Most questions need only what they do, and for that an earlier run's answer will do. */
export class LastResorts {
  private readonly found = new Map<Code, GlobalHandler[]>();
  private readonly describe: (source: ts.SourceFile) => Resort[];

  constructor(
    private readonly code: Code,
    private readonly find: () => GlobalHandler[],
  ) {
    this.describe = code.facts.declare('last resorts', () => this.handlers.map(resortOf));
  }

  get all(): readonly Resort[] {
    // A fact about the whole project is filed under its first file.
    return this.code.files.slice(0, 1).flatMap(this.describe);
  }

  handlersBehind(resorts: readonly Resort[]): GlobalHandler[] {
    return resorts.flatMap((resort) => this.handlers[this.all.indexOf(resort)] ?? []);
  }

  installersOf({ installedFrom }: Resort): ts.SourceFile[] {
    return installedFrom.flatMap((name) => this.code.answers.sources.get(name) ?? []);
  }

  private get handlers(): GlobalHandler[] {
    return cached(this.found, this.code, this.find);
  }
}
