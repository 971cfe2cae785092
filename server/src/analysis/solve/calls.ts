import type { Behaviour } from '../../hosts/model/behaviour';
import { cached } from '../../workspace/collections';
import type { LibraryCallee, OwnCallee } from '../summarise/links';
import type { Site, Summary } from '../summarise/summary';
import { choiceOf } from './dispatch';
import {
  anyOf,
  asking,
  causeAt,
  failing,
  isPromiseUse,
  NONE,
  type Asking,
  type Flow,
  type Question,
  type Use,
} from './flow';
import { flowOfApi, flowOfListed } from './library-calls';
import { flowOfAwaitedObservable, flowOfObservable } from './observables';
import { truthOf } from './truth';
import {
  argumentsOf,
  bindingOf,
  calleesOf,
  givenBy,
  made,
  partOf,
  plain,
  receiverOf,
  scopeOf,
  type Binding,
  type Scope,
  type Value,
} from './values';

/** Lets the parts of a question call back into the whole, with no circle of imports. */
export interface Evaluator {
  failuresOf(value: Value, use: Use): Flow;
  failuresCaughtAs(error: Value): Flow;
}

const KEEPS_THE_ELEMENTS = /^(filter|concat|flat|slice)$/;

const throwers = new WeakMap<Summary, boolean>();

export function askingOf({ links, unit }: Scope, site: Site, callee: OwnCallee, question: Question): Asking {
  const step = callee.isInline ? undefined : { unit, site, into: callee.unit };
  return asking(scopeOf(links, callee), question, step);
}

function withArguments(evaluator: Evaluator, flow: Asking, binding: Binding): Asking {
  const { summary } = flow.scope;
  const mayRethrow = cached(throwers, summary, () =>
    summary.operations.some(({ kind, term }) => kind === 'throw' || summary.terms[term]?.text === 'reject'),
  );
  const error = mayRethrow ? binding.args.map(plain).find(({ term }) => term.kind === 'caught') : undefined;
  flow.binding = binding;
  flow.given = error && evaluator.failuresCaughtAs(error);
  return flow;
}

/** What a call throws, or what its result does, whichever function it turns out to run. */
export function flowOfCall(evaluator: Evaluator, call: Value, question: Question): Flow {
  const { term, scope } = call;
  const receiver = receiverOf(call);
  const isOfResult = question !== 'throws' && question !== 'floats' && question !== 'caught';
  const passedOn =
    question === 'subscribed'
      ? flowOfObservable(evaluator, call, (position) => flowOfCallback(evaluator, call, position, question))
      : receiver && question === 'elements' && KEEPS_THE_ELEMENTS.test(term.text)
        ? evaluator.failuresOf(receiver, question)
        : receiver && question === 'throws' && /^(from|next)$/.test(term.text)
          ? evaluator.failuresOf(term.text === 'next' ? receiver : partOf(call, 1), 'iterated')
          : NONE;
  if (isOfResult && (term.kind === 'new' || scope.links.holds(scope, term.site, 'gives-no-promise')))
    return passedOn;
  const flows = calleesOf(call).map((callee) =>
    callee.kind === 'own'
      ? flowOfOwnCall(evaluator, call, callee, question)
      : flowOfLibraryCall(evaluator, call, callee, question),
  );
  const awaited = isPromiseUse(question) ? flowOfAwaitedObservable(evaluator, call) : NONE;
  return anyOf([passedOn, awaited, ...flows]);
}

/** A cheap first test, which spares the solver most of its questions. */
function canAnswer({ form, returns, terms }: Summary, question: Question): boolean {
  if (question === 'floats' || question === 'caught') return true;
  if (form !== 'plain') return form === 'async' ? isPromiseUse(question) : question === 'iterated';
  return question === 'throws' || returns.some(({ term }) => terms[term]?.kind !== 'constant');
}

