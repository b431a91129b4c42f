// The page's talk with the core: requests with their results, and what the core sends unasked.
import type { Diagnostic } from '../../../text/diagnostic.js';
import { MAX_MESSAGE_BYTES } from '../../core/limits.js';
import type { Frame, PageMessage, ResultOf, ServerMessage, Setup } from '../../core/messages.js';
import type { RequestName, RequestOf } from '../../core/requests.js';
import { Cell } from './cell.js';
import { openLink, post } from './core-link.js';

const HIDDEN_FRAME_MS = 1000;
const SILENCE_MS = 5000;
const NEXT_FRAME = JSON.stringify({ kind: 'frame' } satisfies PageMessage);

/** `refused`: the server is there, and does not take this page's token. */
export const socketState = new Cell<'connecting' | 'open' | 'lost' | 'refused'>('connecting');
/** The connection stands, but the frame that was asked for is overdue. */
export const silent = new Cell(false);
export const setup = new Cell<Setup | undefined>(undefined);
/** Changes when the workbench drives something else: another port, a replay, or the virtual module again. */
export const targetKey = new Cell('');
export const folder = new Cell<string | undefined>(undefined);
export const frame = new Cell<Frame | undefined>(undefined);

/** The core's no to a request. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[],
    /** A stop has cut the work short, as the person wanted. */
    readonly wasStopped: boolean,
  ) {
    super(message);
  }
}

const waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
let isFrameDue = false;
let lastId = 0;
let silenceTimer: ReturnType<typeof setTimeout> | undefined;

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

function askForFrame(): void {
  if (isFrameDue || !post(NEXT_FRAME)) return;
  isFrameDue = true;
  silenceTimer = setTimeout(() => {
    silent.value = true;
  }, SILENCE_MS);
}

function endWaitForFrame(): void {
  clearTimeout(silenceTimer);
  [isFrameDue, silent.value] = [false, false];
}

function receive(message: ServerMessage): void {
  if (message.kind === 'setup') {
    const { target } = message.setup;
    setup.value = message.setup;
    targetKey.value = JSON.stringify(target);
    folder.value = message.setup.folder;
    socketState.value = 'open';
  } else if (message.kind === 'frame') {
    endWaitForFrame();
    // A hidden tab draws nothing, but must still learn that a motor was set going.
    if (document.hidden) setTimeout(askForFrame, HIDDEN_FRAME_MS);
    else requestAnimationFrame(askForFrame);
    frame.value = message.frame;
  } else {
    const caller = waiting.get(message.id);
    waiting.delete(message.id);
    if (message.kind === 'result') caller?.resolve(message.result);
    else caller?.reject(new Refusal(message.message, message.diagnostics, message.wasStopped));
  }
}

export function connect(): void {
  document.addEventListener('visibilitychange', askForFrame);
  openLink({
    opened: askForFrame,
    received: (text) => receive(JSON.parse(text)),
    closed(how) {
      for (const { reject } of waiting.values())
        reject(new Error('The connection was lost before the server answered.'));
      waiting.clear();
      endWaitForFrame();
      socketState.value = how;
    },
  });
}
