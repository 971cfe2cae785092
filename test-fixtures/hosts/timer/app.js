import debounce from 'lodash/debounce';

setInterval(() => JSON.parse(process.title), 1000); // unguarded
process.nextTick(() => JSON.parse(process.title)); // unguarded
window.requestAnimationFrame(() => console.log('frame')); // safe
export const save = debounce(() => JSON.parse(process.title), 100); // unguarded