function flowOfOwnCall(evaluator: Evaluator, call: Value, callee: OwnCallee, question: Question): Flow {
  const choice = choiceOf(call, callee);
  if (choice && truthOf(choice.value) === false) return NONE;
  const ask = (asked: Question): Flow => {
    const flow = askingOf(call.scope, call.term.site, callee, asked);
    flow.call = call;
    flow.choice = choice;
    flow.isContinuation = callee.isContinuation && asked === 'throws';
    return withArguments(evaluator, flow, bindingOf(call, callee));
  };
  const answer = (asked: Question): Flow =>
    canAnswer(call.scope.links.summaryOf(callee.unit), asked) ? ask(asked) : NONE;
  if (callee.isRemote) return isPromiseUse(question) ? anyOf([answer('throws'), answer('returned')]) : NONE;
  const rejection = (reason: string): Flow => failing(causeAt(call, reason), { trigger: 'environment' });
  if (callee.isRequested && isPromiseUse(question))
    return anyOf([answer(question), rejection('$ rejects when the server cannot be reached')]);
  if (!callee.isPromised) return answer(question);
  return isPromiseUse(question)
    ? anyOf([ask('throws'), rejection("$ rejects with its callback's error")])
    : NONE;
}

/** What the function that a call is given does, once it is called. */
export function flowOfCallback(
  evaluator: Evaluator,
  call: Value,
  position: number,
  question: Question,
): Flow {
  const { term, scope } = call;
  const argument = partOf(call, position + 1);
  if (argument.term.kind === 'constant') return NONE;
  const args = givenBy(call, position);
  const flows = scope.links.callbacksAt(scope, term.site, position).map((callee) => {
    const site =
      argument.term.site < 0 || argument.term.kind === 'call' || argument.term.kind === 'parameter'
        ? term.site
        : argument.term.site;
    if (callee.kind === 'own') {
      const flow = askingOf(scope, site, callee, question);
      return args && !callee.isInline ? withArguments(evaluator, flow, { unit: callee.unit, args }) : flow;
    }
    // As in `lines.map(JSON.parse)`.
    const applied = made(scope, 'call', argument.term.text, [
      argument,
      args?.[0] ?? made(scope, 'other', '', []),
    ]);
    const isThrower = question === 'throws' && callee.behaviour?.throws;
    return isThrower
      ? flowOfListed(
          { ...applied, term: { ...applied.term, site } },
          callee.behaviour as Behaviour,
          isThrower,
        )
      : NONE;
  });
  return anyOf(flows);
}

function flowOfLibraryCall(
  evaluator: Evaluator,
  call: Value,
  callee: LibraryCallee,
  question: Question,
): Flow {
  const { behaviour, madeOf } = callee;
  // What a library makes of one of our functions, as `debounce(save)` does, fails when that function does.
  if (madeOf.length > 0 && question !== 'throws')
    return anyOf(
      isPromiseUse(question)
        ? madeOf.map((each) => askingOf(call.scope, call.term.site, each, question))
        : [],
    );
  const own = flowOfApi(call, callee, question);
  const runs = behaviour?.runs;
  if (!runs) return own;
  const method = call.term.text;
  // A reducer's initial value and the text that `replace` puts in are data.
  const isCallback = ({ term }: Value, position: number): boolean =>
    method.startsWith('reduce') ? position === 0 : !method.startsWith('replace') || term.kind === 'function';
  const callbacks = (asked: Question): Flow =>
    anyOf(
      argumentsOf(call).map((argument, position) =>
        isCallback(argument, position) ? flowOfCallback(evaluator, call, position, asked) : NONE,
      ),
    );
  return anyOf([own, ...questionsForCallbacks(runs, question).map(callbacks)]);
}

function questionsForCallbacks(runs: NonNullable<Behaviour['runs']>, question: Question): Question[] {
  if (question === 'floats' || question === 'caught' || runs === 'returned') return [question];
  if (runs === 'awaited') return isPromiseUse(question) ? ['throws', 'returned', 'iterated'] : [];
  if (question === 'throws') return [question];
  return runs === 'collected' && question === 'elements' ? ['returned'] : [];
}
