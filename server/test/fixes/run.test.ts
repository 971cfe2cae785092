import assert from 'node:assert/strict';
import { TestProject } from '../support/project';
import { node } from '../support/scratch';

function beforeAndAfter(code) {
  const project = new TestProject(code, { name: 'app.js' });
  const before = node(project.folder, ['app.js']);
  project.apply(project.fixesOf(project.escapes()[0])[0]);
  return { before, after: node(project.folder, ['app.js']) };
}

const serving = (setUp) => `${setUp}
  server.listen(0, '127.0.0.1', async () => {
    try {
      console.log((await fetch('http://127.0.0.1:' + server.address().port + '/?%')).status);
    } catch (error) {
      console.log(error);
    } finally {
      server.close();
      server.closeAllConnections();
    }
  });`;

describe('a fixed program', () => {
  it('reports the error and lives', () => {
    const { before, after } = beforeAndAfter(
      `setTimeout(() => JSON.parse(process.title));\nsetTimeout(() => console.log('alive'), 50);`,
    );
    assert.deepEqual([before.status, before.stdout], [1, '']);
    assert.deepEqual([after.status, after.stdout], [0, 'alive\n']);
    assert.match(after.stderr, /setTimeout callback failed: SyntaxError/);
  });

  it('still fails when main does', () => {
    const { after } = beforeAndAfter(`async function main() { JSON.parse(process.title); }\nmain();`);
    assert.equal(after.status, 1);
    assert.match(after.stderr, /^main failed: SyntaxError/);
  });

  for (const [host, setUp] of Object.entries({
    http: `import http from 'node:http'; const server = http.createServer((req, res) => res.end(decodeURI(req.url)));`,
    Express: `import http from 'node:http'; import express from 'express';
      const server = http.createServer(express().get('/', async (req, res) => res.end(decodeURI(req.url))));`,
  })) {
    it(`answers 500 in ${host}`, () => {
      const { before, after } = beforeAndAfter(serving(setUp));
      assert.deepEqual([before.status, before.stdout], [1, '']);
      assert.deepEqual([after.status, after.stdout], [0, '500\n']);
      assert.match(after.stderr, /URIError/);
    });
  }
});
