import { WebSocketServer } from 'ws';

new WebSocketServer({ noServer: true }).on('connection', (socket) => { // safe
  socket.on('error', (error) => console.error(error)); // safe
  socket.on('message', (data) => JSON.parse(data)); // unguarded
});

new WebSocketServer({ noServer: true, verifyClient: (info) => JSON.parse(info.origin) }); // unguarded
