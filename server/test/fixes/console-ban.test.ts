import { mends, SERVER } from '../support/fixing';

const settings = (level) => `export default [{ rules: { 'no-console': ${level} } }];`;
const biome = (noConsole) => ({ linter: { rules: { suspicious: { noConsole } } } });
const job = (level, more = '') => ({
  'app.js': `${SERVER}${more}\nsetInterval(async () => {\n  await fetch('http://a.b');\n}, 9);`,
  'eslint.config.js': settings(level),
});

describe('a project whose linter forbids the console', () => {
  mends({
    'gets an exemption where nothing else would keep the error': [
      job("'warn'"),
      /\/\/ eslint-disable-next-line no-console console\.error\(/,
    ],
    "gets the same for oxlint's rule": [
      { ...job("'off'"), 'eslint.config.js': '', '.oxlintrc.json': { rules: { 'no-console': 'deny' } } },
      /\/\/ eslint-disable-next-line no-console console\.error\(/,
    ],
    "gets Biome's exemption for Biome's rule": [
      { ...job("'off'"), 'biome.json': biome({ level: 'error' }) },
      /\/\/ biome-ignore lint\/suspicious\/noConsole: [\w ]+ console\.error\(/,
    ],
    'gets none where Biome allows errors': [
      { ...job("'off'"), 'biome.json': biome({ level: 'error', options: { allow: ['error'] } }) },
      /console\.error/,
      /biome/,
    ],
    'gets none where errors are allowed': [
      job("['error', { allow: ['error'] }]"),
      /console\.error/,
      /eslint/,
    ],
    'nor where the rule is off': [job("'off'"), /console\.error/, /eslint/],
    'nor in a file that uses the console freely': [
      job('2', "console.log('Up');"),
      /console\.error/,
      /eslint/,
    ],
    "gets no log beside a message in the error's own words": [
      {
        'app.jsx': `import { toast } from 'sonner';
        import { t } from 'i18next';
        export const load = () => fetch('a').catch((error) => toast.error(error.message));
        export const Page = () => <b title={t('save')} onClick={async () => { await fetch('b'); }} />;`,
        'eslint.config.js': settings("'error'"),
      },
      /catch \(error\) \{ toast\.error\(error instanceof Error/,
      /console/,
    ],
  });
});
