import { createApi } from './api.js';
import { listenForQuotes } from './feed.js';
import { PriceStore } from './store.js';

const store = new PriceStore('prices.json');
store.saveEvery(60_000);
listenForQuotes(store, 4100);
createApi(store).listen(4101, '127.0.0.1');
