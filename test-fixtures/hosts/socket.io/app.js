import { Server } from 'socket.io';

const io = new Server();
io.use((socket, next) => next(JSON.parse(socket.id))); // unguarded
io.on('connection', (socket) => { // safe
  socket.on('chat', async (text) => JSON.parse(text)); // unguarded
});
