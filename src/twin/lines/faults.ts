// Replies spoiled on purpose, to test a host. The same seed spoils the same replies in the same way.

export const FAULT_NAMES = ['drop', 'delay', 'corrupt', 'duplicate'] as const;
export type FaultName = (typeof FAULT_NAMES)[number];

/** Which replies a fault strikes: the `next` so many, and after those each with the chance `rate`, from 0 to 1. */
interface Occurrence {
  next?: number;
  rate?: number;
}

/** Replies keep their order, a corruption changes one byte, and a duplicate follows its original. */
export interface ReplyFaults {
  drop?: Occurrence;
  /** Later replies on the same connection wait behind a delayed one. */
  delay?: Occurrence & { byUs: number };
  corrupt?: Occurrence;
  duplicate?: Occurrence;
  /** Default 1. */
  seed?: number;
}

const NONE: readonly FaultName[] = [];

export class FaultSource {
  readonly delayUs: number;
  readonly #plans: { name: FaultName; next: number; rate: number }[] = [];
  #random: number;

  constructor(faults: ReplyFaults) {
    this.delayUs = faults.delay?.byUs ?? 0;
    this.#random = faults.seed ?? 1;
    for (const name of FAULT_NAMES) {
      const occurrence = faults[name];
      if (occurrence) this.#plans.push({ name, next: occurrence.next ?? 0, rate: occurrence.rate ?? 0 });
    }
  }

  /** What befalls the next reply. One that is dropped does not count for the other faults. */
  draw(): readonly FaultName[] {
    if (this.#plans.length === 0) return NONE;
    const struck: FaultName[] = [];
    for (const plan of this.#plans) {
      if (plan.next > 0) plan.next--;
      else if (this.#fraction() >= plan.rate) continue;
      struck.push(plan.name);
      if (plan.name === 'drop') break;
    }
    return struck;
  }

  /** A copy in which any one byte has any other value. */
  corrupt(bytes: Uint8Array): Uint8Array {
    const index = this.#below(bytes.length);
    return bytes.with(index, (bytes[index] as number) ^ (1 + this.#below(0xff)));
  }

  /** CAN has a CRC, so wrong data never reaches a host. What can break is a digit on the way from the adapter. */
  corruptSlcan(line: Uint8Array): Uint8Array {
    return line.with(1 + this.#below(line.length - 2), '?'.charCodeAt(0));
  }

  #below(limit: number): number {
    return Math.floor(this.#fraction() * limit);
  }

  /** Mulberry32. */
  #fraction(): number {
    this.#random = (this.#random + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.#random ^ (this.#random >>> 15), this.#random | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }
}
