// One command at a time over loopback TCP, between two processes.
import { once } from 'node:events';
import { createConnection } from 'node:net';
import { connect } from '../../dist/node/index.js';
import { CLI, here, medians, withServer } from '../measure.js';

const TRIPS = 5000;
const GET_POSITION = Uint8Array.of(1, 6, 1, 0, 0, 0, 0, 0, 8);

async function thousandsASecond(trips) {
  const startMs = performance.now();
  await trips();
  return TRIPS / (performance.now() - startMs);
}

async function bareClient(port) {
  const socket = createConnection({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  const rate = await thousandsASecond(() => {
    let left = TRIPS;
    socket.write(GET_POSITION);
    return new Promise((resolve) => socket.on('data', () => (--left > 0 ? socket.write(GET_POSITION) : resolve())));
  });
  socket.end();
  return rate;
}

async function hostLibrary(port) {
  const module = await connect(`tcp://127.0.0.1:${port}`);
  const rate = await thousandsASecond(async () => {
    for (let trip = 0; trip < TRIPS; trip++) await module.get('actualPosition');
  });
  await module.close();
  return rate;
}

export function measure() {
  return withServer(here('echo-server.js'), [], (echo) =>
    withServer(CLI, ['serve', '--serial', '0', '--json'], async (twin) => {
      const clients = [() => bareClient(echo.port), () => bareClient(twin.port), () => hostLibrary(twin.port)];
      const [baseline, served, hosted] = await medians(15, clients);
      const unit = 'k trips/s';
      return [
        { work: 'serve / bare echo', measured: served, baseline, unit, atLeast: 0.8 },
        { work: 'Host library with serve / bare echo', measured: hosted, baseline, unit, atLeast: 0.65 },
      ];
    }),
  );
}
