import { AWAITED_CALLBACK } from '../../hosts/apis/answers';
import { EVERYDAY_METHODS } from '../../hosts/apis/harmless';
import {
  ACTING_METHODS,
  CALLBACK_IO,
  PROMISED_IO,
  SENDS,
  SUBMITS_CURSOR,
  SYNCHRONOUS_METHODS,
} from '../../hosts/apis/io';
import type { Behaviour } from '../../hosts/model/behaviour';
import { matchesAny } from '../../hosts/model/patterns';
import type { LibraryCallee } from '../summarise/links';
import { causeAt, failing, isPromiseUse, NONE, unseen, type Flow, type Question } from './flow';
import { textOf } from './texts';
import { assess, isCheckedFirst } from './triggers';
import {
  argumentsOf,
  bindingOf,
  choicesOf,
  enter,
  fieldOf,
  isCall,
  isOperator,
  made,
  ownCalleesOf,
  partOf,
  plain,
  receiverOf,
  returnsOf,
  scopeOf,
  standsFor,
  type Value,
} from './values';

const MAX_HANDOVERS = 3;

/** What a timer or a plain emitter gives to its callback is the program's own, and no part of the platform. */
const RELAYED_VALUE = /^(events:|timers:|global:set(Timeout|Interval|Immediate)\b).*\(=>\)/;

/** What a library's function, or code that cannot be seen, does by itself. */
export function flowOfApi(call: Value, callee: LibraryCallee, question: Question): Flow {
  const { behaviour } = callee;
  if (question === 'throws')
    return callee.isPromised
      ? NONE
      : behaviour
        ? throwsOfListed(call, behaviour)
        : throwsOfUnlisted(call, callee);
  if (!isPromiseUse(question) || (behaviour?.droppable && question === 'dropped')) return NONE;
  if (callee.isPromised) {
    const trigger =
      matchesAny(CALLBACK_IO, callee.names) || behaviour?.trigger === 'environment'
        ? 'environment'
        : 'unknown';
    return failing(causeAt(call, "$ rejects with its callback's error"), { trigger });
  }
  // What a client hands to a callback to be called, such as a pool's `release`, starts no request.
  const isHanded = behaviour?.coversClient && callee.names.every((name) => name.endsWith('(=>)'));
  if (isHanded && question !== 'awaited') return NONE;
  if (behaviour?.rejects)
    return isPromise(call, behaviour, question) ? flowOfListed(call, behaviour, behaviour.rejects) : NONE;
  const isDecided =
    behaviour && (behaviour.rejects === false || behaviour.throws || behaviour.runs || behaviour.consumes);
  return isDecided ? NONE : rejectionOfUnlisted(call, callee, question);
}

export function flowOfListed(call: Value, behaviour: Behaviour, reason: string): Flow {
  const { classes = [], optional: isOptional } = behaviour;
  const assessment =
    isTurnedOff(call, behaviour) || repeatsFormsCheck(call, behaviour)
      ? undefined
      : assess({ kind: 'call', call, behaviour }, false);
  const cause = causeAt(call, `$ ${reason}`, {
    classes,
    isOptional,
    isSeldom: behaviour.isSeldom,
    isVerdict: behaviour.asserts ?? behaviour.validates !== undefined,
  });
  const mayBeChecked = assessment && (behaviour.checkedBy ?? behaviour.trigger === 'parsing');
  if (!mayBeChecked || !isCheckedFirst({ scope: call.scope, at: call.term.at ?? -1 }, call, behaviour))
    return failing(cause, assessment);
  return assessment.isDormant ? NONE : failing(cause, { trigger: 'unknown' });
}

/** A form hands its values on only once they fit. A handler parses them again to convert them. */
function repeatsFormsCheck(call: Value, { validates }: Behaviour): boolean {
  const { scope, term } = call;
  const given = validates === 'throws' ? scope.summary.terms[term.of[1] ?? -1] : undefined;
  const values = given?.kind === 'claim' ? scope.summary.terms[given.of[0] ?? -1] : given;
  return values?.kind === 'parameter' && scope.links.holds(scope, term.site, 'checked-by-form');
}

