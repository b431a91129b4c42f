import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PROFILES } from '../../profile/modules.js';
import { Twin } from '../../twin/twin.js';
import { formatEeprom, formatModule, parseEeprom } from './eeprom-format.js';

const fileOf = (module, head = {}) =>
  JSON.stringify({ format: 'tmcl-kit eeprom', version: 1, model: 'TMCM-1180', modules: { 1: module }, ...head });

const V2 = { version: 2, model: undefined };

test('whatever a host can store comes back from the text', () => {
  const value = fc.oneof(fc.integer(), fc.nat(3));
  const motor = fc.constantFrom(0, 0, 2, 255);
  const cell = fc.record({ opcode: fc.nat(127), type: fc.oneof(fc.nat(12), fc.nat(255)), motor, value });
  const store = fc.record({ type: fc.nat(255), value });
  const many = (item) => fc.array(item, { maxLength: 100, size: 'max' });
  fc.assert(
    fc.property(many(cell), many(store), fc.nat(20), fc.constantFrom(...PROFILES), (cells, stores, start, profile) => {
      const twin = new Twin({ module: profile.name });
      const send = (opcode, type, bank, number) => twin.execute({ opcode, type, motor: bank, value: number });
      send(132, 0, 0, start);
      for (const stored of cells) twin.execute(stored);
      send(133, 0, 0, 0);
      for (const { type, value: number } of stores) {
        // biome-ignore format: SAP and STAP, SGP of a setting, SGP and STGP of a variable, SCO and its store
        const commands = [[5, type % 6], [7, type % 6], [9, 0], [9, 2], [11, 2], [30, type % 6], [30, 255]];
        for (const [opcode, bank] of commands) send(opcode, type, bank, number);
      }
      const image = twin.eeprom();
      expect(parseEeprom(formatEeprom(new Map([[7, formatModule({ profile, image })]]))).get(7)).toEqual({
        profile,
        image,
      });
    }),
  );
});

test.each([
  ['', 'it is empty'],
  ['{\n"format": "tmcl-kit eeprom"\n"version": 1 }', 'it is damaged in line 3'],
  ['{"name": "other"}', 'not an EEPROM file'],
  [fileOf({ future: 1 }, { version: 3 }), 'version 3 is newer'],
  [fileOf({ model: 'TMCM-9' }, V2), 'module 1: expected a model, one of TMCM-1180, TMCM-6110'],
  [fileOf({ model: 'TMCM-3110', axis3: {} }, V2), 'unknown key "axis3"'],
  [fileOf({ model: 'TMCM-1110', axis1: { maxCurrent: 1 } }, V2), 'axis1: unknown key "maxCurrent"'],
  [fileOf({}, { version: undefined }), 'expected the version 1'],
  [fileOf({}, { model: 'TMCM-1140' }), 'expected the model "TMCM-1180"'],
  [fileOf({}, { extra: 1 }), 'unknown key "extra"'],
  [fileOf({}, { modules: { 256: {} } }), 'a module from 1 to 255'],
  [fileOf({ axis: { maxCurent: 1 } }), 'module 1: axis: unknown key "maxCurent"; did you mean "maxCurrent"?'],
  [fileOf({ settings: { serialAddress: 256 } }), 'settings.serialAddress: 256 is outside'],
  [fileOf({ variables: { 56: 1 } }), 'unknown key "56"'],
  [fileOf({ program: ['STOP', 'FLY 1'] }), 'program: at address 1, "FLY 1"'],
  [fileOf({ program: Array(2049).fill('STOP') }), 'more than the 2048'],
  [fileOf({ writes: { 'axis.4': 1 } }), 'there is no cell "axis.4"'],
  [fileOf({ writes: { 'program.0': -1 } }), 'expected a count'],
  [fileOf({ flash: [] }), 'flash: expected addresses with their bytes'],
  [fileOf({ flash: { 1064960: '00' } }), 'flash: expected an address such as 0x104000'],
  [fileOf({ flash: { '0x104000': '123' } }), 'flash: expected pairs of hex digits at 0x104000'],
])('refusal %# names its cause', (text, cause) => {
  expect(() => parseEeprom(text)).toThrow(cause);
});

test('a file of version 1 becomes one of version 2, in which each module has the model and all that it had', () => {
  const text = readFileSync(new URL('../../../test/fixtures/0.1.0/modules.eeprom.json', import.meta.url), 'utf8');
  const parts = [...parseEeprom(text)].map(([number, module]) => [number, formatModule(module)]);
  const { format, modules } = JSON.parse(text);
  const withModel = Object.entries(modules).map(([number, keys]) => [number, { model: 'TMCM-1180', ...keys }]);
  expect(JSON.parse(formatEeprom(new Map(parts)))).toEqual({
    format,
    version: 2,
    modules: Object.fromEntries(withModel),
  });
});
