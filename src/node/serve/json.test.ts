// Keys that JSON gives twice.
import { expect, it } from 'vitest';
import { parseEeprom } from './eeprom-format.js';
import { refuseRepeatedKeys } from './json.js';

it('an EEPROM file with an area twice is refused, with both lines', () => {
  const text = `{ "format": "tmcl-kit eeprom", "version": 1, "model": "TMCM-1180", "modules": { "1": {
    "axis": { "maxCurrent": 64 },
    "axis": { "standbyCurrent": 16 } } } }`;
  expect(() => parseEeprom(text)).toThrow('the key "axis" is given twice, in lines 2 and 3');
});

it.each(['{"a":1,"a":2}', '{"a":{"b":1},"c":[{"d":1,"\\u0064":2}]}', '{"a":{},"a" :{}}'])('refuses %s', (text) => {
  expect(() => refuseRepeatedKeys(text)).toThrow('is given twice');
});

it.each(['{"a":{"a":1},"b":{"a":1}}', '{"a":"a","b":["a","a"]}', '{"a":"\\"a\\": {","b":"}"}'])('takes %s', (text) => {
  expect(() => refuseRepeatedKeys(text)).not.toThrow();
});
