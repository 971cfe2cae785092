import assert from 'node:assert/strict';
import { leaves, mends } from '../support/fixing';
import { checkFix, samples, TestProject } from '../support/project';

const BOUNDARY = `class Net extends Component { static getDerivedStateFromError() { return {}; } render() { return this.props.children; } }`;
const form = (work, drawn = '{error && <p>{error}</p>}', more = '', root = '<Form />') =>
  `import { Component, useState } from 'react'; import { createRoot } from 'react-dom/client'; ${more}
  function Form() {
    const [error, setError] = useState('');
    const send = async () => {
      ${work}
    };
    return <form onSubmit={send}>${drawn}</form>;
  }
  createRoot(document.body).render(${root});`;
const tried = (handling, work = `await fetch('a');`) => `try { ${work} } catch (error) { ${handling} }`;
const NESTED = `fetch('a').then((reply) => { reply.json().then((body) => setError(body.text)); }).catch((error) => setError(error));`;
const options = { name: 'app.jsx', warns: true };

describe('a caught error that React is to draw', () => {
  samples(
    {
      'blanks the page from a catch clause': form(tried('»setError(error);')),
      'from the catch of a chain': form(`fetch('a').catch((failure) => »setError(failure));`),
      'behind a default': form(tried('»setError(error);'), `<b>{error || 'Fine'}</b>`),
      "where it is the project's own Error": form(
        tried('»setError(error);', `if (!(await fetch('a').catch(() => ({}))).ok) throw new Error('No');`),
      ),
      'not where it is a text': form(
        tried('setError(error);', `if (!(await fetch('a').catch(() => ({}))).ok) throw 'No';`),
      ),
      'not where an interceptor may make it one': form(
        tried('setError(error);', `await axios.get('a');`),
        undefined,
        `import axios from 'axios'; axios.interceptors.response.use(null, (error) => Promise.reject(error.message));`,
      ),
      'not where its message is stored': form(tried('setError(error.message);')),
      'not where the catch has tested it': form(tried(`if (typeof error === 'string') setError(error);`)),
      'not where the component tests it': form(
        tried('setError(error);'),
        `{typeof error === 'string' ? error : error.message}`,
      ),
      'not where it only decides what is drawn': form(tried('setError(error);'), '{error && <p>No</p>}'),
      'not where it is a prop': form(tried('setError(error);'), '<Alert error={error} />'),
      'not where nothing from outside fails': form(tried('setError(error);', 'count++;')),
      'not inside a boundary': form(tried('setError(error);'), undefined, BOUNDARY, '<Net><Form /></Net>'),
      'not in Preact': form(tried('setError(error);')).replace("'react'", "'preact/compat'"),
    },
    options,
  );

  it('names the failure and the state', () => {
    const [{ message, result }] = new TestProject(form(tried('setError(error);')), options).warnings();
    assert.equal(result, 'blank-page');
    assert.equal(
      message,
      'rendering of Form can blank the page: fetch rejects when the network fails, and error then holds an object, which React cannot draw (app.jsx:5).',
    );
  });

  it('gets its message stored, where a cast hid the mistake', () => {
    checkFix(
      "Store the error's message",
      form(tried('setError(error as string);')),
      /setError\(error instanceof Error \? error\.message : String\(error\)\);/,
      { name: 'app.tsx' },
    );
  });

  mends(
    {
      'is mended before another promise is brought under its catch': [
        form(NESTED),
        /return reply\.json\(\).*setError\(error instanceof Error/,
      ],
    },
    options,
  );
  leaves(
    {
      'a promise that such a catch would get, inside a boundary': [
        form(NESTED, undefined, BOUNDARY, '<Net><Form /></Net>'),
        /React refuses/,
      ],
    },
    options,
  );
});
