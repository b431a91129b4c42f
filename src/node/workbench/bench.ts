// What all open pages share: the folder, the module, and the stop that cuts short whatever any of them began.
import type { WebSocket } from 'ws';
import { InputError } from '../../text/input-error.js';
import type { Folder } from './folder.js';
import { Page } from './page.js';
import type { Target } from './target.js';

export class Bench {
  private readonly pages = new Set<Page>();
  private untilStop = new AbortController();
  private busy = false;

  constructor(
    readonly folder: Folder,
    readonly target: Target,
    readonly opening: string | undefined,
    /** Hears of a fault of our own, which the page also gets as a refusal. */
    readonly onFault: (error: unknown) => void,
  ) {}

  /** Aborted by the next stop. */
  get signal(): AbortSignal {
    return this.untilStop.signal;
  }

  admit(socket: WebSocket): void {
    const page = new Page(socket, this);
    // Nothing is recorded while no page looks.
    if (this.pages.size === 0) this.target.scope.markGap();
    this.pages.add(page);
    this.target.setWatched(true);
    socket.on('close', () => {
      this.pages.delete(page);
      this.target.setWatched(this.pages.size > 0);
    });
  }

  /** For a download or an import, of which there must not be two at once. */
  async alone<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
    if (this.busy) throw new InputError('A download or an import is still under way.');
    this.busy = true;
    try {
      return await work(this.signal);
    } finally {
      this.busy = false;
    }
  }

  /** Ends every jog, download and step that is under way. */
  interrupt(): void {
    for (const page of this.pages) page.jog.cancel();
    this.untilStop.abort();
    this.untilStop = new AbortController();
  }
}
