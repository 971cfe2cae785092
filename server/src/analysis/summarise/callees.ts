import { ts } from 'ts-morph';
import { AWAITED_CALLBACK } from '../../hosts/apis/answers';
import { ERROR_NAME } from '../../hosts/apis/language';
import { isPlatformApi } from '../resolve/api-names';
import { calleesOf } from '../resolve/call-results';
import { instancesAskedFor } from '../resolve/containers';
import { handlersAnswering } from '../resolve/channels';
import { constructorOf } from '../resolve/classes';
import { passedArguments } from '../resolve/frames';
import { frameFor, isForAnotherTopic } from '../resolve/framing';
import { memberOf } from '../resolve/member-lookup';
import type { Resolver } from '../resolve/resolver';
import { isRequestForAction } from '../resolve/server-actions';
import { asQuery } from '../resolve/untyped-queries';
import {
  isExternal,
  isFunctionValue,
  UNKNOWN,
  type ExternalValue,
  type Frame,
  type FunctionValue,
  type Value,
} from '../resolve/value';
import { loadedSpecifier } from '../syntax/file-index';
import { declaredName, dottedName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  isAsync,
  isInlineFunction,
  isInvocation,
  parametersOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { idOfUnit, type Unit } from '../syntax/units';
import type { Callee, Instance, LibraryCallee, OwnCallee } from './links';
import type { UnitId } from './summary';

const DYNAMIC_IMPORT: ExternalValue = { kind: 'external', names: ['global:import'] };

/** Turns what the resolver finds for a call into plain data. */
export class Callees {
  constructor(
    private readonly resolver: Resolver,
    private readonly instanceOf: (unit: Unit, frame?: Frame) => Instance,
  ) {}

  ofCall(node: ts.Node, frame: Frame | undefined): Callee[] {
    const { resolver } = this;
    if (ts.isTaggedTemplateExpression(node)) return this.ofReference(node.tag, frame);
    if (ts.isExpressionWithTypeArguments(node)) return this.ofReference(node.expression, frame, true);
    if (!isInvocation(node) || loadedSpecifier(node)) return [];
    if (node.expression.kind === ts.SyntaxKind.ImportKeyword) return [this.ofLibrary(DYNAMIC_IMPORT)];
    const remote = handlersAnswering(resolver, node);
    if (remote.length > 0) return remote.flatMap((fn) => this.ofRemote(fn));
    if (instancesAskedFor(resolver, node, resolver.start(frame)).length > 0) return [];
    const found = calleesOf(resolver, node, resolver.start(frame));
    // A callback that this call was not given is not called.
    const unresolved = frame && ts.isIdentifier(unwrap(node.expression)) ? [] : [UNKNOWN];
    return (found.length > 0 ? found : unresolved)
      .filter((value) => !isForAnotherTopic(value, frame))
      .flatMap((value) => this.ofValue(isReplaced(value, node) ? UNKNOWN : value, node, frame));
  }

  /** What a function that is handed over runs, once it is called. */
  ofReference(reference: ts.Expression, frame: Frame | undefined, isBase: boolean = false): Callee[] {
    const isInline = isInlineFunction(unwrap(reference));
    const mayBeFunction = ({ declaration }: ExternalValue): boolean =>
      dottedName(reference) !== undefined && !(declaration && ts.isPropertySignature(declaration));
    return this.resolver
      .valuesOf(reference, frame)
      .filter((value) =>
        isExternal(value) ? !isBase && mayBeFunction(value) : isBase || value.kind === 'function',
      )
      .flatMap((value) => this.ofValue(value))
      .map((callee) => (callee.kind === 'own' ? { ...callee, isInline, isContinuation: false } : callee));
  }

  /** Empty unless the table is one object, all of whose keys are written out. */
  keysIn(table: ts.Expression, frame: Frame | undefined): Record<UnitId, string[]> {
    const { resolver } = this;
    const [only, another] = resolver.valuesOf(table, frame);
    if (only?.kind !== 'object' || another) return {};
    const keys: Record<UnitId, string[]> = {};
    for (const { name } of only.node.properties) {
      const key = textOfName(name);
      if (key === undefined) return {};
      for (const { node } of memberOf(resolver, only, key, resolver.start()).filter(isFunctionValue))
        (keys[idOfUnit(node)] ??= []).push(key);
    }
    return keys;
  }

  own(unit: Unit, frame?: Frame): OwnCallee {
    return {
      kind: 'own',
      ...this.instanceOf(unit, frame),
      skipped: 0,
      isInline: false,
      isContinuation: false,
      isPromised: false,
    };
  }

  private ofValue(value: Value, call?: Invocation, frame?: Frame): Callee[] {
    if (isExternal(value)) return [this.ofLibrary(call ? asQuery(this.resolver, value, call) : value)];
    if (value.kind === 'class') {
      const node = constructorOf(value.node) as FunctionNode | undefined;
      return [
        this.own(value.node),
        ...(node ? [this.ofFunction({ kind: 'function', node }, call, frame)] : []),
      ];
    }
    if (value.kind !== 'function' || value.wrapped === 'guarded') return [];
    const names = [`project:${declaredName(value.node)}`];
    return [
      this.resolver.behaviours.find(names)
        ? this.ofLibrary({ kind: 'external', names })
        : this.ofFunction(value, call, frame),
    ];
  }

  private ofRemote(fn: FunctionValue): OwnCallee[] {
    return fn.wrapped === 'guarded' ? [] : [{ ...this.ofFunction(fn), isRemote: true }];
  }

  private ofFunction(fn: FunctionValue, call?: Invocation, caller?: Frame): OwnCallee {
    const passed = call && passedArguments(call);
    return {
      ...this.own(fn.node, call ? frameFor(this.resolver, call, fn, caller) : fn.frame),
      skipped:
        fn.boundArguments || (call && !passed)
          ? null
          : call && passed
            ? argumentsOf(call).length - passed.length
            : 0,
      isInline: call !== undefined && unwrap(call.expression) === fn.node,
      isContinuation: fn.isContinuation === true,
      isPromised: fn.wrapped === 'promised',
      isRequested: call !== undefined && isRequestForAction(call, fn.node),
    };
  }

  private ofLibrary(value: ExternalValue): LibraryCallee {
    const { names, declaration, site } = value;
    const behaviour = this.resolver.behaviours.find(names) ?? null;
    const [made] = site && !behaviour && names.every((name) => name.endsWith('()')) ? argumentsOf(site) : [];
    return {
      kind: 'library',
      names,
      behaviour,
      isPlatform: isPlatformApi(value),
      isTyped: declaration !== undefined,
      documentsThrow: !behaviour && documentsThrow(declaration),
      isPromised: value.wrapped === 'promised',
      madeOf: made
        ? this.resolver
            .functionsOf(made)
            .filter(({ wrapped }) => wrapped !== 'guarded')
            .map((fn) => this.ofFunction(fn))
        : [],
    };
  }
}

/** An async method that is given a callback which it does not take has been replaced, as by `callbackify`. */
function isReplaced(callee: Value, call: Invocation): boolean {
  if (callee.kind !== 'function' || !isAsync(callee.node) || !ts.isPropertyAccessExpression(call.expression))
    return false;
  const [args, parameters] = [passedArguments(call) ?? [], parametersOf(callee.node)];
  const last =
    args.length > parameters.length && !parameters.at(-1)?.dotDotDotToken ? args.at(-1) : undefined;
  if (last && isInlineFunction(last)) return ERROR_NAME.test(textOfName(last.parameters[0]?.name) ?? '');
  // Express hands `next` to each handler, whether it takes it or not.
  return (
    last !== undefined && ts.isIdentifier(last) && AWAITED_CALLBACK.test(last.text) && last.text !== 'next'
  );
}

/** For a function that gives a promise, `@throws` means a rejection. */
function documentsThrow(declaration: ts.Declaration | undefined): boolean {
  if (!declaration) return false;
  const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const source = node.getSourceFile();
  const comment = ts.getLeadingCommentRanges(source.text, node.pos)?.at(-1);
  if (!comment || !/@(throws|exception)\b/.test(source.text.slice(comment.pos, comment.end))) return false;
  return !(
    ts.isFunctionLike(declaration) && /^(Promise|Thenable)/.test(declaration.type?.getText(source) ?? '')
  );
}
