import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { isCaughtAt } from '../../analysis/judge/escapes/starts';
import { callsOf, handoversOf, mayHaveUnseenCalls, renderedBy } from '../../analysis/resolve/callers';
import { indexOf } from '../../analysis/syntax/file-index';
import {
  callTaking,
  contains,
  enclosingFunction,
  isAsync,
  withWrappers,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { isLastAct } from '../text/last-acts';

// A catch inside a function makes its failure look like success. That is safe only where no caller looks.

function attributeHolding(value: ts.Node): ts.JsxAttribute | undefined {
  const { parent } = withWrappers(value);
  return ts.isJsxExpression(parent) && ts.isJsxAttribute(parent.parent) ? parent.parent : undefined;
}

/** The calls of a prop, by its name, in the files of the project's components that get it or are handed it in turn. */
function callsOfProp({ resolver }: Analysis, first: ts.JsxAttribute): ts.Node[] {
  const attributes = new Set([first]);
  const calls: ts.Node[] = [];
  for (const attribute of attributes) {
    const { tagName } = attribute.parent.parent;
    const components = ts.isJsxNamespacedName(tagName) ? [] : renderedBy(resolver, tagName, resolver.start());
    const name = attribute.name.getText();
    for (const component of components) {
      if (component.kind !== 'function' && component.kind !== 'class') continue;
      const index = indexOf(component.node.getSourceFile());
      calls.push(...(index.calls.get(name) ?? []));
      for (const next of (index.handovers.get(name) ?? []).map(attributeHolding))
        if (next) attributes.add(next);
    }
  }
  return unique(calls);
}

class Callers {
  private readonly asked = new Set<FunctionNode>();

  constructor(
    private readonly analysis: Analysis,
    private readonly isPromise: boolean,
  ) {}

  /** Nothing runs after this call that could take it for done: its promise is dropped, or it ends work that nobody waits for. */
  isLastWord(call: ts.Node): boolean {
    const { parent } = withWrappers(call);
    if (isCaughtAt(call)) return false;
    if (this.isPromise && (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent))) return true;
    const fn = enclosingFunction(call);
    if (!fn || !isLastAct(call)) return false;
    const entries = this.analysis.entries.ofFunction(fn);
    return entries.length > 0
      ? entries.every(({ host }) => host.result !== 'required')
      : attributeHolding(fn) !== undefined && this.noneWaitsFor(fn);
  }

  noneWaitsFor(fn: FunctionNode): boolean {
    if (this.asked.has(fn)) return true;
    this.asked.add(fn);
    const { analysis } = this;
    const { resolver } = analysis;
    const handovers = handoversOf(resolver, fn, resolver.start());
    const props = [fn, ...handovers].flatMap((each) => attributeHolding(each) ?? []);
    const calls = [
      ...callsOf(resolver, fn, resolver.start()),
      ...props.flatMap((prop) => callsOfProp(analysis, prop)),
    ];
    const registrations: (ts.Node | undefined)[] = analysis.entries.ofFunction(fn).map(({ call }) => call);
    return (
      !mayHaveUnseenCalls(resolver.code, fn) &&
      calls.every((call) => contains(fn, call) || this.isLastWord(call)) &&
      handovers.flatMap((each) => callTaking(each) ?? []).every((call) => registrations.includes(call))
    );
  }
}

/** Whether a catch inside this function hides its failure from no caller. */
export function hasNoWaitingCaller(analysis: Analysis, fn: FunctionNode): boolean {
  return new Callers(analysis, isAsync(fn)).noneWaitsFor(fn);
}

/** Whether nobody looks at what becomes of this call's promise. */
export function isUnheeded(analysis: Analysis, call: ts.Node): boolean {
  return new Callers(analysis, true).isLastWord(call);
}
