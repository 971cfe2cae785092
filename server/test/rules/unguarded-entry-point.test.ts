import assert from 'node:assert/strict';
import { TestProject } from '../support/project';

const UNSEEN = `import { work } from 'not-installed';`;
const severities = (code, preferences?) =>
  new TestProject(code).findings(undefined, preferences).map(({ severity }) => severity);

describe('unguarded-entry-point', () => {
  it('names the entry point, the consequence, the cause and the path', () => {
    const project = new TestProject({
      'app.ts': `import { decode } from './protocol';\nprocess.on('message', (raw: string) => {\n  decode(raw);\n});`,
      'protocol.ts': `export function decode(raw: string) {\n  return JSON.parse(raw);\n}`,
    });
    const [{ message, trace, line, column, endLine, endColumn }] = project.findings();
    assert.equal(
      message,
      "'message' listener can end the process: JSON.parse throws on bad input (protocol.ts:2).",
    );
    assert.deepEqual([line, column, endLine, endColumn], [2, 23, 2, 39]);
    assert.deepEqual(
      trace.map((step) => [step.line, step.message]),
      [
        [3, 'calls decode'],
        [2, 'JSON.parse throws on bad input'],
      ],
    );
  });

  it('gives each of the five statuses', () => {
    const project = new TestProject({
      'package.json': { dependencies: { express: '^4' } },
      'app.ts': `${UNSEEN} import express from 'express';
        setTimeout(() => JSON.parse(process.title));
        setTimeout(() => work());
        setTimeout(() => { try { work(); } catch (error) { work(error); } });
        express().get('/', () => JSON.parse(process.title));
        setTimeout(() => console.log(1));`,
    });
    assert.deepEqual(
      project.entryPoints().map(({ status }) => status),
      ['unguarded', 'unproven', 'guarded', 'host-caught', 'safe'],
    );
  });

  it('makes unknown calls a hint, unless it is strict', () => {
    assert.deepEqual(severities(`${UNSEEN} setTimeout(() => work());`), ['hint']);
    assert.deepEqual(severities(`${UNSEEN} document.addEventListener('click', () => work());`), ['hint']);
    assert.deepEqual(severities(`${UNSEEN} setTimeout(() => work());`, { isStrict: true }), ['warning']);
  });

  it('raises only the warnings when the rule is set to error', () => {
    const settings = { rules: { 'unguarded-entry-point': 'error' } };
    assert.deepEqual(
      severities(`${UNSEEN} setTimeout(() => work()); setTimeout(() => atob(process.title));`, { settings }),
      ['hint', 'error'],
    );
  });

  it('reports a function once, however often it is registered', () => {
    assert.deepEqual(
      severities(`const f = () => JSON.parse(process.title); setTimeout(f); process.on('SIGINT', f);`),
      ['warning'],
    );
  });
});
