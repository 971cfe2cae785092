import { createServer } from 'node:http';

const server = createServer((req, res) => res.end(decodeURIComponent(req.url))); // unguarded
server.on('request', (req) => console.log(req.url)); // safe
