import { leaves, mends, SERVER } from '../support/fixing';

const page = (imports, body, more = {}) => ({
  'app.jsx': `${imports}
export function Page() {
  const { t } = useTranslation();
  const save = async () => {
    ${body}
  };
  return <b onClick={save}>{t('save')}</b>;
}`,
  ...more,
});
const plainPage = (imports, body, more) => {
  const files = page(imports, body, more);
  return {
    ...files,
    'app.jsx': files['app.jsx'].replace(/ *const \{ t \}.*\n/, '').replace("{t('save')}", ''),
  };
};
const TRANSLATED = `import { useTranslation } from 'react-i18next';\nimport { toast, setAlert } from 'kit';`;
const refused = (notice) =>
  `const reply = await fetch('/a');\n    if (!reply.ok) {\n      const body = await reply.json();\n      ${notice};\n      return;\n    }\n    use();`;

describe("a guard in the application's own words", () => {
  mends({
    "takes the words of a refusal, without the reply's": [
      page(TRANSLATED, refused("toast.error(body.message || t('save.failed'))")),
      /catch \(error\) \{[^}]* toast.error\(t\('save.failed'\)\); \}/,
    ],
    "puts the error's message where a refusal has the reply's": [
      page(
        TRANSLATED,
        refused(
          "setAlert({\n        type: 'error',\n        title: t('save.failed'),\n        message: body.detail,\n      })",
        ),
      ),
      /catch \(error\) \{[^}]* setAlert\(\{ type: 'error', title: t\('save.failed'\), message: error.message, \}\); \}/,
    ],
    'takes a general message along with its default words': [
      page(
        `${TRANSLATED}\nexport function Other() {\n  const { t } = useTranslation();\n  toast.error(t('unknownError', { defaultValue: 'Oops' }));\n}`,
        "await fetch('/a');",
      ),
      /catch \(error\) \{[^}]* toast.error\(t\('unknownError', \{ defaultValue: 'Oops' \}\)\); \}/,
    ],
    'leaves the log to a notifier that writes it': [
      plainPage(
        `import { showError } from './errors';\nexport const other = () => fetch('/b').catch((error) => showError(error));`,
        "await fetch('/a');",
        {
          'errors.js': `import { toast } from 'kit';\nexport function showError(error) {\n  console.error(error);\n  toast.error(error.message);\n}`,
        },
      ),
      /catch \(error\) \{ showError\(error\); \}/,
    ],
    'only clears its flag, where a cache shows each failure already': [
      plainPage(
        `import { useState } from 'react';\nimport { MutationCache, useMutation } from '@tanstack/react-query';\nimport { toast } from 'kit';
        export const cache = new MutationCache({ onError: (error) => toast.error(error.message) });
        const [busy, setBusy] = useState(false);\nconst saving = useMutation({});`,
        'setBusy(true);\n    await saving.mutateAsync();\n    setBusy(false);',
      ),
      /catch \(error\) \{ console.error\('save failed:', error\); \} finally \{ setBusy\(false\); \}/,
    ],
    'does not take a function that only words an error for one that shows it': [
      plainPage(
        `import { displayError, toast } from 'kit';\nexport const other = () => fetch('/b').catch((error) => { use(displayError(error)); });\nexport const warn = () => toast.error('No');`,
        "await fetch('/a');",
      ),
      /console.error\('save failed:', error\); toast.error\(/,
    ],
    "calls the project's function for its tracker, wherever that lies, and imports no logger in a page": [
      plainPage(
        `import { toast } from 'kit';\nexport const warn = () => toast.error('No');`,
        "await fetch('/a');",
        {
          'start.jsx': `import * as Sentry from '@sentry/react';\nimport './app.jsx';\nSentry.init({});`,
          'track.js': `import { captureException as capture } from '@sentry/react';\nexport function track(error) { capture(error); }`,
          'other.jsx': `import { track } from './track.js';\nimport { logger } from 'log4js';
          export const Other = (error) => <b onClick={() => { track(error); track(error); track(error); logger.error('No', error); }} />;`,
        },
      ),
      /console.error\('save failed:', error\); track\(error\); toast.error\(/,
      /logger/,
    ],
    'does not blame the first call of a long chain': [
      `${SERVER}setInterval(() => {\n  fetch('http://a.b').then(() => {\n${'    use();\n'.repeat(9)}  });\n}, 9);`,
      /console.error\('setInterval callback failed:'/,
    ],
    'names what was not found, and not its variable': [
      {
        'app.js': `import express from 'express';\nconst app = express();\nconst spools = new Map();
        app.get('/:id', async (req, res) => {\n  const oldSpoolData = spools.get(req.params.id);\n  res.json(oldSpoolData.size);\n});\napp.listen(1);`,
        'package.json': '{"dependencies":{"express":"4"}}',
      },
      /'Spool not found'/,
    ],
    'names the action that is dispatched': [
      `${SERVER}const dispatch = async (action) => { await fetch(action); };\nsetInterval(() => {\n  dispatch(saveAll());\n}, 9);`,
      /'saveAll in setInterval callback failed:'/,
    ],
    'keeps the settings of an alert whose level comes first': [
      plainPage(
        `import { UI } from 'kit';\nexport const warn = () => UI.createAlert('error', 'No', 3000);`,
        "await fetch('/a');",
      ),
      /UI.createAlert\('error', 'Something went wrong. Please try again.', 3000\);/,
    ],
    'puts a new import among sorted ones': [
      plainPage(
        `import 'setup';\nimport a from '@a/b';\nimport z from 'zod';\nimport c from '@/c';\nimport d from '../d';`,
        "await fetch('/a');",
        {
          'other.jsx': `import { toast } from 'kit';\nexport const Other = () => <b onClick={() => toast.error('No')} />;`,
        },
      ),
      /'@a\/b'; import \{ toast \} from 'kit'; import z/,
    ],
    'keeps a sorted list of imports sorted': [
      plainPage(`import {\n  Button,\n  useTheme,\n} from 'kit';`, "await fetch('/a');", {
        'other.jsx': `import { toast } from 'kit';\nexport const Other = () => <b onClick={() => toast.error('No')} />;`,
      }),
      /import \{ Button, toast, useTheme, \} from 'kit'/,
    ],
    "calls a class's private logger": [
      `${SERVER}import { makeLogger } from 'logs';
export class Job {
  #logger = makeLogger('job');
  start() {
    this.#logger.error('late');
    setInterval(() => {
      fetch('http://a.b');
    }, 9);
  }
}`,
      /catch\(\(error\) => \{ this.#logger.error\(/,
    ],
    'makes its logger below the import of a tracker': [
      {
        'app.js': `${SERVER.replace('\nhttp.', "\nimport './start.js';\nhttp.")}setInterval(() => {\n  fetch('http://a.b');\n}, 9);`,
        'start.js': `import fs from 'node:fs';\nimport * as Sentry from '@sentry/node';\nimport log4js from 'log4js';
          const logger = log4js.getLogger('start');\nSentry.init({});\nprocess.on('unhandledRejection', () => process.exit(1));\nlogger.error('late');`,
      },
      /import \{ captureException \} from '@sentry.node'; [^=]*const logger = log4js.getLogger\('app'\); http/,
    ],
  });

  leaves({
    'a page that looks its texts up by their keys': [
      plainPage(
        `import { texts, toast } from 'kit';\nexport const warn = () => toast.error(texts.get('toasts.failed'));`,
        "await fetch('/a');",
      ),
      /translates its messages/,
    ],
    'a page that gets its texts from a module of translations': [
      plainPage(
        `import { texts } from './translations';\nimport { toast } from 'kit';\nexport const warn = () => toast.error(texts.no);`,
        "await fetch('/a');",
      ),
      /translates its messages/,
    ],
  });
});
