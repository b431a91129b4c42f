// Folds any number of samples into one scope row a span, so that peaks stay and memory is flat at any speed.
import type { Profile } from '../profile/profile.js';
import type { Signal } from '../twin/api.js';
import { Part, ScopeRows, scopeSignalsOf } from './scope-rows.js';

export class ScopeRecorder {
  readonly rows = new ScopeRows();
  private open = new Float64Array(0);
  /** How often the recording was cut back. */
  rewinds = 0;
  private rewoundToUs = -1;
  private sampled = false;

  /** Begins anew, with the signals of this module. */
  reset(profile: Profile): void {
    this.rows.reset(scopeSignalsOf(profile));
    this.open = new Float64Array(this.rows.width);
    this.rewind(-1);
  }

  /** Records these too, beside those that the module always has. What was recorded stays. */
  setExtraSignals(profile: Profile, extra: readonly Signal[]): void {
    this.rows.changeSignals([...new Set([...scopeSignalsOf(profile), ...extra])]);
    this.open = new Float64Array(this.rows.width);
    this.sampled = false;
  }

  /** Takes a value from each reader. They are in the order of the signals. */
  sample(readers: readonly (() => number)[]): void {
    const { open, sampled } = this;
    for (let i = 0; i < readers.length; i++) {
      const value = readers[i]?.() ?? 0;
      const column = 1 + 3 * i;
      open[column + Part.last] = value;
      if (!sampled || value < (open[column + Part.min] ?? 0)) open[column + Part.min] = value;
      if (!sampled || value > (open[column + Part.max] ?? 0)) open[column + Part.max] = value;
    }
    this.sampled = true;
  }

  /** Ends the span. One of no length stays open, since the times of rows must rise. */
  close(timeUs: number): void {
    if (!this.sampled || timeUs <= this.rows.endUs) return;
    this.open[0] = timeUs;
    this.rows.push(this.open);
    this.sampled = false;
  }

  /** Nothing is known from the last row until the next, so they must not be joined. */
  markGap(): void {
    const { rows } = this;
    this.sampled = false;
    if (rows.length === 0 || rows.isGap(rows.length - 1)) return;
    rows.push(new Float64Array(rows.width).fill(Number.NaN).fill(rows.endUs + 1, 0, 1));
  }

  /** Forgets what came after this time. */
  rewind(timeUs: number): void {
    this.rows.dropAfter(timeUs);
    this.sampled = false;
    this.rewinds++;
    this.rewoundToUs = this.rows.endUs;
  }

  /** Up to when a copy still holds that was made after this many rewinds. */
  validUntilUs(rewinds: number): number {
    if (rewinds === this.rewinds) return Infinity;
    return rewinds === this.rewinds - 1 ? this.rewoundToUs : -1;
  }
}
