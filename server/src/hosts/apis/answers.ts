import type { ApiPattern } from '../model/host';

// How code tells those who wait for it, and how it reports a failure.

/** What a callback is called when its caller waits for it. */
export const AWAITED_CALLBACK =
  /^(cb|done|next|ack|reply|respond|resolve|reject|on(Done|Complete|Finish(ed)?))$|[cC]allback$/;

/** The methods that finish the answer to a request, and what such a response is called. */
export const FINISHES_RESPONSE = /^(end|send(File|Status)?|jsonp?|redirect|render|download)$/;
export const RESPONSE = /^(res|response|reply)$/;

/** The headers that make a client save the answer, wait for so much of it, or unpack it, and the value that makes it keep it. */
export const DESCRIBES_A_FILE = /^content-(disposition|length|encoding)$|\bmax-age=[1-9]/i;

/** Only a response of Node's own kind has these. */
export const NODE_RESPONSE_METHODS = /^(end|writeHead|setHeader|sendFile|sendStatus|render|jsonp?)$/;
/** To end an answer that has begun would pass half of it off as the whole. */
export const FAILED_RESPONSE: string[] = [
  'if ($1.headersSent) $1.destroy();',
  'else $1.writeHead(500).end();',
];

/** After one of these, a response has begun. */
export const BEGINS_RESPONSE = /^(write(Head)?|flushHeaders|pipe(line)?)$/;

/** The methods that send a message to the other end of a connection. */
export const SENDS_TO_PEER = /^(emit|send|reply)$/;
/** The field by which a peer matches an answer to its request. */
export const REQUEST_ID = /^((req(uest)?|correlation|call|msg|message)_?)?id$/i;

export const MAKES_STREAM = /Stream$|^(PassThrough|Readable|Writable|Duplex|Transform|archiver)$/;
/** The methods that tell a stream's reader that no more will come. */
export const ENDS_STREAM = /^(end|finalize)$/;

/** The methods that give a message, a lock or a pooled connection back. */
export const RELEASES = /^(n?ack|release|unlock)$/;

/** The methods by which a thread or a child process answers a message. */
export const ANSWERS_MESSAGE = /(^|\.)postMessage$|^process\.send$/;

/** A peer waits on one of these, and learns of a failure when it is destroyed. */
export const CONNECTIONS: ApiPattern[] = ['{net,tls}:*'];

/** The events that bring one piece of a whole, and those that say that the whole is there. */
export const PIECE_EVENTS = /^(data|line|row|entry|record|readable)$/;
export const END_EVENTS = /^(end|finish)$/;
/** These come after a failure too. */
export const CLOSE_EVENTS = /^(close|exit)$/;

/** A stream or a process emits each of these at most once. */
export const LAST_EVENTS = /^(close|exit|end|finish)$/;
/** The kinds of emitter whose data is one whole, of which half is no use. */
export const CARRIES_A_WHOLE = /^(stream|parser|archive)$/;

/** These throw to tell their framework where to go next, also when all is well. */
export const STEERS_BY_THROWING: ApiPattern[] = [
  'next:{,*.}{redirect,permanentRedirect,notFound,forbidden,unauthorized}',
  '@sveltejs/kit:{redirect,error}',
  '{@remix-run/*,react-router*,@tanstack/*-router}:{redirect,notFound}',
];

/** Services that record uncaught errors once they are started, and the methods that give them a caught one. */
export const ERROR_TRACKERS =
  /^(@(airbrake|appsignal|bugsnag|hawk\.so|highlight-run|honeybadger-io)\/.*|@datadog\/browser-(logs|rum)|@elastic\/apm-rum|applicationinsights|elastic-apm-node|logrocket|newrelic|raven|raygun(4js)?|rollbar|trackjs)$/;
export const SENTRY_PACKAGES = /^@sentry\/(?!profiling|tracing|integrations|types)/;
export const TRACKS_ERROR = /^(send(Error)?|notify|error|track|(add|notice|capture)(Error|Exception))$/;

