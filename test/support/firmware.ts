// Firmware files and updates for tests. The images hold no code: on a real module they would destroy the firmware.
import { twinTransport } from '../../src/simulation/twin-transport.js';
import { parseFirmware } from '../../src/update/firmware-file.js';
import { runUpdate } from '../../src/update/update.js';
import { fractions } from './host.js';

/** One line of Intel HEX. */
export function record(type, address, data = []) {
  const bytes = [data.length, address >> 8, address & 0xff, type, ...data];
  const sum = -bytes.reduce((total, byte) => total + byte) & 0xff;
  return `:${Buffer.from([...bytes, sum])
    .toString('hex')
    .toUpperCase()}`;
}

export function hexOf(bytes, start = 0x104000) {
  const lines = [];
  for (let offset = 0; offset < bytes.length; offset += 16) {
    const address = start + offset;
    if (offset === 0 || address % 0x10000 === 0) lines.push(record(4, 0, [address >>> 24, (address >> 16) & 0xff]));
    lines.push(record(0, address & 0xffff, bytes.subarray(offset, offset + 16)));
  }
  return `${[...lines, record(1, 0)].join('\n')}\n`;
}

/** As in real files: many words are 0 or repeat, and the version is near the end. */
export function imageOf(length, version = '1180V445', seed = 7) {
  const next = fractions(seed);
  const bytes = Buffer.alloc(length);
  for (let at = 4; at + 4 <= length; at += 4) {
    const kind = next();
    if (kind < 0.6) bytes.writeUInt32LE(Math.floor(next() * 2 ** 32), at);
    else if (kind < 0.8) bytes.copy(bytes, at, at - 4, at);
  }
  bytes.write(`\0${version}\0`, Math.max(0, length - 15), 'latin1');
  return bytes;
}

/** What a twin's flash holds from the start of its firmware, read from its EEPROM image. */
export function flashOf(twin, length) {
  return Buffer.from(Object.values(twin.eeprom().flash ?? {}).join(''), 'hex').subarray(0, length);
}

/** An update on virtual time. `open` defaults to the twin's own line; `saved` gets the texts of each backup. */
export function update(bytes, { twin, port, start, saved = [], ...options }) {
  return runUpdate(parseFirmware(hexOf(bytes, start), 'new.hex'), {
    open: async () => twinTransport(twin, { port }),
    scanTiming: { waitMs: 20 },
    saveBackup: (texts) => {
      saved.push(texts);
      return { settings: 'settings.tmc', ...(texts.program && { program: 'program.tmc' }) };
    },
    ...options,
  });
}
