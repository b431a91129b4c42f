// The HTTP routes through which a test in any language works the twins' world, their clock and their replies.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { parseWorldChange } from '../../rig/world-change.js';
import { clip } from '../../text/diagnostic.js';
import type { Twin } from '../../twin/twin.js';
import { parseAdvanceUs, parseFaults, readJsonBody } from './control-bodies.js';
import { type Handler, HttpError, sendJson } from './http.js';
import type { Server } from './server.js';

interface Call {
  server: Server;
  request: IncomingMessage;
  response: ServerResponse;
  /** The module's number, as the path spells it. */
  number: string;
}

/** Lets `change` act on the module at the present time, and gives its state after that. */
function withModule({ server: { bus, pacer }, number }: Call, change?: (twin: Twin) => void): unknown {
  const { twins } = bus;
  const twin = twins.find((candidate) => String(candidate.number) === number);
  if (!twin) {
    const known = twins.length === 1 ? 'the only one is 1' : `they are numbered 1 to ${twins.length}`;
    throw new HttpError(404, `there is no module "${clip(number)}": ${known}`);
  }
  pacer.catchUp();
  if (change) {
    change(twin);
    bus.advance(0);
    pacer.wake();
  }
  const { nowUs, instructions, diagnostics } = twin;
  return { time: nowUs / 1e6, instructions, signals: twin.signals(), diagnostics };
}

async function changeWorld(call: Call): Promise<unknown> {
  const body = await readJsonBody(call.request);
  return withModule(call, (twin) => twin.set(parseWorldChange(twin.profile, body)));
}

async function advanceClock({ server: { bus, pacer }, request, response }: Call): Promise<unknown> {
  const us = parseAdvanceUs(await readJsonBody(request));
  const givenUp = new AbortController();
  response.on('close', () => givenUp.abort());
  await pacer.advanceBy(us, givenUp.signal);
  return { time: bus.nowUs / 1e6 };
}

async function setFaults({ server, request }: Call): Promise<unknown> {
  const body = await readJsonBody(request);
  server.bus.setFaults(parseFaults(body));
  return body;
}

const ROUTES: readonly (readonly [method: string, path: RegExp, answer: (call: Call) => unknown])[] = [
  ['GET', /^\/api\/modules\/([^/]+)$/, (call) => withModule(call)],
  ['PATCH', /^\/api\/modules\/([^/]+)\/world$/, changeWorld],
  ['POST', /^\/api\/modules\/([^/]+)\/power-cycle$/, (call) => withModule(call, (twin) => twin.powerCycle())],
  ['POST', /^\/api\/clock\/advance$/, advanceClock],
  ['PUT', /^\/api\/faults$/, setFaults],
];

export function controlApi(server: Server): Handler {
  return async (request, response, { pathname }) => {
    for (const [method, path, answer] of ROUTES) {
      const match = path.exec(pathname.replace(/\/$/, ''));
      if (!match) continue;
      if (request.method !== method) {
        response.setHeader('Allow', method);
        throw new HttpError(405, `${clip(pathname)} takes ${method}, not ${request.method}`);
      }
      sendJson(response, 200, await answer({ server, request, response, number: match[1] ?? '' }));
      return true;
    }
    return false;
  };
}
