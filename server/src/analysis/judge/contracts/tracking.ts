import { ts } from 'ts-morph';
import { CONVERSIONS } from '../../../hosts/apis/protocols';
import { cached } from '../../../workspace/collections';
import { Checks } from '../../solve/checks';
import { both, keyOf, levelAt, levelsUnder, NO_FACTS, type Facts } from '../../solve/facts';
import { ANY_ITEM, isSameRoot, optionBehind, pathOf, wholeOf } from '../../solve/paths';
import {
  argumentsOf,
  bindingOf,
  calleeSpelling,
  choicesOf,
  enter,
  isOperator,
  ownCalleesOf,
  partOf,
  partsOf,
  receiverOf,
  scopeOf,
  spellingOf,
  standsFor,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from '../../solve/values';
import type { Term } from '../../summarise/summary';
import { nodeIn, type Court } from '../escapes/court';
import { isSpecific } from './assurance';
import { dataIn, isTable, partNamed, type Datum, type Known, type Tracked } from './data';
import type { HostData } from './host-data';
import { dataFromCall, isDataHelper, processData } from './sources';

const ANY_FIELD = '*';
const MAX_DEPTH = 40;
const MAX_CALL_DEPTH = 3;
const MAX_HELPERS = 4;

/** Says which outside data a value is, for the code of one file and for the functions that it hands data to. */
export class Tracking {
  /** A value in a called function is asked about once for each way to it, and branches multiply those ways. */
  private readonly known = new Map<Term | Value, Tracked | undefined>();
  private readonly checks = new Map<Term, Checks>();
  private depth = 0;
  /** How many helpers' results are being worked out, one inside another. */
  private helpers = 0;

  constructor(
    readonly court: Court,
    readonly source: ts.SourceFile,
    private readonly hostData: ReadonlyMap<ts.Node, HostData>,
  ) {}

  of(value: Value): Tracked | undefined {
    if (value.term.kind === 'constant' || this.depth > MAX_DEPTH) return undefined;
    this.depth++;
    const isPlain = value.scope.bindings.length === 0 && !value.parts;
    const tracked = cached(this.known, isPlain ? value.term : value, () => this.compute(value));
    this.depth--;
    return tracked;
  }

  /** What the ways to these positions have checked of a value. */
  knownOf(value: Value, positions: readonly Position[]): Known {
    const { root, steps } = pathOf(value);
    const checks = this.checksOn(root);
    return { facts: positions.map((position) => checks.at(position)).reduce<Facts>(both, NO_FACTS), steps };
  }

  checksOn(root: Value): Checks {
    return cached(this.checks, root.term, () => new Checks(root));
  }

  nodeOf({ scope, term }: Value): ts.Node {
    return nodeIn(this.court, scope, term.site);
  }

  private compute(value: Value): Tracked | undefined {
    const { term, scope } = value;
    switch (term.kind) {
      case 'parameter':
      case 'name': {
        const meant = standsFor(value);
        // Data that another file keeps is reported there.
        if (meant)
          return term.kind === 'parameter' ||
            this.nodeOf(meant).getSourceFile() === this.nodeOf(value).getSourceFile()
            ? this.of(meant)
            : undefined;
        return term.kind === 'parameter'
          ? this.hostData.get(this.court.linker.unitOf(scope.unit))?.parameters[Number(term.value)]
          : this.ofCursor(value);
      }
      case 'claim':
        return this.ofClaim(value);
      case 'member':
      case 'item':
        return this.ofPart(value);
      case 'call':
        return this.ofCall(value);
      case 'either':
      case 'operator':
        return this.ofOperator(value);
      default:
        return undefined;
    }
  }

  /** `node = node[step]` in a loop walks down into the data, to any depth. */
  private ofCursor(name: Value): Tracked | undefined {
    if (!name.term.isCarried) return undefined;
    const [first, ...later] = choicesOf(name) ?? [];
    const descends = (value: Value): boolean =>
      (choicesOf(value) ?? [value]).some(
        (each) => each.term.kind === 'item' && isSameRoot(pathOf(each).root, name),
      );
    const start = first && later.some(descends) ? this.of(first) : undefined;
    return start?.kind === 'datum' ? partNamed(start, ANY_FIELD) : undefined;
  }

  private ofClaim(claim: Value): Tracked | undefined {
    const { term, scope } = claim;
    const datum = this.of(partOf(claim, 0));
    if (datum?.kind !== 'datum') return datum;
    const { checker } = this.court.code;
    const node = this.nodeOf(claim);
    if (term.text === 'pattern') return isTable(datum) ? datum : { ...datum, claim: datum.claim ?? node };
    if (term.text === '!')
      return datum.holds === 'optional-text'
        ? { ...datum, type: datum.type ?? checker.getStringType(), claim: datum.claim ?? node }
        : datum;
    // Bytes from the host are what a `Buffer` or `string` parameter asks for.
    if (ts.isParameter(node) && datum.holds === 'text') return datum;
    const written = checker.getTypeFromTypeNode(nodeIn(this.court, scope, Number(term.value)) as ts.TypeNode);
    const type =
      written.getSymbol()?.name === 'Promise' ? (checker.getAwaitedType(written) ?? written) : written;
    return isSpecific(type, datum.holds)
      ? { ...datum, type, claim: datum.claim ?? node }
      : { ...datum, type: undefined };
  }

  private ofPart(value: Value): Tracked | undefined {
    const option = optionBehind(value);
    if (option) return this.of(option);
    const [whole, name = ANY_ITEM] = wholeOf(value) ?? [];
    const owner = whole && this.of(whole);
    if (!owner) return processData(this, value);
    if (owner.kind !== 'datum') return partNamed(owner, name);
    // The path of the program and of Node are always there.
    if (name === 'length' || (whole && spellingOf(whole) === 'process.argv' && Number(name) < 2))
      return undefined;
    const part = partNamed(owner, value.term.kind === 'item' && !isTable(owner) ? ANY_ITEM : name);
    if (part?.kind !== 'datum') return part;
    const member = owner.type?.getNonNullableType().getProperty(name);
    const type = member && this.court.code.checker.getTypeOfSymbol(member);
    return {
      ...part,
      claim: owner.claim,
      type: type && isSpecific(type) ? type : undefined,
      isOptional: value.term.isOptional,
    };
  }

  private ofOperator(value: Value): Tracked | undefined {
    const [first, second] = [partOf(value, 0), partOf(value, 1)];
    if (isOperator(value, 'await')) return this.of(first);
    if (isOperator(value, '+') && value.term.of.length === 1) return asNumber(this.of(first));
    if (isOperator(value, 'default', '??', '||'))
      return withDefault(this.of(first)) ?? (this.of(first) ? undefined : this.of(second));
    const join = value.scope.summary.events[value.term.at ?? -1];
    if (join?.kind !== 'join') return undefined;
    const choices = isOperator(value, '?:') ? partsOf(value).slice(1) : partsOf(value);
    const found = choices.map((choice, way) =>
      isOperator(value, '&&') && way === 0
        ? undefined
        : this.unlessChecked(choice, { scope: value.scope, at: join.ways[way] ?? -1 }),
    );
    const tracked = found.find(Boolean);
    return isOperator(value, '&&') ? withDefault(tracked) : tracked;
  }

  private unlessChecked(value: Value, position: Position): Tracked | undefined {
    const datum = this.of(value);
    if (datum?.kind !== 'datum') return datum;
    const { facts, steps } = this.knownOf(value, [position]);
    const level = levelAt(facts, keyOf(steps));
    if (level === 'present') return { ...datum, isOptional: true };
    return level || levelsUnder(facts, keyOf(steps)).length > 0 ? undefined : datum;
  }

  private ofCall(call: Value): Tracked | undefined {
    const { text } = call.term;
    const receiver = receiverOf(call);
    const owner = receiver && this.of(receiver);
    const first = partOf(call, 1);
    if (text === 'then' && first.term.kind === 'function')
      return this.returnedBy(
        scopeOf(
          call.scope.links,
          { unit: first.term.text, context: call.scope.context },
          call.scope.bindings,
        ),
      );
    if (owner?.kind === 'carrier') {
      const part = call.term.of.length > 1 || text === 'json' ? partNamed(owner, `${text}()`) : undefined;
      return part?.kind === 'datum' ? { ...part, root: `${part.root} ${first.term.value ?? ''}` } : undefined;
    }
    if (owner && (text === 'catch' || text === 'finally' || (text === 'slice' && isTable(owner))))
      return owner;
    if (owner)
      return CONVERSIONS.textMethods.test(text)
        ? { ...owner, holds: 'text', type: undefined, claim: undefined }
        : undefined;
    if (CONVERSIONS.functions.test(calleeSpelling(call)))
      return text === 'Object' ? this.of(first) : text === 'String' ? undefined : asNumber(this.of(first));
    return dataFromCall(this, call) ?? this.ofHelper(call);
  }

  /** What a helper parsed or fetched comes in, for its caller, at the call. */
  private ofHelper(call: Value): Tracked | undefined {
    if (call.scope.bindings.length >= MAX_CALL_DEPTH || this.helpers >= MAX_HELPERS) return undefined;
    const given = argumentsOf(call).flatMap((each) => dataIn(this.of(each)));
    const [callee] =
      given.length > 0 || isDataHelper(this.court.code, call.term.text) ? ownCalleesOf(call) : [];
    if (!callee || callee.unit === call.scope.unit) return undefined;
    this.helpers++;
    const result = this.returnedBy(enter(call.scope, callee, bindingOf(call, callee)));
    this.helpers--;
    if (result?.kind !== 'datum') return result;
    if (given.some(({ origin }) => origin === result.origin)) return { ...result, claim: undefined };
    const node = this.nodeOf(call);
    return {
      ...result,
      claim: undefined,
      root: `${this.court.code.idOf(node)} ${result.root}`,
      origin: { ...result.origin, node },
    };
  }

  /** A result with a declared type is reported in the function that declares it. */
  private returnedBy(scope: Scope): Tracked | undefined {
    return scope.summary.returns
      .map(({ term, at }) => this.unlessChecked(valueOf(scope, term), { scope, at }))
      .find((each) => each && !(each.kind === 'datum' && each.type));
  }
}

function asNumber(value: Tracked | undefined): Datum | undefined {
  if (value?.kind !== 'datum' || value.isOptional || isTable(value)) return undefined;
  return { ...value, holds: 'number', type: undefined };
}

/** `Number(x) || 10` is a number, and `process.env.X ?? 'a'` is text that the code has thought about. */
function withDefault(value: Tracked | undefined): Tracked | undefined {
  if (value?.kind !== 'datum') return value;
  return value.holds === 'number' ? undefined : { ...value, isOptional: true };
}
