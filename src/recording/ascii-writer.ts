// Numbers and ASCII straight into one reused buffer. A trace has millions of them, and strings would swell the heap.

const CHUNK_BYTES = 65536;
const ZERO = '0'.charCodeAt(0);

/** Must be done with the bytes when it returns. */
export type ByteSink = (bytes: Uint8Array) => void;

export class AsciiWriter {
  readonly #sink: ByteSink;
  readonly #buffer = new Uint8Array(CHUNK_BYTES);
  readonly #digits = new Uint8Array(32);
  #length = 0;

  constructor(sink: ByteSink) {
    this.#sink = sink;
  }

  /** For text that need not be ASCII, and is rare. */
  utf8(text: string): void {
    this.flush();
    this.#sink(new TextEncoder().encode(text));
  }

  ascii(text: string): void {
    for (let i = 0; i < text.length; i++) this.#byte(text.charCodeAt(i));
  }

  /** The whole number `scaled`, with a point before its last `decimals` digits. */
  decimal(scaled: number, decimals = 0): void {
    if (scaled < 0) this.ascii('-');
    let count = 0;
    for (let rest = Math.abs(scaled); rest > 0 || count <= decimals; ) {
      const tens = Math.floor(rest / 10);
      this.#digits[count++] = rest - tens * 10;
      rest = tens;
    }
    while (count > 0) {
      if (count === decimals) this.ascii('.');
      this.#byte(ZERO + (this.#digits[--count] as number));
    }
  }

  /** In 32-bit two's complement, without leading zeros. */
  binary(value: number): void {
    for (let bit = Math.max(0, 31 - Math.clz32(value)); bit >= 0; bit--) this.#byte(ZERO + ((value >>> bit) & 1));
  }

  flush(): void {
    if (this.#length > 0) this.#sink(this.#buffer.subarray(0, this.#length));
    this.#length = 0;
  }

  #byte(byte: number): void {
    if (this.#length === CHUNK_BYTES) this.flush();
    this.#buffer[this.#length++] = byte;
  }
}
