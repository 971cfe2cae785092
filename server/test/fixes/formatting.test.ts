import assert from 'node:assert/strict';
import { format } from 'prettier';
import { fixed } from '../support/fixing';

const APP = `import http from 'node:http';
http.createServer().listen(1);
setInterval(() => {
  fetch('http://a.b').then((reply) => {
    use(reply);
  });
});
`;
const STYLE = { parser: 'babel', singleQuote: true, printWidth: 60 };

describe('a file that Prettier had formatted', () => {
  const configs = {
    '.prettierrc': 'singleQuote: true\nprintWidth: 60\n',
    'prettier.config.cjs': 'process.exit(9);\nmodule.exports = { singleQuote: true, printWidth: 60 };',
    'biome.json': JSON.stringify({ formatter: { lineWidth: 60 } }),
    '.eslintrc.js': `module.exports = { rules: { semi: 0, 'prettier/prettier': ['error', { printWidth: 60 }] } };`,
    'package.json': JSON.stringify({ prettier: { singleQuote: true, printWidth: 60 } }),
  };
  for (const [name, config] of Object.entries(configs))
    it(`stays formatted, by the settings in ${name}`, async () => {
      const { text } = fixed({ 'app.js': APP, [name]: config });
      assert.match(text, /\n {4}\.catch\(/);
      assert.equal(text, await format(text, STYLE));
    });

  for (const [name, indent, ending] of [
    ['Page.vue', '', '<template><a @click="save" /></template>'],
    ['Page.svelte', '  ', '<a on:click={save} />'],
  ])
    it(`stays so in the script of ${name}`, () => {
      const lines = [
        `import toast from 'kit';`,
        `const warn = () => toast.error('No');`,
        'async function save() {',
        `  await fetch('a');`,
        '}',
      ];
      const script = lines.map((line) => `${indent}${line}\n`).join('');
      const { text } = fixed({
        [name]: `<script${indent ? '' : ' setup'}>\n${script}</script>\n${ending}\n`,
        '.prettierrc': 'singleQuote: true\nprintWidth: 56\n',
      });
      const broken = `    toast.error(\n      'Something went wrong. Please try again.',\n    );\n  }\n}\n`;
      assert.ok(text.endsWith(`${broken.replace(/^(?=.)/gm, indent)}</script>\n${ending}\n`), text);
    });

  it('stays so where an older Prettier had other defaults', async () => {
    const own = APP.replace('(reply) =>', 'reply =>');
    const { text } = fixed({
      'app.js': own,
      '.prettierrc': configs['.prettierrc'],
      'package.json': { devDependencies: { prettier: '^1.19.1' } },
    });
    assert.match(text, /\n {4}\.catch\(error =>/);
    assert.equal(text, await format(text, { ...STYLE, arrowParens: 'avoid', trailingComma: 'none' }));
  });

  it('stays so round the fix, where lines elsewhere have a layout of their own', () => {
    const { text } = fixed({
      'app.js': `${APP}one();\ntwo();\nthree( 3 );\n`,
      '.prettierrc': configs['.prettierrc'],
    });
    assert.match(text, /\n {4}\.catch\([^]*three\( 3 \)/);
  });

  it('is no code with a layout of its own, nor one in a project without Prettier', () => {
    const own = APP.replace('listen(1)', 'listen( 1 )');
    assert.match(
      fixed({ 'app.js': own, '.prettierrc': configs['.prettierrc'] }).text,
      /listen\( 1 \)[^]*\}\)\.catch/,
    );
    assert.match(fixed(APP).text, /\}\)\.catch/);
  });
});
