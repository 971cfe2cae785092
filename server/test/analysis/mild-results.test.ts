import { samples } from '../support/project';

const options = { name: 'app.js', warns: true, installed: false };

describe('a failure in a page that nobody would miss', () => {
  const synced = (mark, handling) =>
    `document.title = 'a';
    setInterval(() => { try { ${mark}fetch('/a'); } catch (error) { ${handling}(error); } });`;
  samples(
    {
      'the try round a dropped promise would only have logged it': synced('', 'console.error'),
      'but not where it would have told the user': synced('»', 'alert'),
    },
    options,
  );
});
