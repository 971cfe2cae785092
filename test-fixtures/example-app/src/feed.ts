import { createSocket } from 'node:dgram';
import { decode } from './protocol.js';
import type { PriceStore } from './store.js';

export function listenForQuotes(store: PriceStore, port: number): void {
  const socket = createSocket('udp4');
  socket.on('error', (error) => console.error('feed failed:', error));

  socket.on('message', (packet) => {
    const quote = decode(packet);
    if (quote) store.update(quote);
  });

  socket.bind(port, '127.0.0.1');
}
