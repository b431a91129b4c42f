import { describe, expect, test } from 'vitest';
import { formatDiagnostic } from './diagnostic.js';
import { decodeText, encodeText } from './encoding.js';
import { nearest } from './nearest.js';
import { parseDurationUs, parseQuantity } from './quantity.js';

describe('encodings', () => {
  const TEXT = 'ROR 0, –5 // Größe™\nMST 0\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark and CRLF', Buffer.from(`\ufeff${TEXT.replaceAll('\n', '\r\n')}`)],
    ['UTF-16 with a mark', utf16(`\ufeff${TEXT}`)],
    ['UTF-16 without one', utf16(TEXT)],
    ['big-endian UTF-16 with CR', utf16(TEXT.replaceAll('\n', '\r')).swap16()],
    ['Windows-1252', Buffer.from(TEXT.replace('–', '\x96').replace('™', '\x99'), 'latin1')],
  ])('%s is read, and written back byte for byte', (_, bytes) => {
    const { text, format } = decodeText(bytes);
    expect([text, Buffer.from(encodeText(text, format))]).toEqual([TEXT, bytes]);
  });

  test('a character that the encoding lacks is refused with its line', () => {
    expect(() => encodeText('a\n→', { encoding: 'windows-1252', byteOrderMark: false, lineEnd: '\r\n' })).toThrow(
      'line 2 has "→"',
    );
  });
});

describe('quantities', () => {
  test.each([
    ['2.5 s', 'time', 2.5e6],
    ['100µs', 'time', 100],
    ['24H', 'time', 864e8],
    ['2 minutes', 'time', 12e7],
    ['−3\u00a0turns', 'angle', -3],
    ['90°', 'angle', 0.25],
    ['50 N·cm', 'torque', 0.5],
    ['4e-4 kg m²', 'inertia', 0.0004],
    ['2700gcm^2', 'inertia', 0.00027],
    ['2 rev/s', 'speed', 120],
    ['1in', 'length', 25.4],
  ])('%s', (text, dimension, value) => {
    expect(parseQuantity(text, dimension)).toBe(value);
  });

  test.each([
    ['5', 'has no unit'],
    ['5m', 'has the wrong unit'],
    ['1,5s', 'has a comma'],
    ['soon', 'is not a number'],
    ['-1s', 'is negative'],
    ['1e9h', 'limit of 3650 days'],
    ['1e999s', 'too large'],
  ])('the duration %s %s', (text, cause) => {
    expect(() => parseDurationUs(text)).toThrow(cause);
  });
});

test('the nearest name prefers swapped letters, and is none if all are far', () => {
  expect(['gpa', 'suply', 'banana'].map((word) => nearest(word, ['GPS', 'GAP', 'supply']))).toEqual([
    'GAP',
    'supply',
    undefined,
  ]);
});

test('a long line is clipped around its mark, and control characters do not reach the terminal', () => {
  const source = `${'a'.repeat(300)}BAD\x1b${'z'.repeat(300)}`;
  const [head, line, carets] = formatDiagnostic({
    code: 'c',
    severity: 'error',
    message: 'm',
    file: 'f',
    line: 7,
    column: 301,
    length: 3,
    source,
  }).split('\n');
  expect([head, line.length, carets.indexOf('^^^')]).toEqual(['f:7:301: error: m [c]', 108, line.indexOf('BAD\ufffd')]);
});
