import type { Behaviour } from '../../hosts/model/behaviour';
import { matches } from '../../hosts/model/patterns';
import {
  failureOf,
  isOutside,
  likeliest,
  type Assessment,
  type Doubt,
  type Failure,
  type Purpose,
} from './failure';
import { testsBefore, withHomes } from './history';
import { riskyOperandsOf } from './operands';
import { Tracing } from './origins';
import { split } from './truth';
import {
  argumentsOf,
  bound,
  isCall,
  isSame,
  mentions,
  ownCalleesOf,
  partOf,
  receiverOf,
  returnsOf,
  scopeOf,
  valueOf,
  type Binding,
  type Position,
  type Value,
} from './values';

/** What sets a failure off, by where its operands come from. Undefined where it cannot happen. */
export function assess(doubt: Doubt, isFinal: boolean): Assessment | undefined {
  const operands = doubt.kind === 'call' ? operandsOf(doubt) : doubt.operands;
  if (!operands) return undefined;
  const isCondition = doubt.kind !== 'call' || doubt.behaviour.asserts;
  const isLookUp = doubt.kind === 'key' && doubt.isOfOwnTable;
  const purpose: Purpose = isCondition
    ? 'condition'
    : doubt.behaviour.safeWith === 'small'
      ? 'size'
      : 'content';
  const tracing = new Tracing(isFinal, purpose, isLookUp);
  const origin = tracing.ofAll(operands);
  const { openUnits } = tracing;
  const isOpen = !isFinal && (operands.length === 0 ? doubt.kind === 'condition' : openUnits.size > 0);
  const open = isOpen ? { doubt: { ...doubt, openUnits } } : {};
  const dormant: Assessment | undefined = isOpen ? { trigger: 'bug', isDormant: true, ...open } : undefined;
  if (origin === 'input') return { trigger: 'input' };
  if (doubt.kind === 'key')
    return doubt.isOfRow && isFinal && origin === 'lost'
      ? { trigger: 'environment', isPresumed: true }
      : dormant;
  if (isCondition)
    return origin === 'environment' || origin === 'stored'
      ? { trigger: 'environment' }
      : { trigger: 'bug', ...open };
  const { trigger = 'environment', isRare } = doubt.behaviour;
  if (trigger === 'environment' || trigger === 'bug') return { trigger, ...open };
  if (origin === 'environment') return { trigger: 'input' };
  if (trigger === 'parsing' && origin === 'lost') return { trigger: 'input', isPresumed: true, ...open };
  return isRare ? dormant : { trigger: 'bug', ...open };
}

function operandsOf({ call, behaviour }: Extract<Doubt, { kind: 'call' }>): Value[] | undefined {
  const risky = riskyOperandsOf(call, behaviour.safeWith);
  if (risky) return risky.length > 0 ? risky : undefined;
  if (behaviour.trigger === 'environment' || behaviour.trigger === 'bug') return [];
  const receiver = behaviour.readsReceiver && receiverOf(call);
  return receiver ? [receiver] : argumentsOf(call);
}

export function boundDoubt(doubt: Doubt, binding: Binding): Doubt {
  return doubt.kind === 'call'
    ? { ...doubt, call: bound(doubt.call, [binding]) }
    : { ...doubt, operands: doubt.operands.map((operand) => bound(operand, [binding])) };
}

export function reassessed(failure: Failure, assessment: Assessment | undefined): Failure[] {
  return assessment ? [failureOf(failure, assessment)] : [];
}

/** The failures as they stand at the top of the stack, where no caller is left to decide anything. */
export function settled(failures: readonly Failure[]): Failure[] {
  const final = failures.flatMap((failure) =>
    failure.doubt ? reassessed(failure, assess(failure.doubt, true)) : failure,
  );
  const seen = new Set<string>();
  return likeliest(final).filter(({ cause, continuation }) => {
    const key = `${cause.unit} ${cause.site} ${continuation}`;
    return !seen.has(key) && seen.add(key);
  });
}

/** The trigger of a throw that only stands in for the failure that a catch has stopped. */
export function inherited(failure: Failure, stopped: readonly Failure[]): Failure[] {
  const [first] = stopped;
  return first && isOutside(first) && !isOutside(failure) ? reassessed(failure, first) : [failure];
}

/** Whether a test on the way has put the call's operand to one of the API's own checks, or has tried the call. */
export function isCheckedFirst(position: Position, call: Value, { checkedBy = [] }: Behaviour): boolean {
  const operands = [...argumentsOf(call), receiverOf(call)]
    .filter((each) => each !== undefined)
    .filter(({ term }) => term.kind !== 'constant');
  const isOperand = (value: Value): boolean =>
    value.term.kind !== 'name' || value.scope.links.variableAt(value.scope, value.term.site).kind !== 'code'
      ? operands.some((operand) => mentions(operand, (part) => isSame(part, value), 4))
      : false;
  const isCheck = (value: Value): boolean =>
    (value.term.kind === 'call' || matches(checkedBy, value.term.text)) &&
    (value.term.kind === 'call'
      ? [...argumentsOf(value), partOf(partOf(value, 0), 0)]
      : [partOf(value, 0), partOf(value, 1)]
    ).some((part) => mentions(part, isOperand, 4)) &&
    (matches(checkedBy, value.term.text) || triesIt(value, call, checkedBy));
  const homes = [...withHomes(position)];
  // A component keeps the answer of its check, to switch off the control that would run the handler.
  const keepsAnswer = ({ scope }: Position): boolean =>
    scope.summary.parent !== undefined &&
    scope.summary.definitions.some(({ term }) =>
      mentions(valueOf(scope, term), (each) => isCall(each) && isCheck(each), 4),
    );
  return (
    homes.some((each) =>
      testsBefore(each)
        .flatMap(split)
        .some(({ value }) => mentions(value, isCheck, 12)),
    ) ||
    homes.slice(1).some(keepsAnswer) ||
    (testsBefore(position).length > 0 &&
      call.scope.links.holds(call.scope, call.term.site, 'vouched-by-flag'))
  );
}

/** A function of the project's that makes the same call inside a try, as `isValidUrl` would, or that returns the API's own check. */
function triesIt(probe: Value, call: Value, checkedBy: readonly string[]): boolean {
  return (
    probe.term.kind === 'call' &&
    probe.term.of.length > 1 &&
    ownCalleesOf(probe).some((callee) => {
      const scope = scopeOf(probe.scope.links, callee);
      const { operations, terms } = scope.summary;
      const isCheck = ({ term }: Value): boolean => term.kind === 'call' && matches(checkedBy, term.text);
      if (returnsOf(scope).some((result) => mentions(result, isCheck, 8))) return true;
      return operations.some(
        ({ kind, term, within }) =>
          kind === 'call' && within !== undefined && terms[term]?.text === call.term.text,
      );
    })
  );
}
