import { ts } from 'ts-morph';
import { remembered, type Memo } from '../../cache/memo';
import { untraced } from '../../cache/tracing';
import { cached } from '../../workspace/collections';
import {
  hasEmptyCatch,
  isAwaitedElsewhere,
  isBelievedToFail,
  isCheckedByForm,
  isStoredByProject,
  isWrittenAsJson,
  readsDoubtedTable,
} from '../resolve/beliefs';
import { callsOf, propsPassedTo } from '../resolve/callers';
import { isOwn, type Code } from '../resolve/code';
import { errorClassOf, type ErrorClass } from '../resolve/error-classes';
import { frameAround } from '../resolve/frames';
import { holdsPromise } from '../resolve/framing';
import { holderOf } from '../resolve/holders';
import { isKeptUnheard } from '../resolve/kept-promises';
import { writesOfState } from '../resolve/page-state';
import { isDeclaredPlain, looksAsync, promiseTypeOf, type PromiseType } from '../resolve/promise-types';
import type { Resolver } from '../resolve/resolver';
import { isOutOfScope } from '../resolve/undeclared';
import { hasTrait, signatureOf, type Signature, type Trait } from '../resolve/type-facts';
import type { Frame } from '../resolve/value';
import { INCLUDES } from '../syntax/file-facts';
import { DISPOSER, ITERATOR, type Mentions } from '../syntax/file-index';
import { declaredName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  isFunctionNode,
  isInvocation,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { idOfUnit, unitAround, type Unit } from '../syntax/units';
import { isVouchedForByFlag } from '../syntax/validators';
import { Callees } from './callees';
import type {
  Address,
  Callee,
  Context,
  Fact,
  ImplicitCall,
  Instance,
  Links,
  OwnCallee,
  State,
  Variable,
} from './links';
import { summarise, termOf } from './summarise';
import { NOWHERE, type Site, type Summary, type UnitId } from './summary';

/** What only the judge knows, since it takes hosts and entry points. */
export interface Outside {
  receivedBy: (
    fn: FunctionNode,
    position: number,
    steps: readonly string[],
  ) => ReturnType<Links['receivedBy']>;
  emitsTo: (listener: FunctionNode) => Invocation[];
  emitsUnheard: (call: Invocation) => boolean;
}

/** Answers the solver's questions about one version of a project, on demand, and records each answer. */
export class Linker implements Links {
  private readonly units = new Map<UnitId, Unit>();
  private readonly summaries = new Map<UnitId, Summary>();
  private readonly frames = new Map<number, Frame | undefined>();
  private readonly answers = new Map<string, Memo<number, unknown>>();
  private readonly firstSites = new Map<UnitId, Map<Context, number>>();
  private readonly jsonFields = new Map<string, boolean>();
  private sites = 0;
  private readonly callees: Callees;

  constructor(
    private readonly resolver: Resolver,
    private readonly outside: Outside,
  ) {
    this.callees = new Callees(resolver, (unit, frame) => this.instanceOf(unit, frame));
  }

  instanceOf(unit: Unit, frame?: Frame): Instance {
    const instance = { unit: idOfUnit(unit), context: this.resolver.code.idOf(frame) };
    this.units.set(instance.unit, unit);
    this.frames.set(instance.context, frame);
    return instance;
  }

  unitOf(id: UnitId): Unit {
    const unit = this.units.get(id);
    if (!unit) throw new Error(`no code is known as ${id}`);
    return unit;
  }

  nodeAt(unit: UnitId, site: Site): ts.Node {
    return summarise(this.unitOf(unit)).nodes[site] ?? this.unitOf(unit);
  }

  summaryOf(unit: UnitId): Summary {
    return cached(this.summaries, unit, () => {
      const { summary, nested } = summarise(this.unitOf(unit));
      for (const fn of nested) this.units.set(idOfUnit(fn), fn);
      return summary;
    });
  }

  parentOf({ unit, context }: Instance): Instance | undefined {
    const node = this.unitOf(unit);
    return ts.isSourceFile(node)
      ? undefined
      : this.instanceOf(unitAround(node), frameAround(node, this.frames.get(context)));
  }

  calleesAt(where: Instance, call: Site): Callee[] {
    return this.ask('callees', where, call, (node, frame) => this.callees.ofCall(node, frame));
  }

  callbacksAt(where: Instance, call: Site, position: number): Callee[] {
    return this.ask(`argument ${position}`, where, call, (node, frame) => {
      const argument = isInvocation(node) ? argumentsOf(node)[position] : undefined;
      return argument ? this.callees.ofReference(argument, frame) : [];
    });
  }

  keysAt(where: Instance, table: Site): Record<UnitId, string[]> {
    return this.ask('keys', where, table, (node, frame) =>
      ts.isExpression(node) ? this.callees.keysIn(node, frame) : {},
    );
  }

  implicitCalleesAt(where: Instance, site: Site, kind: ImplicitCall): OwnCallee[] {
    const { code } = this.resolver;
    const isOfSymbol = kind === 'iterate' || kind === 'dispose';
    const methods = isOfSymbol ? code.mentions('members', kind === 'iterate' ? ITERATOR : DISPOSER) : [];
    if (isOfSymbol && methods.length === 0) return [];
    // Tracing each list that is looped over is dear, so the file must name the class, or get its object from a call.
    const hasMethod = (node: ts.Expression, frame: Frame | undefined, { parent }: ts.Node): boolean =>
      (isInvocation(node) || code.facts.of(INCLUDES, node.getSourceFile(), declaredName(parent) ?? '')) &&
      this.resolver
        .valuesOf(node, frame)
        .some((each) => (each.kind === 'instance' || each.kind === 'object') && each.node === parent);
    const symbolMethodsOf = (node: ts.Node, frame: Frame | undefined): readonly ts.Node[] => {
      const search = (): ts.Node[] =>
        methods.filter((method) => ts.isExpression(node) && hasMethod(node, frame, method));
      return frame || code.fact(kind, node, () => search().length > 0) ? search() : [];
    };
    return this.ask(kind, where, site, (node, frame) => {
      const members: readonly ts.Node[] = isOfSymbol
        ? symbolMethodsOf(node, frame)
        : this.membersAt(node).filter(kind === 'read' ? ts.isGetAccessor : ts.isSetAccessor);
      return members
        .filter(isOwn)
        .filter(isFunctionNode)
        .map((member) => this.callees.own(member));
    });
  }

  hasMember(kind: keyof Mentions, name: string): boolean {
    return this.resolver.code.count(kind, name) > 0;
  }

  isWrittenAsJson(field: string): boolean {
    return cached(this.jsonFields, field, () => isWrittenAsJson(this.resolver.code, field));
  }

  variableAt(where: Instance, site: Site): Variable {
    return this.ask('variable', where, site, (node, frame) => {
      const { code } = this.resolver;
      const { declaration, kind, assigned, inserted } = holderOf(code, node);
      const addresses = (nodes: ts.Node[]): Address[] =>
        nodes.flatMap((each) => this.addressOf(each, frameAround(each, frame)));
      const constant =
        declaration && ts.isEnumMember(declaration) ? code.checker.getConstantValue(declaration) : undefined;
      return {
        id: declaration ? idOfNode(declaration) : (textOfName(node) ?? ''),
        kind,
        assigned: addresses(assigned),
        inserted: addresses(inserted),
        ...(constant === undefined ? {} : { constant }),
      };
    });
  }

  stateAt(where: Instance, site: Site): State | null {
    return this.ask('state', where, site, (node) => {
      const { owner, isTyped = false, writes = [] } = writesOfState(this.resolver, node) ?? {};
      return owner
        ? { id: idOfNode(owner), isTyped, writes: writes.flatMap((each) => this.addressOf(each)) }
        : null;
    });
  }

  namesAt(where: Instance, site: Site): string[] {
    return this.ask('names', where, site, (node) => {
      const named = ts.isBindingElement(node) ? node.name : node;
      return ts.isExpression(named) ? this.resolver.apiNamesOf(named) : [];
    });
  }

  callsOf(where: Instance): Address[] {
    return this.ask('calls', where, NOWHERE, (fn, frame) => {
      if (frame?.fn === fn) return this.addressOf(frame.call, frame.caller);
      return isFunctionNode(fn)
        ? callsOf(this.resolver, fn, this.resolver.start()).flatMap((call) => this.addressOf(call))
        : [];
    });
  }

  emitsOf(where: Instance): Address[] {
    return this.ask('emits', where, NOWHERE, (fn) =>
      (isFunctionNode(fn) ? this.outside.emitsTo(fn) : []).flatMap((call) => this.addressOf(call)),
    );
  }

  propsOf(where: Instance, name: string): Address[] {
    return this.ask(`prop ${name}`, where, NOWHERE, (fn) =>
      (isFunctionNode(fn) ? propsPassedTo(this.resolver, fn, this.resolver.start()) : [])
        .flatMap((props) => (props.kind === 'object' ? [...props.node.properties] : []))
        .filter((prop) => textOfName(prop.name) === name)
        .flatMap((prop) => this.addressOf(prop)),
    );
  }

  promiseGiversAt(where: Instance, parameter: Site): Address[] {
    return this.ask('givers', where, parameter, (node, frame) =>
      ts.isParameter(node) && (frame?.fn === node.parent || holdsPromise(node, node.parent as FunctionNode))
        ? this.callsOf(where)
        : [],
    );
  }

  receivedBy(unit: UnitId, position: number, steps: readonly string[]): ReturnType<Links['receivedBy']> {
    const fn = this.unitOf(unit);
    return isFunctionNode(fn) ? this.outside.receivedBy(fn, position, steps) : undefined;
  }

  promiseTypeAt(where: Instance, call: Site): PromiseType {
    return this.ask('promise', where, call, (node) =>
      isInvocation(node) ? this.fact('promise', node, promiseTypeOf) : 'untyped',
    );
  }

  signatureAt(where: Instance, call: Site): Signature {
    return this.ask('signature', where, call, (node) =>
      isInvocation(node) ? this.fact('signature', node, signatureOf) : {},
    );
  }

  errorClassAt(where: Instance, site: Site): ErrorClass {
    return this.ask('class', where, site, (node) =>
      errorClassOf(this.resolver.code, ts.isNewExpression(node) ? node.expression : (node as ts.Expression)),
    );
  }

  hasTrait(where: Instance, site: Site, trait: Trait): boolean {
    return (
      site !== NOWHERE &&
      this.ask(trait, where, site, (node) => this.fact(trait, node, (code) => hasTrait(code, node, trait)))
    );
  }

  holds(where: Instance, site: Site, fact: Fact): boolean {
    const { resolver } = this;
    return this.ask(fact, where, site, (node) => {
      const call = ts.isExpression(node) ? unwrap(node) : node;
      if (!isInvocation(call)) return false;
      switch (fact) {
        case 'gives-no-promise':
          return this.fact(fact, call, isDeclaredPlain);
        case 'looks-async':
          return this.fact(fact, call, looksAsync);
        case 'kept-unheard':
          return isKeptUnheard(resolver.code, node as ts.Expression);
        case 'believed-to-fail':
          return isBelievedToFail(resolver, call);
        case 'has-empty-catch':
          return hasEmptyCatch(call);
        case 'awaited-elsewhere':
          return isAwaitedElsewhere(resolver, call);
        case 'doubted-table':
          return readsDoubtedTable(call);
        case 'emits-unheard':
          return this.outside.emitsUnheard(call);
        case 'out-of-scope':
          return isOutOfScope(resolver, call);
        case 'checked-by-form':
          return isCheckedByForm(resolver.code, call);
        case 'vouched-by-flag':
          return isVouchedForByFlag(call);
        case 'stored-by-project':
          return isStoredByProject(resolver, call);
      }
    });
  }

  private ask<Answer>(
    question: string,
    { unit, context }: Instance,
    site: Site,
    answer: (node: ts.Node, frame: Frame | undefined) => Answer,
  ): Answer {
    const answers = cached(this.answers, question, (): Memo<number, unknown> => new Map());
    const find = (): Answer => answer(this.nodeAt(unit, site), this.frames.get(context));
    return remembered(answers, this.firstSiteOf(unit, context) + site - NOWHERE, find) as Answer;
  }

  /** The sites of all instances are numbered in one row, so that one small key stands for a site in an instance. */
  private firstSiteOf(unit: UnitId, context: Context): number {
    const firsts = cached(this.firstSites, unit, () => new Map<Context, number>());
    return cached(firsts, context, () => {
      const first = this.sites;
      this.sites += untraced(() => summarise(this.unitOf(unit))).nodes.length - NOWHERE;
      return first;
    });
  }

  private fact<At extends ts.Node, Answer>(
    question: string,
    node: At,
    answer: (code: Code, node: At) => Answer,
  ): Answer {
    const { code } = this.resolver;
    return code.fact(question, node, () => answer(code, node));
  }

  private addressOf(node: ts.Node, frame?: Frame): Address[] {
    const unit = unitAround(node);
    const term = termOf(summarise(unit), node);
    return term === undefined ? [] : [{ ...this.instanceOf(unit, frame), term }];
  }

  private membersAt(node: ts.Node): readonly ts.Declaration[] {
    const { code } = this.resolver;
    if (!ts.isBindingElement(node)) return code.declarationsOf(node);
    const name = textOfName(node.propertyName ?? node.name) ?? '';
    return code.checker.getTypeAtLocation(node.parent).getProperty(name)?.declarations ?? [];
  }
}

function idOfNode(node: ts.Node): string {
  return `${node.getSourceFile().fileName}:${node.pos}`;
}
