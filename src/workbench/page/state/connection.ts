// The one WebSocket to the server: requests with their results, and what the server sends unasked.
import type { Diagnostic } from '../../../text/diagnostic.js';
import { MAX_MESSAGE_BYTES } from '../../core/limits.js';
import type { Frame, PageMessage, ResultOf, ServerMessage, Setup } from '../../core/messages.js';
import type { RequestName, RequestOf } from '../../core/requests.js';
import { Cell } from './cell.js';

const RETRY_MS = 1000;
const SILENCE_MS = 5000;
const NEXT_FRAME = JSON.stringify({ kind: 'frame' } satisfies PageMessage);

/** `refused`: the server is there, and does not take this page's token. */
export const socketState = new Cell<'connecting' | 'open' | 'lost' | 'refused'>('connecting');
/** The connection stands, but the frame that was asked for is overdue. */
export const silent = new Cell(false);
export const setup = new Cell<Setup | undefined>(undefined);
export const frame = new Cell<Frame | undefined>(undefined);

/** The server's no to a request. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    super(message);
  }
}

const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
let socket: WebSocket | undefined;
let lastId = 0;
let silenceTimer: ReturnType<typeof setTimeout> | undefined;

function post(message: string, to = socket): boolean {
  if (to?.readyState !== WebSocket.OPEN) return false;
  to.send(message);
  return true;
}

/** A request is never kept for later: a command that arrived after a reconnection would be a surprise. */
export function request<Name extends RequestName>(name: Name, body: RequestOf<Name>): Promise<ResultOf<Name>> {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    const message = JSON.stringify({ kind: 'request', id, name, body } satisfies PageMessage);
    if (new Blob([message]).size > MAX_MESSAGE_BYTES)
      throw new Error(`That is above the limit of ${MAX_MESSAGE_BYTES >> 20} MiB of text.`);
    if (post(message)) waiting.set(id, { resolve, reject });
    else reject(new Error('There is no connection to the server, so nothing was done.'));
  });
}

function askForFrame(from: WebSocket): void {
  if (!post(NEXT_FRAME, from)) return;
  clearTimeout(silenceTimer);
  silenceTimer = setTimeout(() => {
    silent.value = true;
  }, SILENCE_MS);
}

function receive(message: ServerMessage, from: WebSocket): void {
  if (message.kind === 'setup') {
    // What the page holds belongs to one folder.
    if (setup.value && setup.value.folder !== message.setup.folder) location.reload();
    else setup.value = message.setup;
    socketState.value = 'open';
  } else if (message.kind === 'frame') {
    clearTimeout(silenceTimer);
    silent.value = false;
    requestAnimationFrame(() => askForFrame(from));
    frame.value = message.frame;
  } else {
    const caller = waiting.get(message.id);
    waiting.delete(message.id);
    if (message.kind === 'result') caller?.resolve(message.result);
    else caller?.reject(new Refusal(message.message, message.diagnostics));
  }
}

export function connect(): void {
  const address = new URL(`socket${location.search}`, location.href);
  const opened = new WebSocket(address.href.replace(/^http/, 'ws'));
  socket = opened;
  opened.onopen = () => askForFrame(opened);
  opened.onmessage = ({ data }) => receive(JSON.parse(data), opened);
  opened.onclose = async () => {
    for (const { reject } of waiting.values()) reject(new Error('The connection was lost before the server answered.'));
    waiting.clear();
    if (socketState.value === 'open') socketState.value = 'lost';
    // A WebSocket does not tell why it failed; the same address over HTTP does.
    const answer = await fetch(address).catch(() => undefined);
    socketState.value = answer && [401, 403].includes(answer.status) ? 'refused' : 'lost';
    setTimeout(connect, RETRY_MS);
  };
}
