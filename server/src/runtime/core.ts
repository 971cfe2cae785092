// The application's last resort for errors. Bugproof wrote this file; it is yours to change.
import { hookUncaughtErrors, showMessage } from './node';
import { appendToLog, givenSecrets, isProduction } from './machine';

export interface ErrorDetails {
  name: string;
  message: string;
  stack?: string;
  cause?: ErrorDetails;
  errors?: ErrorDetails[];
}

/** One line of the log. A later line with the same id replaces an earlier one. */
export interface Report {
  version: 1;
  id: string;
  time: string;
  app: string;
  appVersion: string;
  where: string;
  error: ErrorDetails;
  /** How many like it were left out since the last one. */
  omitted?: number;
  /** What the person was doing, in their own words. */
  doing?: string;
}

export type Reporter = (report: Report, signal: AbortSignal) => unknown;

export interface Answer {
  goOn?: boolean;
  doing?: string;
}

export interface Options {
  appName: string;
  appVersion: string;
  /** Nothing is sent anywhere without `reporters` or `webhook`. */
  reporters: (Reporter | undefined)[];
  /** A URL that gets each report as a JSON POST. */
  webhook?: string | undefined;
  /** How long the reporters get. */
  timeoutMs: number;
  /** The log's file; in a browser, its key in localStorage. */
  log?: string | undefined;
  maxLogBytes: number;
  production?: boolean;
  askUser?: (report: Report, isUncaught: boolean) => Answer | Promise<Answer>;
  tellUser?: (message: string) => void;
}

/**
 * Reports an uncaught error. It gives whether the user wants to go on, or else waits for all other reports.
 * With nobody to ask and nowhere to send it, it is done when it returns, and gives undefined.
 */
export type Hook = (error: unknown, where: string) => Promise<boolean> | undefined;