/** What a function of the project's returns, if it has one way to. */
function resultOf(call: Value): Value | undefined {
  const [callee, another] = isCall(call) ? ownCalleesOf(call) : [];
  const [only, more] =
    callee && !another ? returnsOf(enter(call.scope, callee, bindingOf(call, callee))) : [];
  return only && !more ? plain(only) : undefined;
}

/** The call that made a method's object. The project's own functions may have handed on either, under any name. */
function makerOf(method: Value, depth: number = 0): Value | undefined {
  const member = plain(method);
  if (member.term.kind === 'item') return plain(partOf(member, 0));
  if (member.term.kind !== 'member') return undefined;
  const owner = plain(partOf(member, 0));
  const result = depth < MAX_HANDOVERS ? resultOf(owner) : undefined;
  if (!result) return owner;
  const { text } = member.term;
  const keys = result.term.keys ?? [];
  const spread = keys.lastIndexOf('...');
  const source = spread < 0 ? result : partOf(result, spread);
  const handed = keys.includes(text)
    ? partOf(result, keys.lastIndexOf(text))
    : made(result.scope, 'member', text, [source]);
  return makerOf(handed, depth + 1);
}

/** Reactive libraries take a function that gives the options, and a helper such as `mutationOptions({ … })` hands its own on. */
function optionsIn(given: Value): Value[] {
  const value = plain(given);
  const { links, context } = value.scope;
  const all =
    value.term.kind === 'function' ? returnsOf(scopeOf(links, { unit: value.term.text, context })) : [given];
  return all.flatMap((each) => (isCall(plain(each)) ? argumentsOf(plain(each)) : [each]));
}

function isTurnedOff(call: Value, { unlessOption }: Behaviour): boolean {
  if (!unlessOption) return false;
  // The method may have been taken out of its object: `const { run } = make(options)`.
  const maker = makerOf(partOf(call, 0)) ?? call;
  const ofMaker = isCall(maker) && maker !== call ? argumentsOf(maker).flatMap(optionsIn) : [];
  return [...argumentsOf(call), ...ofMaker].some((options) =>
    Object.entries(unlessOption).some(([name, wanted]) => {
      const field = fieldOf(options, name);
      return (
        field &&
        (wanted === 'given' ? plain(field).term.kind !== 'constant' : textOf(field) === String(wanted))
      );
    }),
  );
}

function isCallback(argument: Value, depth: number = 0): boolean {
  const value = plain(argument);
  const { kind, text } = value.term;
  const isNamedSo = /^(parameter|name|call)$/.test(kind) && AWAITED_CALLBACK.test(text);
  if (kind === 'function' || isNamedSo || text === 'noop' || (kind === 'call' && text === 'bind'))
    return true;
  // `done = done || noop` is a callback either way.
  return depth < MAX_HANDOVERS && (choicesOf(value) ?? []).some((each) => isCallback(each, depth + 1));
}

function takesCallback(call: Value): boolean {
  return argumentsOf(call).some((each) => isCallback(each));
}

/** A row may cover a whole client, of which only some methods give a promise. */
function isPromise(call: Value, { coversClient, gives }: Behaviour, question: Question): boolean {
  const { scope, term } = call;
  const type = scope.links.promiseTypeAt(scope, term.site);
  if (type === 'never' || !coversClient) return type !== 'never';
  if (coversClient === 'acting') return question === 'awaited' || !takesCallback(call);
  if (type !== 'untyped') return type !== 'thenable' || question !== 'dropped' || coversClient === 'eager';
  if (question === 'awaited') return true;
  if (term.text === SUBMITS_CURSOR && plain(partOf(call, 1)).term.kind === 'new') return false;
  const isOfData = isPartOfResult(receiverOf(call)) && (gives === 'stored' || !SENDS.test(term.text));
  if (takesCallback(call) || SYNCHRONOUS_METHODS.test(term.text) || isOfData) return false;
  if (question === 'returned' || coversClient !== 'eager') return question === 'returned';
  return (
    ACTING_METHODS.test(term.text) ||
    partOf(call, 0).term.kind === 'name' ||
    scope.links.holds(scope, term.site, 'awaited-elsewhere')
  );
}

