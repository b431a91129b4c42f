// A page of the workbench without a browser.
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { WebSocket } from 'ws';

export const socketAddress = (server) => server.url.replace('http', 'ws').replace('/?', '/socket?');

/** Speaks as the page does. `ask` gives the whole answer. */
export async function pageOf(server) {
  const socket = new WebSocket(socketAddress(server));
  onTestFinished(() => socket.terminate());
  const messages = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data))));
  await once(socket, 'open');
  const exchange = async (message, isAnswer) => {
    const from = messages.length;
    socket.send(JSON.stringify(message));
    while (!messages.slice(from).some(isAnswer)) await once(socket, 'message');
    return messages.slice(from).find(isAnswer);
  };
  let lastId = 0;
  const ask = (name, body = {}, id = ++lastId) =>
    exchange({ kind: 'request', id, name, body }, (answer) => answer.id === id);
  return {
    socket,
    messages,
    ask,
    /** The result of a request that must succeed. */
    async get(name, body) {
      const answer = await ask(name, body);
      if (answer.kind !== 'result') throw new Error(`${name} was refused: ${answer.message}`);
      return answer.result;
    },
    run: (path) => ask('run', { path, drafts: [], breakpoints: [], paused: false }),
    frame: async () => (await exchange({ kind: 'frame' }, ({ kind }) => kind === 'frame')).frame,
    setup: () => messages.findLast(({ kind }) => kind === 'setup').setup,
  };
}
