import { createServer, type Server } from 'node:http';
import type { PriceStore } from './store.js';

export function createApi(store: PriceStore): Server {
  return createServer((req, res) => {
    const symbol = decodeURIComponent(req.url?.slice(1) ?? '');
    const price = store.priceOf(symbol);
    res.statusCode = price === undefined ? 404 : 200;
    res.end(JSON.stringify({ symbol, price }));
  });
}
