import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatSlcanFrame, parseSlcanFrame, SlcanLines } from './slcan.js';

test('reads the four kinds of frame, and drops a timestamp', () => {
  expect(parseSlcanFrame('t10021133')).toEqual({ id: 0x100, extended: false, data: Uint8Array.of(0x11, 0x33) });
  expect(parseSlcanFrame('T1fffffff1aB')).toEqual({ id: 0x1fffffff, extended: true, data: Uint8Array.of(0xab) });
  expect(parseSlcanFrame('r7FF2')).toMatchObject({ id: 0x7ff, extended: false, remote: true });
  expect(parseSlcanFrame('R000000010')).toMatchObject({ id: 1, extended: true, remote: true });
  expect(parseSlcanFrame('t001155EA5F')).toEqual({ id: 1, extended: false, data: Uint8Array.of(0x55) });
});

test.each([
  '',
  'z',
  't001',
  't8000',
  'T200000000',
  't0011',
  't00115',
  't00115566',
  't0011?5',
  `t0019${'00'.repeat(9)}`,
])('%j is no frame', (line) => expect(parseSlcanFrame(line)).toBeUndefined());

test('reads back what it writes', () => {
  const frames = fc.boolean().chain((extended) =>
    fc.record({
      id: fc.nat(extended ? 2 ** 29 - 1 : 2 ** 11 - 1),
      extended: fc.constant(extended),
      data: fc.uint8Array({ maxLength: 8 }),
    }),
  );
  fc.assert(
    fc.property(frames, fc.option(fc.nat(), { nil: undefined }), (frame, timestampMs) => {
      expect(parseSlcanFrame(formatSlcanFrame(frame, timestampMs).slice(0, -1))).toEqual(frame);
    }),
  );
});

test('cuts a stream into lines, with a refusal as one, and keeps little of an endless line', () => {
  const lines = new SlcanLines();
  const cut = [...Buffer.from(`z\r\n\x07t0010\r${'x'.repeat(5000)}\r`)].flatMap((byte) => lines.take(byte) ?? []);
  expect(cut).toEqual(['z', '\x07', 't0010', 'x'.repeat(65)]);
});