const MAX_REPEATS = 5;
const REPEAT_WINDOW_MS = 60_000;
const MAX_LINKED_ERRORS = 20;
const MAX_TEXT = 4000;
const SECRET_NAME = '(?:token|secret|passw|pwd|key|auth|sig|credential|session)[\\w-]{0,30}';
/** Each keeps its first group, and hides the rest. */
const SECRET_FORMS = [
  /(:\/\/)[^\s/]+(?=@)/g,
  /(\b(?:Bearer|Basic) )[\w+/=.~-]{12,}/g,
  new RegExp(`(${SECRET_NAME}(?:=["']?|":\\s?"))[^\\s&"']+`, 'gi'),
  /(\b(?:x-[\w-]{0,30}(?:key|token|secret|auth)|api-?key|cookie): *)[^\s"']+/gi,
  new RegExp(`(--[\\w-]{0,30}${SECRET_NAME} +["']?)[^\\s"'-][^\\s"']*`, 'gi'),
];

const options: Options = {
  appName: 'app',
  appVersion: '0.0.0',
  reporters: [],
  timeoutMs: 3000,
  maxLogBytes: 1_000_000,
};
const recent = new Map<string, { since: number; count: number }>();
const underWay = new Set<Promise<unknown>>();
let isInstalled = false;

/** Sends uncaught exceptions and unhandled rejections here. A second call only changes the options. */
export function installGlobalHandler(given: Partial<Options> = {}): void {
  Object.assign(options, given);
  if (isInstalled) return;
  isInstalled = true;
  hookUncaughtErrors((error, where) => {
    const outcome = handle(error, where, true);
    return options.askUser || reportersOf().length > 0 ? outcome : undefined;
  });
}

/** Shows, logs and sends an error. It never throws or rejects, and the log is written before it returns. */
export function handleError(error: unknown, where: string): Promise<void> {
  return handle(error, where, false).then(() => undefined);
}

export type Guarded<Result> =
  Result extends Promise<infer Value> ? Promise<Value | undefined> : Result | undefined;

/** The same function, except that a failure is reported and gives undefined. */
export function guard<This, Args extends unknown[], Result>(
  fn: (this: This, ...args: Args) => Result,
  where: string,
): (this: This, ...args: Args) => Guarded<Result> {
  const report = (error: unknown): void => void handleError(error, where);
  function guarded(this: This, ...args: Args): Guarded<Result> {
    try {
      const result = fn.apply(this, args);
      return (isPromise(result) ? result.then(undefined, report) : result) as Guarded<Result>;
    } catch (error) {
      return report(error) as Guarded<Result>;
    }
  }
  // Express and others tell handlers apart by their number of parameters.
  Object.defineProperty(guarded, 'length', { value: fn.length });
  return guarded;
}

/** Runs one step. If it fails, the failure is reported and the caller goes on to the next. */
export function attempt<Result>(step: () => Result, where: string = step.name || 'step'): Guarded<Result> {
  return guard(step, where)();
}

/** Throws unless the condition holds, in production too. */
export function releaseAssert(condition: unknown, message: string = 'Assertion failed'): asserts condition {
  if (!condition) throw assertionError(message, releaseAssert);
}

/** Like `releaseAssert`, but off in production. */
export function debugAssert(condition: unknown, message: string = 'Assertion failed'): asserts condition {
  if (!condition && !(options.production ?? isProduction())) throw assertionError(message, debugAssert);
}

function assertionError(message: string, topFrame: unknown): Error {
  const error = Object.assign(new Error(message), { name: 'AssertionError' });
  (Error as { captureStackTrace?: (error: Error, topFrame: unknown) => void }).captureStackTrace?.(
    error,
    topFrame,
  );
  return error;
}

function isPromise(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

async function handle(error: unknown, where: string, isUncaught: boolean): Promise<boolean> {
  let goOn = !isUncaught;
  const delivery = deliver(error, where, isUncaught).then(
    (answer) => (goOn = answer.goOn ?? goOn),
    (failure: unknown) => print('The error handler failed:', failure),
  );
  underWay.add(delivery);
  await delivery;
  underWay.delete(delivery);
  if (!goOn) await Promise.all(Array.from(underWay));
  return goOn;
}

async function deliver(error: unknown, where: string, isUncaught: boolean): Promise<Answer> {
  const report = reportOf(error, where);
  if (tripsBreaker(report)) return {};
  print(isUncaught ? `An ${report.where} occurred:` : `${report.where} failed:`, error);
  const save = (): string | undefined => safely(() => appendToLog(JSON.stringify(report), options));
  const savedIn = save();

  const answer = options.askUser ? await ask(report, isUncaught) : {};
  if (answer.doing) {
    report.doing = textOf(answer.doing);
    save();
  }
  const isSent = reportersOf().length > 0 && (await send(report));
  if (!isSent && !savedIn) console.error(JSON.stringify(report));

  const done = [isSent && 'sent to its developers', savedIn && `saved in ${savedIn}`].filter(Boolean);
  const outcome =
    done.length > 0 ? `A report was ${done.join(' and ')}.` : 'The report could not be saved or sent.';
  safely(() => (options.tellUser ?? showMessage)(`Something went wrong in ${report.app}. ${outcome}`));
  return answer;
}

async function ask(report: Report, isUncaught: boolean): Promise<Answer> {
  try {
    return { ...(await options.askUser?.(report, isUncaught)) };
  } catch (failure) {
    print('The user could not be asked:', failure);
    return {};
  }
}

function reportersOf(): Reporter[] {
  const all = [...options.reporters, options.webhook ? webhookReporter(options.webhook) : undefined];
  return all.filter((each): each is Reporter => Boolean(each));
}

/** Whether any reporter took the report in time. */
async function send(report: Report): Promise<boolean> {
  const deadline = new AbortController();
  const timer = setTimeout(() => deadline.abort(), options.timeoutMs);
  const tryOne = async (reporter: Reporter): Promise<boolean> => {
    try {
      await new Promise((resolve, reject) => {
        deadline.signal.addEventListener('abort', () => reject(new Error('it took too long')));
        Promise.resolve(reporter(report, deadline.signal)).then(resolve, reject);
      });
      return true;
    } catch (failure) {
      console.error('The report could not be sent:', detailsOf(failure).message);
      return false;
    }
  };
  const results = await Promise.all(reportersOf().map(tryOne));
  clearTimeout(timer);
  return results.includes(true);
}

function webhookReporter(url: string): Reporter {
  return async (report, signal) => {
    const headers: Record<string, string> = { 'content-type': 'application/json' };
    const body = JSON.stringify(report);
    // `fetch` refuses an address that holds a password.
    const [login = '', user = ''] = /\/\/([^/]*)@/.exec(url) ?? [];
    if (user) headers['authorization'] = `Basic ${btoa(decodeURIComponent(user.replace(/^[^:]*$/, '$&:')))}`;
    const address = user ? url.replace(login, '//') : url;
    const response = await fetch(address, { method: 'POST', headers, body, signal });
    if (!response.ok) throw new Error(`the webhook answered ${response.status}`);
  };
}

/** Holds back an error that keeps coming from the same place, until its minute is over. */
function tripsBreaker(report: Report): boolean {
  const { name, message, stack = '' } = report.error;
  const key = [report.where, name, /^.*:\d+:\d+\)?$/m.exec(stack.replace(message, ''))?.[0] ?? message].join(
    '\n',
  );
  let seen = recent.get(key);
  if (!seen || Date.now() - seen.since > REPEAT_WINDOW_MS) {
    if (seen && seen.count > MAX_REPEATS) report.omitted = seen.count - MAX_REPEATS;
    if (recent.size >= 1000) recent.clear();
    recent.set(key, (seen = { since: Date.now(), count: 0 }));
  }
  if (++seen.count === MAX_REPEATS + 1)
    console.error('This error keeps coming, and is left out for a minute: %s', printable(message));
  return seen.count > MAX_REPEATS;
}

function reportOf(error: unknown, where: string): Report {
  return {
    version: 1,
    id: Math.random().toString(36).slice(2),
    time: new Date().toISOString(),
    app: options.appName,
    appVersion: options.appVersion,
    where: textOf(where),
    error: safely(() => detailsOf(error)) ?? { name: 'Error', message: textOf(error) },
  };
}

/** Anything can be thrown, and any property can be a getter that throws. */
function detailsOf(error: unknown, seen: Set<unknown> = new Set()): ErrorDetails {
  seen.add(error);
  const read = (key: string): unknown => safely(() => (error as Record<string, unknown>)[key]);
  const isNew = (other: unknown): boolean =>
    other !== undefined && !seen.has(other) && seen.size < MAX_LINKED_ERRORS;
  const [stack, cause, errors] = [read('stack'), read('cause'), read('errors')];
  const details: ErrorDetails = {
    name: textOf(read('name') ?? 'Error'),
    message: textOf(read('message') ?? error),
  };
  if (typeof stack === 'string') details.stack = textOf(stack);
  if (isNew(cause)) details.cause = detailsOf(cause, seen);
  if (Array.isArray(errors))
    details.errors = errors.flatMap((each) => (isNew(each) ? [detailsOf(each, seen)] : []));
  return details;
}

/** The error's own members stay out of it: they can hold a request's headers, or a command's arguments. */
function print(heading: string, error: unknown): void {
  const lines = ({ name, message, stack = '', cause, errors = [] }: ErrorDetails): string => {
    const own = stack && stack.includes(message) ? stack : `${name}: ${message}\n${stack}`.trim();
    return [own, ...(cause ? [cause, ...errors] : errors).map(lines)].join('\nCaused by ');
  };
  const text = `${heading} ${safely(() => lines(detailsOf(error))) ?? textOf(error)}`;
  safely(() => console.error('%s', printable(text)));
}

function printable(text: string): string {
  return text.replace(/[^\t\n -~\u00a0-\uffff]/g, '');
}

function withoutSecrets(text: string): string {
  const known = [options.webhook ?? '', ...givenSecrets(SECRET_NAME)].filter(({ length }) => length >= 8);
  const rest = known.reduce((left, secret) => left.split(secret).join('***'), text);
  // Chat services and bots put their token into the path.
  return SECRET_FORMS.reduce((left, form) => left.replace(form, '$1***'), rest).replace(
    /https?:\S+/g,
    (url) => url.replace(/\/(?=[\w:-]{0,24}\d)[\w:-]{24,}(?![\w:.-])/g, '/***'),
  );
}

function textOf(value: unknown): string {
  const json = typeof value === 'object' ? safely(() => JSON.stringify(value)) : undefined;
  const text = withoutSecrets(json ?? safely(() => String(value)) ?? 'an unprintable value');
  // A stack ends with its frames, so the middle is what goes.
  return text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT / 2)} ... ${text.slice(-MAX_TEXT / 2)}` : text;
}

function safely<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch {
    // There is nobody above the last resort. Each caller has a fallback.
    return undefined;
  }
}
