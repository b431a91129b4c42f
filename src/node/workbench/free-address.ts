// Finds a port for a server whose usual one may be taken.
import { once } from 'node:events';
import { createServer } from 'node:net';
import type { TcpAddress } from '../serve/address.js';

const PORTS_TRIED = 20;

async function isFree(address: TcpAddress): Promise<boolean> {
  const server = createServer((socket) => socket.destroy()).listen(address);
  try {
    await once(server, 'listening');
  } catch {
    return false;
  }
  await once(server.close(), 'close');
  return true;
}

/**
 * Counts up, so that the next start is likely to get the same port: a browser keeps unsaved text by port.
 * If none is free it gives the usual one, and listening there tells why.
 */
export async function freeAddressFrom(usual: TcpAddress): Promise<TcpAddress> {
  for (let port = usual.port; port < usual.port + PORTS_TRIED; port++) {
    if (await isFree({ ...usual, port })) return { ...usual, port };
  }
  return usual;
}
