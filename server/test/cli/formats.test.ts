import assert from 'node:assert/strict';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { bugproof, LEAN } from '../support/cli';
import { layOut, read, REPOSITORY, writeFiles } from '../support/scratch';

const FILES = {
  ...LEAN,
  'a,b #.js': `process.on('x%\\n::error [y](z)', (a) => atob(a));\nsetTimeout(() => 1);\n`,
  'broken.js': 'if (',
};

describe('formats for CI', () => {
  it('writes SARIF that its schema accepts, with code flows and stable fingerprints', () => {
    const folder = layOut(FILES);
    const sarif = () => JSON.parse(bugproof(folder, 'check', '--format', 'sarif').stdout);
    const schema = JSON.parse(
      read(REPOSITORY, 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json'),
    );
    const ajv = new Ajv({ strict: false, validateSchema: false, unicodeRegExp: false });
    const validate = addFormats(ajv).compile({ ...schema, id: undefined });
    const log = sarif();
    assert.ok(validate(log), JSON.stringify(validate.errors));
    assert.ok(!validate({ ...log, runs: [{ ...log.runs[0], results: [{ level: 'loud' }] }] }));

    const [
      {
        results: [result],
        invocations,
      },
    ] = log.runs;
    assert.equal(result.locations[0].physicalLocation.artifactLocation.uri, 'a%2Cb%20%23.js');
    assert.match(result.message.text, /\\\[y\\\]/);
    assert.equal(result.codeFlows[0].threadFlows[0].locations.length, 2);
    assert.equal(invocations[0].executionSuccessful, false);
    writeFiles(folder, { 'a,b #.js': `\n${FILES['a,b #.js']}` });
    assert.deepEqual(sarif().runs[0].results[0].partialFingerprints, result.partialFingerprints);
  });

  it('writes GitHub annotations in which text stays text', () => {
    const [warning, error, end] = bugproof(layOut(FILES), 'check', '--format', 'github').stdout.split('\n');
    assert.match(
      warning,
      /^::warning file=a%2Cb #.js,line=1,col=\d+,endLine=1,endColumn=\d+,title=bugproof unguarded-entry-point::'x%25 /,
    );
    assert.deepEqual(
      [error.split('::')[1], end],
      ['error file=broken.js,title=bugproof could not check this file', ''],
    );
  });
});

describe('bugproof list', () => {
  it('puts the shorter path to a failure first', () => {
    const code = 'const far = (a) => atob(a);\nsetTimeout((a) => far(a));\nsetInterval((a) => atob(a));';
    const { stdout } = bugproof(layOut({ ...LEAN, 'a.js': code }), 'list');
    assert.deepEqual(stdout.match(/a\.js:\d/g), ['a.js:3', 'a.js:2']);
  });

  it('prints each entry point, the worst first, and the share guarded', () => {
    const { status, stdout } = bugproof(
      layOut({ ...LEAN, 'a.js': 'setTimeout(() => 1);\nsetInterval((a) => atob(a));' }),
      'list',
    );
    assert.deepEqual(
      [status, ...stdout.split('\n')],
      [
        0,
        'unguarded    a.js:2:13  setInterval callback  timer',
        'safe         a.js:1:12  setTimeout callback  timer',
        '',
        '2 entry points: 1 unguarded, 0 unproven, 0 guarded, 0 host-caught, 1 safe. 50% are guarded, host-caught or safe.',
        '',
      ],
    );
  });
});
