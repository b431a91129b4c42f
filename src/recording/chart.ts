// The terminal chart of position and speed, drawn in braille: each character is two dots wide and four high.
import { formatTime } from '../text/time.js';
import { splitAxis } from '../twin/axis-prefix.js';
import { signalOn } from '../twin/signal-names.js';
import type { Twin } from '../twin/twin.js';
import { Envelope, extremes, type Span } from './envelope.js';

const SPANS = 512;
const COLUMNS = 64;
const ROWS = 5;
const BRAILLE_BLANK = 0x2800;
/** The bit of each dot, by its row and then its column. */
const DOT_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];

export function chartRecorder(twin: Twin): Envelope {
  const signals = twin.profile.axisProfiles.flatMap(({ number }) => [
    signalOn(number, 'position'),
    signalOn(number, 'speed'),
  ]);
  return new Envelope(twin, signals, SPANS);
}

function draw(spans: readonly Span[], durationUs: number, min: number, max: number): string[] {
  const cells = new Uint8Array(ROWS * COLUMNS);
  const dotRow = (value: number): number => Math.round(((max - value) / (max - min)) * (ROWS * 4 - 1));
  const dotColumn = (us: number): number => Math.min(COLUMNS * 2 - 1, Math.floor((us / durationUs) * COLUMNS * 2));
  for (const span of spans) {
    const from = dotColumn(span.startUs);
    for (let x = from; x <= Math.max(from, dotColumn(span.endUs) - 1); x++) {
      for (let y = dotRow(span.max); y <= dotRow(span.min); y++) {
        const at = (y >> 2) * COLUMNS + (x >> 1);
        cells[at] = (cells[at] ?? 0) | (DOT_BITS[(y % 4) * 2 + (x % 2)] ?? 0);
      }
    }
  }
  const characters = [...cells].map((dots) => (dots === 0 ? ' ' : String.fromCharCode(BRAILLE_BLANK + dots)));
  return Array.from({ length: ROWS }, (_, row) => characters.slice(row * COLUMNS, (row + 1) * COLUMNS).join(''));
}

/** An axis that never moved is left out. */
export function formatChart(envelope: Envelope, durationUs: number): string {
  const all = envelope.signals.map((signal) => {
    const spans = envelope.spans(signal);
    return { signal, spans, ...extremes(spans) };
  });
  const moved = all.filter(({ min, max }) => min !== max).map(({ signal }) => splitAxis(signal).axis);
  const curves = all.filter(({ signal }) => moved.includes(splitAxis(signal).axis));
  if (durationUs === 0 || curves.length === 0) return '';
  const gutter = Math.max(
    ...curves.flatMap(({ signal, min, max }) => [signal, min, max].map((label) => `${label}`.length)),
  );
  const lines = curves.flatMap(({ signal, spans, min, max }) => {
    const top = Math.max(max, min + 1);
    const labels: Record<number, string | number> = { 0: top, [ROWS >> 1]: signal, [ROWS - 1]: min };
    const rows = draw(spans, durationUs, min, top).map((dots, row) => {
      const tick = typeof labels[row] === 'number' ? '┤' : '│';
      return `${String(labels[row] ?? '').padStart(gutter)} ${tick}${dots}`.trimEnd();
    });
    return [...rows, `${' '.repeat(gutter)} └${'─'.repeat(COLUMNS)}`];
  });
  return [...lines, `${' '.repeat(gutter)} 0${formatTime(durationUs).padStart(COLUMNS)}`].join('\n');
}
