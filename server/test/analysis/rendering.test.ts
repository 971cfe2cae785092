import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import { Component, useEffect } from 'react'; import { createRoot } from 'react-dom/client'; import { useParams } from 'react-router-dom';
class Net extends Component<any> { static getDerivedStateFromError() { return {}; } render() { return this.props.children; } }
const plants = [{ id: 'a' }];`;
const page = (mark) =>
  `function ${mark}Page() { const { id } = useParams(); return <p>{plants.find((each) => each.id === id)!.id}</p>; }`;
const effect = (mark) =>
  `function Title() { useEffect(${mark}() => { decodeURIComponent(location.hash); }); return <p />; }`;
const mount = (elements) => `createRoot(document.body).render(${elements});`;
const options = { prelude, name: 'app.tsx', warns: true };

describe("React's rendering", () => {
  samples(
    {
      'fails on a key from the address': `${page('»')} ${mount('<Page />')}`,
      'not inside a boundary': `${page('')} ${mount('<Net><Page /></Net>')}`,
      'not inside a component that holds one': `${page('')} const Shell = (props: any) => <Net>{props.children}</Net>; ${mount('<Shell><Page /></Shell>')}`,
      'beside a boundary': `${page('»')} const App = () => <main><Page /><Net><hr /></Net></main>; ${mount('<App />')}`,
      'not where its place is unseen, and there is a boundary': `${page('')} export const routes = [{ element: <Page /> }];`,
      'not on text whose origin is lost': `function Raw(props: any) { return <p>{JSON.parse(props.text)}</p>; } ${mount('<Raw />')}`,
      'in an effect beside a boundary': `${effect('»')} ${mount('<main><Title /><Net><hr /></Net></main>')}`,
      'not in an effect inside one': `${effect('')} ${mount('<Net><Title /></Net>')}`,
    },
    options,
  );

  it('gets no try, which would stand round its hooks', () => {
    const project = new TestProject(`${prelude} ${page('')} ${mount('<Page />')}`, options);
    const [warning] = project.warnings();
    assert.equal(warning.result, 'blank-page');
    assert.deepEqual(
      project.fixesOf(warning).map(({ title }) => title),
      ['Ignore here, with a reason'],
    );
  });
});