/** What has been awaited is mostly data, such as a row, whatever client gave it. */
function isPartOfResult(start: Value | undefined): boolean {
  let value = start;
  for (let steps = 0; value && steps < 8 && !isOperator(value, 'await'); steps++)
    value = ['member', 'item', 'claim', 'either'].includes(value.term.kind)
      ? partOf(value, 0)
      : standsFor(value);
  return value !== undefined;
}

function throwsOfListed(call: Value, behaviour: Behaviour): Flow {
  const { throws, unlessCallback, unlessHeard } = behaviour;
  const { scope, term } = call;
  if (!throws) return NONE;
  if (
    unlessHeard &&
    (textOf(argumentsOf(call)[0] ?? call) !== unlessHeard ||
      !scope.links.holds(scope, term.site, 'emits-unheard'))
  )
    return NONE;
  const isGivenCallback =
    unlessCallback &&
    scope.links.callbacksAt(scope, term.site, term.of.length - 2).some(({ kind }) => kind === 'own');
  return isGivenCallback ? NONE : flowOfListed(call, behaviour, throws);
}

function throwsOfUnlisted(call: Value, { names, isTyped, isPlatform, documentsThrow }: LibraryCallee): Flow {
  const isRelayed = !isTyped && names.some((name) => RELAYED_VALUE.test(name));
  if (isRelayed ? EVERYDAY_METHODS.has(call.term.text) : isPlatform) return NONE;
  // Most of these document a misuse, such as an id that is taken.
  if (documentsThrow) return failing(causeAt(call, '$ is documented to throw'), { trigger: 'bug' });
  return names.some((name) => name.startsWith('?:.') && EVERYDAY_METHODS.has(name.slice(3)))
    ? NONE
    : unseen(call);
}

/** The less sure a result is to be a promise, the more its use must show it. */
function rejectionOfUnlisted(
  call: Value,
  { names, behaviour, isPlatform }: LibraryCallee,
  use: Question,
): Flow {
  const { scope, term } = call;
  const type = scope.links.promiseTypeAt(scope, term.site);
  if (type === 'never' || (type === 'untyped' && use !== 'awaited')) return NONE;
  // Without its types, a function that takes a callback would seem to give a promise wherever it is awaited.
  if (type === 'untyped' && isPlatform && matchesAny(CALLBACK_IO, names) && !matchesAny(PROMISED_IO, names))
    return NONE;
  const isTraced = names.some((name) => !name.startsWith('?:'));
  const isPromise = type === 'promise' || (type === 'thenable' && use !== 'dropped') || type === 'untyped';
  if (isPromise && scope.links.holds(scope, term.site, 'has-empty-catch'))
    return failing(causeAt(call, '$ can reject, and a .catch() with no handler stops nothing'), {
      trigger: 'environment',
      isPresumed: true,
    });
  if (!isPromise || !isTraced) return unseen(call);
  const isBelieved = !behaviour?.droppable && scope.links.holds(scope, term.site, 'believed-to-fail');
  // The platform's calls whose failure a user would notice are in the tables.
  return isBelieved
    ? failing(causeAt(call, '$ can reject, and other code here catches it', { isOptional: isPlatform }), {
        trigger: 'environment',
        isPresumed: true,
      })
    : failing(causeAt(call, '$ can reject'), { trigger: 'unknown' });
}
