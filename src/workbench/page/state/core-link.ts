// The way to the core: a WebSocket to the server of `tmcl ide`, or the Web Worker that the one-file page carries.
import { inflateSync, strFromU8 } from 'fflate';
import { fromBase64 } from '../../core/base64.js';
import type { WorkerMessage } from '../../core/messages.js';

const RETRY_MS = 1000;

export interface LinkListener {
  opened(): void;
  received(text: string): void;
  /** `refused`: the server is there, and does not take this page's token. It may be called twice for one loss. */
  closed(how: 'lost' | 'refused'): void;
}

const coreBlock = document.getElementById('core');

/** Whether this page is dist/workbench.html. */
export const isOneFile = coreBlock !== null;

let socket: WebSocket | undefined;
let worker: Worker | undefined;

const tellWorker = (message: WorkerMessage<FileSystemDirectoryHandle>): void => worker?.postMessage(message);

/** False if there is no link now. */
export function post(text: string): boolean {
  if (worker) tellWorker({ kind: 'page', text });
  else if (socket?.readyState === WebSocket.OPEN) socket.send(text);
  else return false;
  return true;
}

/** Without a handle, goes back to the files in the browser. */
export const useFolder = (handle?: FileSystemDirectoryHandle): void => tellWorker({ kind: 'folder', handle });

function openSocket(listener: LinkListener): void {
  const address = new URL(`socket${location.search}`, location.href);
  socket = new WebSocket(address.href.replace(/^http/, 'ws'));
  let wasOpen = false;
  socket.onopen = () => {
    wasOpen = true;
    listener.opened();
  };
  socket.onmessage = ({ data }) => listener.received(data);
  socket.onclose = async () => {
    if (wasOpen) listener.closed('lost');
    // A WebSocket does not tell why it failed; the same address over HTTP does.
    const answer = await fetch(address).catch(() => undefined);
    listener.closed(answer && [401, 403].includes(answer.status) ? 'refused' : 'lost');
    setTimeout(() => openSocket(listener), RETRY_MS);
  };
}

function startWorker(code: string, listener: LinkListener): void {
  worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
  worker.onmessage = ({ data }) => listener.received(data);
  tellWorker({ kind: 'start', code });
  listener.opened();
}

export function openLink(listener: LinkListener): void {
  if (coreBlock) startWorker(strFromU8(inflateSync(fromBase64(JSON.parse(coreBlock.textContent)))), listener);
  else openSocket(listener);
}
