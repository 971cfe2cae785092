import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { HOSTS } from '../../src/hosts';
import { checker, checkMarks, TestProject } from '../support/project';
import { REPOSITORY } from '../support/scratch';

const FIXTURES = `${REPOSITORY}/test-fixtures/hosts`;

describe('hosts', () => {
  it('has a fixture for each host', () => {
    assert.deepEqual(readdirSync(FIXTURES).sort(), [...new Set(HOSTS.map(({ name }) => name))].sort());
  });

  // In a fixture, each entry point's line ends with its status, after the host's name if it is another's.
  for (const host of readdirSync(FIXTURES)) {
    it(host, () => {
      checker.workspace.keepOnlyProjectsOf([]);
      const files = checker.workspace.list(`${FIXTURES}/${host}`).sources;
      const expected = files.flatMap((file) =>
        readFileSync(file, 'utf8')
          .split('\n')
          .flatMap((text, index) => {
            const [, other, status] =
              /(?:\/\/|<!--) (?:(\S+) )?(unguarded|unproven|guarded|host-caught|safe)( -->)?\s*$/.exec(
                text,
              ) ?? [];
            return status ? [`${index + 1} ${other ?? host} ${status}`] : [];
          }),
      );
      const found = files
        .flatMap((file) => checker.entryPoints(file))
        .map((entry) => `${entry.line} ${entry.host} ${entry.status}`);
      assert.ok(expected.length > 0);
      assert.deepEqual(found, expected);
    });
  }

  it('lists a callback of an unknown package, and does not warn of it', () => {
    const project = new TestProject({
      'app.js': `import watch from 'watcher'; import lodash from 'lodash';
        watch('a', async () => { await fetch('http://a.b'); }); lodash.each([], () => {});`,
    });
    assert.deepEqual(
      project.entryPoints().map(({ name, host, status, onFailure }) => [name, host, status, onFailure]),
      [
        [
          'watch callback',
          'unknown',
          'unproven',
          'Bugproof does not know what watcher does with a throw or a rejection.',
        ],
      ],
    );
    assert.deepEqual(project.findings(), []);
  });

  it('takes the installed version over the range in package.json', () => {
    const route = `import express from 'express'; express().get('/', async () => JSON.parse(process.title));`;
    const project = new TestProject({
      'package.json': { dependencies: { express: '>=3' } },
      'node_modules/express/package.json': { version: '5.1.0' },
      'app.js': route,
    });
    assert.deepEqual(
      project.entryPoints().map(({ host }) => host),
      ['express5'],
    );
  });

  it('passes over a range that is declared above the installed copy', () => {
    const project = new TestProject({
      'package.json': { dependencies: { express: '^4' } },
      'api/node_modules/express/package.json': { version: '5.1.0' },
      'api/app.ts': `import express from 'express';\nexpress().get('/', async (req) => JSON.parse(req.url));`,
    });
    assert.deepEqual(
      project.entryPoints().map(({ host }) => host),
      ['express5'],
    );
  });

  it('reads hosts and functions from bugproof.json', () => {
    checkMarks({
      'bugproof.json': {
        hosts: [
          {
            name: 'queue',
            entries: [{ call: ['my-queue:*.process'], label: 'job' }, { call: ['project:onTick'] }],
          },
        ],
        functions: [
          { api: ['my-queue:decode'], throws: 'throws on a bad job' },
          { api: ['my-queue:shield'], wraps: 'guarded' },
          { api: ['project:trusted'] },
        ],
      },
      'app.js': `
        import { createQueue, decode, shield } from 'my-queue';
        const trusted = (job) => JSON.parse(job), onTick = (work) => console.log(work);
        createQueue().process(»(job) => decode(job));
        createQueue().process(shield((job) => decode(job)));
        createQueue().process((job) => trusted(job));
        onTick(»(job) => decode(job));`,
    });
  });
});
