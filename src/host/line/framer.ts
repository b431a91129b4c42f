// Cuts a byte stream into frames. There is no sync byte, so after noise it slides on a byte at a time.
import { FRAME_BYTES } from '../../protocol/frames.js';

export class Framer {
  /** False from a dropped byte until the next frame. */
  aligned = true;
  private readonly window = new Uint8Array(FRAME_BYTES);
  private count = 0;

  /** `take` says whether nine bytes are a frame. It must copy them to keep them. */
  constructor(private readonly take: (bytes: Uint8Array) => boolean) {}

  get midFrame(): boolean {
    return this.count > 0;
  }

  push(bytes: Uint8Array): void {
    for (let i = 0; i < bytes.length; i++) {
      this.window[this.count++] = bytes[i] ?? 0;
      if (this.count < FRAME_BYTES) continue;
      this.aligned = this.take(this.window);
      if (!this.aligned) this.window.copyWithin(0, 1);
      this.count = this.aligned ? 0 : FRAME_BYTES - 1;
    }
  }

  /** After silence, the next byte starts a frame. */
  reset(): void {
    this.count = 0;
    this.aligned = true;
  }
}

export function sameFrame(a: Uint8Array, b: Uint8Array | undefined): boolean {
  if (b === undefined) return false;
  for (let i = FRAME_BYTES - 1; i >= 0; i--) if (a[i] !== b[i]) return false;
  return true;
}
