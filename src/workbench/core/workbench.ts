// What all open pages share: the folder, the module, and the stop that cuts short whatever any of them began.
import { InputError } from '../../text/input-error.js';
import type { Jog } from './jog.js';
import type { Folder } from './platform.js';
import type { Target } from './target.js';

export class Workbench {
  /** One for each open page. */
  private readonly jogs = new Set<Jog>();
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

  addPage(jog: Jog): void {
    // Nothing is recorded while no page looks.
    if (this.jogs.size === 0) this.target.scope.markGap();
    this.jogs.add(jog);
    this.target.setWatched(true);
  }

  removePage(jog: Jog): void {
    this.jogs.delete(jog);
    this.target.setWatched(this.jogs.size > 0);
  }

  /** For a download or an import, of which there must not be two at once. */
  async exclusively<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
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
    for (const jog of this.jogs) jog.cancel();
    this.untilStop.abort();
    this.untilStop = new AbortController();
  }
}
