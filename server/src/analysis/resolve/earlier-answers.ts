import { ts } from 'ts-morph';
import type { Memo } from '../../cache/memo';
import { cached } from '../../workspace/collections';
import { commonEnds } from '../../workspace/text-ranges';
import type { Frame, Value } from './value';

/** What was dear to find out about one version of a project. It holds no checker. */
export interface Answers {
  sources: ReadonlyMap<string, ts.SourceFile>;
  declarations: Memo<ts.Node, readonly ts.Declaration[]>;
  /** What the resolver has found, by frame and hops, and then by node. */
  values: Map<number, Memo<ts.Node, Value[]>>;
  /** Plain data, by the question. */
  facts: Map<string, Map<ts.Node, unknown>>;
}

const NODE_KEYS = ['node', 'site', 'declaration'] as const;

/** Finds the nodes of one version of a file in another. */
class Counterparts {
  private readonly ends: { start: number; rest: number };

  constructor(
    private readonly from: ts.SourceFile,
    private readonly to: ts.SourceFile,
  ) {
    this.ends = commonEnds(from.text, to.text);
  }

  /** Undefined for a node that begins or ends in the edited text. */
  of(node: ts.Node): ts.Node | undefined {
    if (node === this.from) return this.to;
    const [start, end] = [this.moved(node.getStart(this.from)), this.moved(node.end - 1)];
    if (start === undefined || end === undefined) return undefined;
    const search = (each: ts.Node): ts.Node | undefined => {
      if (each.pos > start || each.end <= end) return undefined;
      const isIt = each.kind === node.kind && each.end === end + 1 && each.getStart(this.to) === start;
      return isIt ? each : ts.forEachChild(each, search);
    };
    return ts.forEachChild(this.to, search);
  }

  private moved(offset: number): number | undefined {
    if (offset < this.ends.start) return offset;
    const rest = this.from.text.length - offset;
    return rest <= this.ends.rest ? this.to.text.length - rest : undefined;
  }
}

/**
 * The answers about an earlier version, for the code that an edit has left as it was. An edit can change what other
 * code names, so they serve only for a first result, which a complete analysis then replaces.
 */
export class EarlierAnswers {
  private readonly counterparts = new Map<ts.SourceFile, Counterparts>();

  constructor(
    private readonly answers: Answers,
    private readonly program: ts.Program,
  ) {}

  declarationsOf(reference: ts.Node): readonly ts.Declaration[] | undefined {
    const earlier = this.before(reference);
    const found = (earlier && this.answers.declarations.get(earlier))?.answer.map((each) => this.now(each));
    return found?.every((each) => each !== undefined) ? (found as ts.Declaration[]) : undefined;
  }

  valuesOf(key: number, node: ts.Node): Value[] | undefined {
    const earlier = this.before(node);
    const found = (earlier && this.answers.values.get(key)?.get(earlier))?.answer.map((each) =>
      this.valueNow(each),
    );
    return found?.every((each) => each !== undefined) ? found : undefined;
  }

  factOf(question: string, node: ts.Node): unknown {
    const earlier = this.before(node);
    return earlier && this.answers.facts.get(question)?.get(earlier);
  }

  private valueNow(value: Value): Value | undefined {
    if (value.kind === 'collection') {
      const item = this.valueNow(value.item);
      return item && { ...value, item };
    }
    if ('frame' in value && !this.isUntouched(value.frame)) return undefined;
    const moved: Partial<Record<(typeof NODE_KEYS)[number], ts.Node>> = {};
    for (const key of NODE_KEYS) {
      const node = (value as typeof moved)[key];
      if (node && !(moved[key] = this.now(node))) return undefined;
    }
    return { ...value, ...moved } as Value;
  }

  private isUntouched(frame: Frame | undefined): boolean {
    if (!frame) return true;
    const { fn, call, caller, outer } = frame;
    return (
      this.now(fn) === fn && this.now(call) === call && this.isUntouched(caller) && this.isUntouched(outer)
    );
  }

  private before(node: ts.Node): ts.Node | undefined {
    return this.nodeIn(this.answers.sources.get(node.getSourceFile().fileName), node);
  }

  private now(node: ts.Node): ts.Node | undefined {
    return this.nodeIn(this.program.getSourceFile(node.getSourceFile().fileName), node);
  }

  private nodeIn(version: ts.SourceFile | undefined, node: ts.Node): ts.Node | undefined {
    const source = node.getSourceFile();
    if (!version || version === source) return version && node;
    return cached(this.counterparts, source, () => new Counterparts(source, version)).of(node);
  }
}
