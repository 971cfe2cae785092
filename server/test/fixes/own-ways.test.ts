import { leaves, mends, SERVER } from '../support/fixing';

const READ = "setInterval(() => { fs.readFileSync('a'); });";
const withLogger = (methods, calls, main = SERVER + READ) => ({
  'app.js': main,
  'log.js': `export default { ${methods} };`,
  'other.js': `import log from './log.js';\n${calls.map((call) => `try { work(); } catch (error) { ${call}; }`).join('\n')}`,
});

describe("a catch logs in the project's own way", () => {
  leaves({
    'a file that fetches its logger for each call': [
      `import { getLogger } from 'kit';\n${SERVER}getLogger().info('a');\n${READ}`,
      /logs through getLogger\(\)/,
    ],
  });
  mends({
    'with the order of arguments that most calls have': [
      withLogger('error(...all) { inner.error(...all); }', [
        "log.error('One', error)",
        "log.error(error, 'Two failed')",
        "log.error(error, 'Three failed')",
      ]),
      /log\.error\(error, 'setInterval callback failed'\)/,
    ],
    'with no words in a slot that holds tags': [
      withLogger('error(what, tag) { show(what, tag); }', ['log.error(error)', "log.error(error, 'HTTP')"]),
      /log\.error\(error\);/,
    ],
    'with the name that its logger has for errors': [
      withLogger('e(error) { console.error(error); }', ['log.e(error)']),
      /log\.e\(error\)/,
    ],
    'but imports no logger ahead of the settings that it may read': [
      withLogger(
        'error() {}',
        ["log.error('One', error)"],
        `import dotenv from 'dotenv';\n${SERVER}dotenv.config();\n${READ}`,
      ),
      /console\.error/,
      /log\.js/,
    ],
  });
  mends(
    {
      'through the logger that its class is given, and not the package of its type': [
        `import winston from 'winston';\n${SERVER}export class Job {
          constructor(private logger: winston.Logger) {}
          start() { ${READ} }
        }`,
        /this\.logger\.error\(/,
      ],
    },
    { name: 'app.ts' },
  );
});

describe('a script that has only var and function', () => {
  mends({
    'gets no arrow function': [
      `var http = require('http');\nhttp.createServer().listen(1);\nsetInterval(function () {\n  fetch('http://a.b');\n});`,
      /\.catch\(function \(error\) \{/,
      /=>/,
    ],
    'gets no let': [
      `var http = require('http');\nhttp.createServer(function (req, res) {\n  res.end(decodeURIComponent(req.url));\n}).listen(1);`,
      /var parsed; try \{.*\} catch \(error\) \{/,
      /\blet\b/,
    ],
  });
});

const page = (head, others = {}) => ({
  'app.jsx': `import 'react';\n${head}\nexport const Page = () => <p onClick={async () => {\n  await fetch('a');\n}} />;`,
  ...others,
});

describe("a catch tells the user in the page's own way", () => {
  mends({
    'as it does when its request is refused': [
      `import 'react';\nimport { toast, t } from 'kit';\nexport const Page = ({ onFailure }) => <p onClick={async () => {
        const reply = await fetch('a');
        if (!reply.ok) { onFailure(); toast.error(t('save.failed')); }
      }} />;`,
      /catch \(error\) \{ console\.error\([^;]*; onFailure\(\); toast\.error\(t\('save\.failed'\)\); \}/,
    ],
    'once, where its titles are translated': [
      page(
        `import { toast, t } from 'kit';\nexport const warn = () => toast({ title: t('no'), description: t('unknown_error'), variant: 'destructive' });`,
      ),
      /toast\(\{ variant: 'destructive', title: t\('unknown_error'\) \}\)/,
    ],
    'with the options of its other toasts': [
      page(
        `import toast from 'kit';\nconst toastOptions = {};\nexport const warn = () => toast.error('No', toastOptions);`,
      ),
      /again\.', toastOptions\)/,
    ],
    "in words, where a package's toast was handed an error": [
      page(
        `import toast from 'kit';\nexport function other() { try { work(); } catch (error) { toast.error(error); } }`,
      ),
      /toast\.error\('Something went wrong/,
    ],
    "through the helper of the file's other catches": [
      page(
        `import { complain } from './tell.js';\nexport function other() { try { work(); } catch (error) { complain(error); } }`,
        {
          'tell.js': `import toast from 'kit';\nexport function complain(error) { toast.error(error.message); }`,
        },
      ),
      /\} catch \(error\) \{ console\.error\([^;]*; complain\(error\); \} \}\} \/>/,
    ],
  });
  leaves({
    'a page whose messages are in another language': [
      page(`import toast from 'kit';\nexport const warn = () => toast.error('Échec du chargement');`),
      /translates its messages/,
    ],
    "a page whose only unknown error is one action's": [
      page(
        `import { toast, t } from 'kit';\nexport const warn = () => toast.error(t('errors.create-group-unknown-error'));`,
      ),
      /translates its messages/,
    ],
    "a page whose only unknown error is another feature's": [
      {
        'app.jsx': `import 'react';\nimport { toast, t } from 'kit';\nexport const warn = () => toast.error(t('rules.full'));\nexport const Page = () => <p onClick={async () => { await fetch('a'); }} />;`,
        'sync.js': `import { toast, t } from 'kit';\nexport const warn = () => toast.error(t('sync.unknown_error'));`,
      },
      /translates its messages/,
    ],
    "a page whose only unknown error lies in a general group of another feature's": [
      {
        'app.jsx': `import 'react';\nimport { toast, t } from 'kit';\nexport const warn = () => toast.error(t('rules.errors.full'));\nexport const Page = () => <p onClick={async () => { await fetch('a'); }} />;`,
        'sync.js': `import { toast, t } from 'kit';\nexport const warn = () => toast.error(t('sync.errors.generic'));`,
      },
      /translates its messages/,
    ],
    'a call of a function that shows its own failures': [
      {
        'app.jsx': `import 'react';\nimport { connect } from './work.js';\nexport const Page = () => <p onClick={async () => {\n  await connect();\n}} />;`,
        'work.js': `import toast from 'kit';\nexport async function connect() {\n  const reply = await fetch('a');\n  if (!reply.ok) toast.error('Too old');\n}`,
      },
      /second message/,
    ],
    "a form library's setError, which takes a field": [
      `import 'react';\nexport function Page() {
        const { setError } = useForm();
        const other = () => { try { work(); } catch { setError('name', { message: 'No' }); } };
        return <p onBlur={other} onClick={async () => { await fetch('a'); }} />;
      }`,
      /could only log/,
    ],
    'a memoised callback that does not list the notifier': [
      `import { useCallback } from 'react';\nexport function Page({ id }) {
        const { toast } = useToast();
        const other = () => toast.error('No');
        const save = useCallback(async () => { await fetch(id); }, [id]);
        return <p onBlur={other} onClick={save} />;
      }`,
      /list of dependencies/,
    ],
    'a page that has dialogs, where it could only log': [
      page(`import Dialog from 'kit';\nexport const ask = () => Dialog.open('Sure?');`),
      /could only log/,
    ],
  });
});
