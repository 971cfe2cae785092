import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const TIMER = `setInterval(() => { fs.readFileSync('a'); });`;
const LOG = { 'log.js': `export default { error(...parts) {}, info(...parts) {} };` };

describe("a catch reports through the project's logger", () => {
  mends({
    'that is a member': [
      `${SERVER}export class Job {\n  constructor(logger) { this.logger = logger; }\n  stop(e) { try { e(); } catch (e) { this.logger.error('no', e); } }\n  start() { this.logger.info('a'); ${TIMER} }\n}`,
      /this\.logger\.error\('setInterval callback in start failed', error\)/,
    ],
    'that other files import': [
      { 'app.js': SERVER + TIMER, ...LOG, 'other.js': `import log from './log.js'; log.info('a');` },
      /import log from '.\/log.js'; .* log\.error\('setInterval callback failed', error\)/,
    ],
    "with this file's tag": [
      {
        'app.js': SERVER + TIMER,
        ...LOG,
        'other.js': `import log from './log.js'; log.error('db', 1); log.error('db', 2);`,
      },
      /log\.error\('app', error\)/,
    ],
    'that each file makes for itself': [
      {
        'app.js': SERVER + TIMER,
        'other.js': `import log4js from 'log4js'; const logger = log4js.getLogger('other'); logger.info('a');`,
      },
      /import log4js from 'log4js'; const logger = log4js\.getLogger\('app'\); .* logger\.error\(/,
    ],
    'unless it is out of scope': [
      `import pino from 'pino';\n${SERVER}export function a() { const logger = pino(); logger.info('a'); }\n${TIMER}`,
      /console\.error/,
    ],
    'unless it is made later': [
      `import pino from 'pino';\n${SERVER}${TIMER}\nconst logger = pino(); logger.info('a');`,
      /console\.error/,
    ],
  });
});

describe("the application's own global handler", () => {
  const app = (
    record,
  ) => `${SERVER}function record(error) { fs.writeFile('crashes', error.stack, () => {}); ${record} }
process.on('uncaughtException', (error) => { record(error); process.exit(1); });\n${TIMER}`;
  mends({
    'has its recorder called': [app(''), /failed:', error\); record\(error\); \}/],
    'has a recorder that can reject caught': [
      `${SERVER}async function send(error, how) { await fetch('http://a.b', { body: error.stack }); }
      process.on('uncaughtException', (error) => { send(error, { level: 1 }).catch(() => process.exit(2)); process.exit(1); });\n${TIMER}`,
      /send\(error, \{ level: 1 \}\)\.catch\(console\.error\)/,
    ],
    'that only prints is matched by the console': [
      `${SERVER}process.on('uncaughtException', (error) => { console.error(error); process.exit(1); });\n${TIMER}`,
      /setInterval callback failed/,
    ],
  });
  const HIDDEN = /own global handler would no longer see/;
  const handler = (body) =>
    `${SERVER}process.on('uncaughtException', (error) => { ${body} process.exit(1); });\n${TIMER}`;
  leaves({
    'one whose recorder exits': [app('process.exit(1);'), HIDDEN],
    'one that records a text made from the error': [
      handler(`const line = error.stack + '!'; fs.appendFile('log', line, () => {});`),
      HIDDEN,
    ],
    'one that lets some errors pass': [
      handler(`if (error.code === 'EPIPE') return; console.error(error);`),
      HIDDEN,
    ],
  });
});

describe('a catch in a page', () => {
  const page = (head, body = '') => `${head}
export function Page() {
  const [isBusy, setBusy] = useState(false);
  ${body}
  async function save() {
    setBusy(true);
    await fetch('/save');
    setBusy(false);
  }
  return <b onClick={() => save()} />;
}`;
  const REACT = `import { useEffect, useState } from 'react';`;
  const options = { name: 'app.jsx' };
  mends(
    {
      'shows the toast that other files show, and clears its flag': [
        {
          'app.jsx': page(REACT),
          'other.jsx': `import toast from 'react-hot-toast'; export const A = () => <b onClick={() => toast.error('No')} />;`,
        },
        /import toast from 'react-hot-toast';.* toast\.error\('Something went wrong. Please try again.'\); \} finally \{ setBusy\(false\); \}/,
      ],
      "keeps a notifier's level, and takes a translated page's own words": [
        page(
          `${REACT} import { useToast, t } from 'kit';`,
          `const { toast } = useToast(); const other = () => fetch('a').catch(() => toast({ variant: 'destructive', title: t('unknown_error') }));`,
        ),
        /toast\(\{ variant: 'destructive', title: t\('unknown_error'\) \}\)/,
      ],
      'gets a notifier from the hook that other components use': [
        {
          'app.jsx': page(REACT),
          'other.jsx': `import { useToasts } from 'kit';
            export function A() { const { addToast } = useToasts(); return <b onClick={() => addToast('No', { appearance: 'error', autoDismiss: true })} />; }`,
        },
        /Page\(\) \{ const \{ addToast \} = useToasts\(\); .* addToast\('Some[^']*', \{ appearance: 'error', autoDismiss: true \}\)/,
      ],
      'prefers the notifier that takes the error itself': [
        page(
          `${REACT} import toast from 'kit';`,
          `const a = () => toast.error('No'), b = () => fetch('a').catch(toast.apiError);`,
        ),
        /toast\.apiError\(error\)/,
      ],
      "uses the application's own words for any failure": [
        page(`${REACT} import { toast, t } from 'kit';`, `const a = () => toast.error(t('error.unknown'));`),
        /failed:', error\); toast\.error\(t\('error.unknown'\)\)/,
      ],
      "clears a class component's flag, in the function that a debouncer is handed": [
        `const debounce = (fn) => () => { fn(); };
        export class Search { run = async () => { this.setState({ isBusy: true }); const list = await fetch('a'); this.setState({ list, isBusy: false }); };
          later = debounce(this.run); render() { return <b onClick={this.later} />; } }`,
        /=> \{ fn\(\); \}.*catch .* this\.setState\(\{ isBusy: false \}\)/,
      ],
    },
    options,
  );

  it('is counted where it can tell nobody', () => assert.equal(fixed(page(REACT), options).untold, 1));

  leaves(
    {
      "a later load, whose data would be the last one's": [
        `${REACT}\nexport function Page({ id, setMessages }) {
          const [isLoading, setLoading] = useState(false);
          useEffect(() => { setLoading(true); fetch('/chat/' + id).then((reply) => { setMessages(reply); setLoading(false); }); }, [id]);
          return <b>{isLoading}</b>;
        }`,
        /without its data/,
      ],
      'a first load that fills a store': [
        `${REACT}\nconst store = {};\nasync function fill(path) { store.rules = await fetch(path); }
        export function Page() {
          const [isLoading, setLoading] = useState(true);
          useEffect(() => { (async () => { await fill(encodeURI('/rules')); setLoading(false); })(); }, []);
          return isLoading ? null : <b>{store.rules ?? 'No rules yet'}</b>;
        }`,
        /without its data/,
      ],
      'a redirect that works by throwing': [
        `import { redirect } from 'next/navigation';\nexport const Page = () => <b onClick={async () => { await fetch('/a'); redirect('/b'); }} />;`,
        /redirect works by throwing/,
      ],
      'a first load whose data the page needs': [
        `${REACT}\nexport function Page() {
          const [isLoading, setLoading] = useState(true), [user, setUser] = useState();
          useEffect(() => { fetch('/me').then((reply) => { setUser(reply); setLoading(false); }); }, []);
          return isLoading ? null : <b>{user.name}</b>;
        }`,
        /without its data/,
      ],
    },
    options,
  );
});

describe('a report names', () => {
  mends({
    "a timer's work": [
      `${SERVER}function sweep() { fs.readFileSync('a'); }\nsetInterval(() => { sweep(); });`,
      /'sweep in setInterval callback failed:'/,
    ],
    'a function that serves many routes': [
      `import express from 'express';\nasync function load(req, res) { res.json(await fetch('http://a.b')); }\nexpress().get('/a', load).get('/b', load);`,
      /'load failed:'/,
    ],
  });
});

describe('a service that records errors', () => {
  const app = (more) => `import Bugs from '@hawk.so/nodejs';\n${SERVER}Bugs.init('a');\n${TIMER}\n${more}`;
  mends({
    'is told as elsewhere': [
      app('export const tell = (e) => Bugs.send(e);'),
      /failed:', error\); Bugs\.send\(error\)/,
    ],
  });
  leaves({ 'one that no code shows how to tell': [app(''), /@hawk.so\/nodejs would no longer get/] });
});

describe('a logger without an error method', () => {
  const job = (log) =>
    `${SERVER}import logger from 'own-logger';\nexport class Bot {\n  #log(...parts) {}\n  start() {\n    try { fs.readFileSync('a'); } catch (e) { ${log} }\n    setInterval(() => { fs.readFileSync('b'); });\n  }\n}\nnew Bot().start();`;
  mends({
    'is a private method': [job(`this.#log('cannot read', e);`), /this\.#log\('[^']+ failed', error\)/],
    'takes a level': [
      job("logger.log(`cannot read: ${e}`, 'ERROR');"),
      /logger\.log\(`[^`]+ failed: \$\{error\.stack\}`, 'ERROR'\)/,
    ],
  });
});

describe('a translated page with no words for just any failure', () => {
  leaves(
    {
      'its handler': [
        `import { toast, t } from 'kit';\nconst other = () => fetch('a').catch(() => toast.error(t('no')));\nexport const Page = () => <b onClick={async () => { await fetch('b'); }} />;`,
        /translates its messages/,
      ],
    },
    { name: 'app.jsx' },
  );
});

describe('what only looks like a way to report', () => {
  mends({
    "is another package's own logger": [
      {
        'app.js': `${SERVER}import './task.js';\n${TIMER}`,
        'task.js': `import { logger } from 'task-runner';\ntry { run(); } catch (error) { logger.error('no', error); }`,
      },
      /console\.error/,
      /logger/,
    ],
  });
});

describe('a page that tells its users of failures in a way that no guard can follow', () => {
  const CLICK = `document.body.onclick = async () => { await fetch('a'); };`;
  leaves({
    'a handler, where that is a notice of the operating system': [
      `try { show(); } catch (error) { serviceWorker.showNotification('Title'); }\n${CLICK}`,
      /could only log.*bugproof init/,
    ],
    'a handler, where that is an event': [
      `load().catch(() => Events.fire('tell', 'No'));\n${CLICK}`,
      /could only log/,
    ],
  });
  mends({
    'is not one whose catches only log': [
      `load().catch((e) => { console.warn(e); });\n${CLICK}`,
      /console\.error/,
    ],
  });
});
