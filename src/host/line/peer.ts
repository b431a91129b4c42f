// What a line knows of one module on it.
import type { Transport } from '../transport.js';
import { Ledger } from './ledger.js';
import { Turns } from './turns.js';

export class Peer {
  readonly ledger: Ledger;
  /** One call at a time talks to a module. */
  readonly turns = new Turns();
  readonly targetReachedListeners = new Set<() => void>();
  /** The first byte of its replies, once one was seen. */
  hostAddress: number | undefined;
  /** It stores instructions instead of executing them. Undefined until it has shown which. */
  downloading: boolean | undefined;
  /** Its firmware's name for itself, once that was read. */
  version: string | undefined;
  /** Set where it answered another address under this one, as it does over USB. */
  ownAddress: number | undefined;
  /** A second module may share the address, so a roll call is due. */
  mayHaveRival: boolean;
  /** Frames from it that answered nothing. */
  surplus = 0;
  /** Full stops so far. A call that began before the last one must not go on. */
  stops = 0;
  /** Full stops that wait for their turn. A call that is failing gives way to them. */
  stopsWaiting = 0;

  constructor(transport: Transport) {
    this.ledger = new Ledger(transport.fenceFirst);
    this.mayHaveRival = transport.can === true;
  }
}