export const LOGGER_NAME =
  /(^|[_#])(log|logger|winston)$|(^|[a-z])(Log|Logger)$|^LOG(GER)?$|((^|[_#])l|L)og(ger|ging)?(Service|Helper|Utils?|Manager)$/;
export const LOG_FUNCTION = /^[#_]?log(Error)?$/;
export const WRITES_LOG = /^[#_]?log_?(err(or)?|warn(ing)?|info|debug)$/i;
/** What loggers call the method that takes an error, the commonest first. */
export const ERROR_LEVELS: string[] = ['error', 'err', 'e', 'exception', 'severe'];
export const LOG_LEVELS: string[] = [...ERROR_LEVELS, 'fatal', 'warn', 'info', 'debug', 'trace', 'log'];
/** Any other package's `logger` is that package's own, and may work only inside it. */
export const LOGGING_PACKAGES = /log|pino|winston|bunyan|consola|^@nestjs\/|^fastify$/;
/** These write to the console at most. */
export const DEBUG_PRINTERS: ApiPattern[] = ['debug:()', 'util:debuglog()'];
export const ERROR_FIRST_LOGGERS: ApiPattern[] = ['{pino,bunyan,fastify,nestjs-pino}:*'];
export const MESSAGE_FIRST_LOGGERS: ApiPattern[] = [
  '{winston,loglevel,log4js,consola,electron-log,@nestjs/common}:*',
];

/** The calls that show an error, wherever they stand. */
export const SHOWS_ERROR =
  /^(toast\w*|message|noti(fy|fications?)|snackbar)\.(error|danger)$|^show(Error|Failure)\w*$/i;
/** These show a notice outside the page, and only with a permission. */
export const SYSTEM_NOTICES = /(worker|registration)\.showNotification$|notifications\.create$/i;
/** The calls that do so where a catch makes them. */
export const MAY_SHOW_ERROR =
  /toast|notif(y|ications?)|snackbar|^(window\.)?alert$|^Swal\.fire$|(^|\.)((show|display|handle)\w*Error|setError(Message)?|(set|show|add|push|create|display)Alert)$/i;
/** The attributes by which a dialog, a menu or a sheet is shown. */
export const OPENS_DIALOG = /^(is)?(open(ed)?|shown?|visible)$/i;
/** The methods that take a spinner, a progress bar or a notice away. */
export const ENDS_PROGRESS = /^(dismiss|done|finish|hide)([A-Z]\w*)?$/;
/** The setter of the error that a form shows. */
export const SETS_ERROR = /^setError(Message|Msg|Text)?$/;
/** The events of which one action of a user brings many, and those of which it brings one. */
export const COMES_IN_BURSTS =
  /\b(on)?((mouse|pointer|touch|drag)?(move|over|enter)|scroll|wheel|resize|input)\b/i;
export const SINGLE_ACTION = /click|submit|drop|confirm|save|upload|load(end)?\b/i;
/** The functions that call their callback many times for one action. */
export const CALLS_IN_BURSTS = /^(forEach|map)$|debounce|throttle/i;
/** The methods by which a client begins the session that all its later work needs. */
export const CONNECTS = /^(login|connect|authenticate)$/;
/** The events that tell of a lost connection or child, and the calls that make another. */
export const LOSS = {
  events: /^(close|exit|disconnect(ed)?)$/,
  makers: /^(fork|spawn|(re)?connect|createConnection|Worker)$|Socket$/,
};
/** How the functions begin that change what is stored. */
export const CHANGES_A_STORE =
  /^(save|write|output(File|J)|mkdir|ensure(Dir|File)|update|insert|upsert|create|put|delete|remove|destroy)/;

/** These reject to say that a form is not filled in yet, or that its user has declined. */
export const REJECTS_AS_ANSWER = /^(validate\w*|\$?(confirm|prompt))$/;
/** The method that shows a notice until it is taken away. */
export const SHOWS_PROGRESS = /^loading$/;
/** The option by which a call is told what to do with its failure. */
export const ERROR_OPTION = /^on(Error|Failure)$/;

/** Code that fills in the environment's variables. */
export const SETS_ENVIRONMENT = /\bdotenv\b|\bloadEnvFile\(|\bprocess\.env\.\w+ *(\?\?|\|\|)?=[^=]/;

/** Code that checks a password. Its refusals must not tell a stranger which names exist. */
export const CHECKS_PASSWORD = /\b(compare|verify|check|valid)\w*\([^)]*pass(word)?\b/i;

/** The methods that refine a query or carry a chain on, and so say nothing of its work. */
export const QUERY_MODIFIERS =
  /^(then|catch|finally|exec|lean|select|sort|orderBy|limit|skip|offset|populate|where|toArray)$/;

/** The words of a message that tell of a failure, and those that blame one cause for it. */
export const SAYS_IT_FAILED = /oops|wrong|error|fail|unable|could.?not|couldn|try.?again/i;
export const NAMES_A_CAUSE =
  /invalid|incorrect|exists|required|missing|not.?found|wrong.?(pass|user|code|cred)|denied|expired/i;

/** The methods that put something into a collection, and those that take something out. */
export const FILLS = /^(push|unshift|add|set)$/;
export const EMPTIES = /^(pop|shift|splice|clear|delete)$/;
/** The steps of a transaction, each as a client's method and as SQL. */
export const TRANSACTION = {
  begin: { method: /^(begin|start)?[tT]ransaction$/, statement: /^\s*(begin|start transaction)\b/i },
  commit: { method: /^commit(Transaction)?$/, statement: /^\s*commit\b/i },
  rollBack: { method: /^(rollback|abort)(Transaction)?$/, statement: /^\s*rollback\b/i },
};
/** The calls that stop a timer, let a paused stream flow, or give up what keeps a process alive. */
export const LETS_GO = /^(clear(Interval|Timeout)|resume|uncork|close|disconnect|terminate|unref)$/;
/** The methods by which a stream or a thread is sent something. */
export const WRITES_ONWARD = /^(write|postMessage)$/;

/** The method by which a response is made a download. */
export const NAMES_A_FILE = 'attachment';

/** The functions that read the file that their first argument names. */
export const READS_FILE = /^read(File|Json)(Sync)?$/;

/** The members through which a page changes the words of an element. */
export const ELEMENT_TEXT = /\.(innerHTML|innerText|textContent)$/;
