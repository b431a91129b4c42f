// What a line knows of one module on it.
import { Ledger } from './ledger.js';
import { Turns } from './turns.js';

export class Peer {
  readonly ledger = new Ledger();
  /** One call at a time talks to a module. */
  readonly turns = new Turns();
  readonly targetReachedListeners = new Set<() => void>();
  /** The first byte of its replies, once one was seen. */
  hostAddress: number | undefined;
  /** It stores instructions instead of executing them. */
  downloading = false;
  /** Frames from it that answered nothing. */
  surplus = 0;
  /** Full stops so far. A call that began before the last one must not go on. */
  stops = 0;
  /** Full stops that wait for their turn. A call that is failing gives way to them. */
  stopsWaiting = 0;

  /** `mayHaveRival`: a second module may share the address, so a roll call is due. */
  constructor(public mayHaveRival: boolean) {}
}
