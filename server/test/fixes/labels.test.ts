import { leaves, mends } from '../support/fixing';

const menu = (top, work = "await rm(app.getPath('userData'))") => ({
  'app.js': `import { app, Menu } from 'electron';
import { rm } from 'node:fs/promises';
${top}
Menu.buildFromTemplate([{
  label: '&Reset…',
  async click() {
    ${work};
  },
}]);`,
  'package.json': JSON.stringify({
    main: 'app.js',
    type: 'module',
    devDependencies: { electron: '^30.0.0' },
  }),
});

describe('what a guard calls its place', () => {
  mends(
    {
      'a menu item goes by its caption': [
        menu(
          `import log from 'electron-log';\nlog.error('start failed', new Error('a'));`,
          "throw new Error('not yet')",
        ),
        /log\.error\('Reset menu item failed/,
      ],
    },
    { strict: true },
  );
  mends({
    'a remembered callback goes by its variable, and a package is imported among the packages': [
      {
        'page.jsx': `import * as React from 'react';

import { Button } from '@/button';

export function Page() {
  const save = React.useCallback(async () => {
    await fetch('/a');
  }, []);
  return <b onClick={save}><Button /></b>;
}`,
        'other.jsx': `import { toast } from 'sonner';\nexport const tell = () => toast.error('Something went wrong');`,
      },
      /console\.error\('save failed:'/,
      /\n\nimport \{ toast/,
    ],
  });

  leaves({
    'a menu item whose user would still hear nothing': [menu(''), /could only log, as Electron does/],
  });
});
