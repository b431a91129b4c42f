// The baseline for round trips: a bare echo on loopback.
import { createServer } from 'node:net';

const server = createServer({ noDelay: true }, (socket) => socket.on('data', (bytes) => socket.write(bytes)));
server.listen(0, '127.0.0.1', () =>
  console.log(JSON.stringify({ endpoints: [{ address: `127.0.0.1:${server.address().port}` }] })),
);
