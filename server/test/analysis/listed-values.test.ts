import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import express from 'express'; import mongoose from 'mongoose';
  const User = mongoose.model('User'); const app = express(); app.listen(1);`;

describe('a name that is taken out of a list which is written out', () => {
  const job = (mark, name) => `
    const quiet = async () => () => 1; const loud = async () => () => fetch('http://a.b');
    const [first, second] = await Promise.all([quiet(), loud()]);
    setInterval(${mark}async () => { await ${name}(); });`;
  samples(
    {
      'stands for its own item': job('»', 'second'),
      'and for no other': job('', 'first'),
    },
    { name: 'app.js', warns: true, installed: false, prelude },
  );

  it('is missing where its query finds no row', () => {
    const text = `${prelude} app.get('/:id', async (req, res) => {
      const [total, user] = await Promise.all([User.countDocuments(), User.findById(req.params.id)]);
      res.json([total.toFixed(), user.name]); });`;
    const files = { 'app.js': text, 'package.json': { type: 'module', dependencies: { express: '^4.0.0' } } };
    const [{ causes }] = new TestProject(files, { installed: false }).warnings();
    assert.deepEqual(
      causes.map(({ message }) => message).filter((message) => message.includes('null')),
      ['user is null for a key that the database does not hold'],
    );
  });
});
