import { describe, expect, test } from 'vitest';
import { frame, hex, hostOn, ok } from '../../../test/support/lines.js';
import { testTwin } from '../../../test/support/twin.js';
import { parseRig } from '../../rig/rig-file.js';
import { Bus } from '../lines/bus.js';
import { Twin } from '../twin.js';

const ENTER = 'RAW 242, $81, $92, $A3B4C5D6';
/** `1180V445` and a zero byte, whose sum is 445. */
const WRITE = 'RAW 200,0,0,0; RAW 201,0,0,$30383131; RAW 201,1,0,$35343456; RAW 201,2,0,0; RAW 202,0,0,$104000';
const SEAL = 'RAW 208,0,0,9; RAW 208,1,0,445';
const START = 'RAW 205,0,0,0';

const versionOf = ({ send }) => send('RAW 136, 0, 0, 0').text;

function inLoader(rig, options) {
  const m = testTwin(rig, options);
  expect(m.send(ENTER)).toBeUndefined();
  return m;
}

/** The requests are those that the vendor's uploader sends for that image. The replies were worked out from the protocol. */
const DIALOGUE = `
  01F28192A3B4C5D6F8
  018800000000000089 023131383042313030
  01CE000000000000CF 020164CE0000010036
  01CE010000000000D0 020164CE0010400085
  01CE020000000000D1 020164CE0004000039
  01C8000000000000C9 020164C8000000002F
  01C900003038313194 020164C930383131FA
  01C9010035343456BE 020164C93534345623
  01C9020000000000CC 020164C90000000030
  01CA0000001040001B 020164CA0010400081
  01CB00000010400824 020164CB000001BDF0
  01D0000000000009DA 020164D00000000940
  01D00100000001BD90 020164D0000001BDF5
  01CD000000000000CE 020164CD0000000034
  018800000000000089 023131383056343435
  01880100000000008A 02016488049C042DC0`
  .trim()
  .split('\n')
  .map((line) => line.trim().split(' '));

describe('on the wire', () => {
  test.each(['serial', 'usb'])('an update over %s', (port) => {
    const host = hostOn(new Bus([new Twin()]), port);
    for (const [request, reply = ''] of DIALOGUE)
      expect(hex(host.send(Buffer.from(request, 'hex'))), request).toBe(reply);
  });

  test('an update over CAN', () => {
    const host = hostOn(new Bus([new Twin()]), 'can');
    host.type('S8\rO\r');
    for (const [request, reply] of DIALOGUE) {
      expect(host.type(`t0017${request.slice(2, 16)}\r`)).toBe(reply ? `z\rt0027${reply.slice(2, 16)}\r` : 'z\r');
    }
  });

  test('the loader has address 1 and its own rates on every interface, up to its reply to 205', () => {
    const m = testTwin();
    m.ok('SGP 66,0,7; SGP 76,0,9; SGP 71,0,$123; SGP 70,0,$45; SGP 69,0,5; SGP 87,0,20; SGP 75,0,200');
    const bus = new Bus([m.twin]);
    const [serial, usb, can] = ['serial', 'usb', 'can'].map((port) => hostOn(bus, port));
    can.type('S8\rO\r');
    expect(hex(serial.send(frame(7, 242, 0x81, 0x92, 0xa3b4c5d6)))).toBe('');
    for (const host of [serial, usb]) {
      expect(host.send(frame(7, 206), frame(20, 200), frame(0, 206), frame(1, 206))).toEqual(ok(206, 256));
    }
    expect(can.type('t1237CE000000000000\rt0017CE000000000000\r')).toBe('z\rz\rt00270164CE00000100\r');
    expect(m.twin.interfaces.state).toMatchObject({ baudRate: 115_200, canBitRate: 1_000_000 });
    expect(usb.send(frame(1, 205))).toEqual(ok(205));
    expect(usb.send(frame(7, 10, 66))).toEqual(frame(9, 7, 100, 10, 7));
    m.send(ENTER);
    expect(can.type('t0017CD000000000000\r')).toBe('z\rt00270164CD00000000\r');
  });

  test('the loader speaks binary on a module that starts in ASCII', () => {
    const m = testTwin();
    m.ok('SGP 67, 0, 1');
    m.send(ENTER);
    expect(hostOn(new Bus([m.twin])).send(frame(1, 206))).toEqual(ok(206, 256));
  });
});

describe('command 242', () => {
  test.each(['RAW 242, 0, $92, $A3B4C5D6', 'RAW 242, $81, 0, $A3B4C5D6', 'RAW 242, $81, $92, 1234'])(
    '%s does nothing',
    (text) => {
      const m = testTwin();
      expect([m.status(text), versionOf(m)]).toEqual([100, '1180V442']);
    },
  );

  test.each([
    ['1180', '1180B100', 0x049c_0100],
    ['6110', '6110B100', 0x17de_0100],
    ['3110', '3110B100', 0x0c26_0100],
    ['1140', '1140B100', 0x0474_0100],
    ['1110', '1110B100', 0x0456_0100],
    ['351', '351B1.00', 0x015f_0100],
  ])('stops the program and takes the torque from every motor of a %s', (module, text, number) => {
    const m = testTwin({ module });
    const axes = m.twin.profile.axisProfiles.filter((axis) => axis.hasDriver).map((axis) => axis.number);
    m.ok('SGP 77, 0, 1');
    m.start(`SIO 0, 2, 1; ${axes.map((axis) => `ROR ${axis}, 500`).join(';')}; Loop: JA Loop`);
    m.ms(500);
    const shaft = m.read('shaft');
    m.send(ENTER);
    m.twin.start();
    m.ms(5000);
    expect(m.twin.signals()).toMatchObject({ state: 'stopped', shaft, out0: 0 });
    expect(shaft).toBeGreaterThan(0);
    expect(axes.flatMap((axis) => [m.read(`axis${axis}.current`), m.read(`axis${axis}.rpm`)]).filter(Boolean)).toEqual(
      [],
    );
    expect([versionOf(m), m.ok('RAW 136, 1, 0, 0'), m.codes()]).toEqual([text, number, ['boot-loader']]);
    m.ok(START);
    m.ms(500);
    expect([m.twin.signals().state, m.read('current') > 0]).toEqual(['running', true]);
  });
});

test.each([
  [
    2,
    [
      'GAP 1, 0',
      'MST 0',
      'RAW 128,0,0,0',
      'RAW 135,0,0,0',
      'RAW 137,0,0,1234',
      'RAW 207,0,0,0',
      'RAW 255,0,0,1234',
      ENTER,
    ],
  ],
  [3, ['RAW 136,2,0,0', 'RAW 206,3,0,0', 'RAW 208,2,0,0']],
  [4, ['RAW 201,64,0,0', 'RAW 201,0,1,0', 'RAW 202,0,0,$103FFF', 'RAW 202,0,0,$140000', 'RAW 203,0,0,$103FFF']],
  [4, ['RAW 203,0,0,-1', 'RAW 204,0,0,$104001', 'RAW 204,0,0,$100000', 'RAW 204,0,0,$140000']],
])('the loader gives status %d for %j, and changes nothing', (status, commands) => {
  const m = inLoader();
  expect(commands.map(m.status)).toEqual(commands.map(() => status));
  expect(m.twin.eeprom()).toEqual(new Twin().eeprom());
});

describe('the flash', () => {
  test('holds a sealed version text at first', () => {
    const m = inLoader();
    const words = ['$104000', '$104004', '$104008', '$13FFF8', '$13FFFC'].map((at) => m.ok(`RAW 204, 0, 0, ${at}`));
    expect(words).toEqual([0x30383131, 0x32343456, -1, 8, 442]);
  });

  test('takes a page at any of its addresses, and the buffer is erased after that', () => {
    const m = inLoader();
    m.ok('RAW 200,0,0,0; RAW 201,63,0,$04030201; RAW 202,0,0,$1041FF; RAW 202,0,0,$104200');
    expect([m.ok('RAW 204,0,0,$1041FC'), m.ok('RAW 204,0,0,$1042FC')]).toEqual([0x04030201, -1]);
    expect(m.ok('RAW 203,0,0,$1041FD')).toBe(508 * 255 + 1 + 2);
  });

  test('has the layout of the real files on a TMCM-1110, and that of the rig on any module', () => {
    const layoutOf = (rig) => [0, 1, 2].map((type) => inLoader(rig).ok(`RAW 206, ${type}, 0, 0`));
    expect(layoutOf({ module: '1110' })).toEqual([512, 0x4000, 0x40000]);
    const rig = parseRig('flash: { start: 0x08008000, pageSize: 2048, size: 131072 }');
    expect(layoutOf(rig)).toEqual([2048, 0x0800_8000, 0x20000]);
    expect(inLoader(rig).ok('RAW 201,255,1,77; RAW 202,0,0,$0801F800; RAW 204,0,0,$0801FFFC')).toBe(77);
  });

  test.each([
    [{ pageSize: 300 }, 'the page size is 300, but must be a power of two'],
    [{ start: 0x104010 }, 'the start, 0x104010, is not the start of a page'],
    [{ start: 0x13ff00 }, 'the start, 0x13FF00, leaves no room for a firmware'],
    [{ size: 1000 }, 'the size is 1000, but must be one or more whole pages'],
  ])('cannot be %j', (flash, cause) => {
    expect(() => new Twin({ rig: { flash } })).toThrow(`rig.flash: ${cause}`);
    expect(() => parseRig(`supply: 24V\nflash: ${JSON.stringify(flash)}`, 'a.rig.yaml')).toThrow(
      new RegExp(`a.rig.yaml:2.*${cause}`),
    );
  });

  test('is not moved to fit another layout', () => {
    const m = inLoader();
    m.ok(WRITE);
    expect(() => new Twin({ rig: { flash: { start: 0x8000 } }, eeprom: m.twin.eeprom() })).toThrow(
      "data at 0x104000, and this module's firmware must lie from 0x8000 to 0x3FFFF",
    );
  });
});

describe('a start', () => {
  const OLD_SEAL = 'RAW 201,62,0,9; RAW 201,63,0,445; RAW 202,0,0,$13FF00';
  const STARTS = {
    'command 205': (m) => {
      m.ok(START);
      return m;
    },
    'a power cycle': (m) => {
      m.twin.powerCycle();
      return m;
    },
    'a new twin with the same EEPROM': (m) => testTwin({}, { eeprom: m.twin.eeprom() }),
  };

  describe.each(Object.entries(STARTS))('by %s', (_, restart) => {
    test.each([
      ['nothing was erased', 'RAW 201,0,0,1', '1180V442'],
      ['the flash was erased', 'RAW 200,0,0,0', '1180B100'],
      ['the old firmware was written over', 'RAW 202,0,0,$104000', '1180B100'],
      ['there is no seal', WRITE, '1180B100'],
      ['there is half a seal', `${WRITE}; RAW 208,0,0,9`, '1180B100'],
      ['the sum is wrong', `${WRITE}; RAW 208,0,0,9; RAW 208,1,0,444`, '1180B100'],
      ['the length is wrong', `${WRITE}; RAW 208,0,0,13; RAW 208,1,0,445`, '1180B100'],
      ['the length is 0', `${WRITE}; RAW 208,0,0,0; RAW 208,1,0,0`, '1180B100'],
      ['command 208 has sealed it', `${WRITE}; ${SEAL}`, '1180V445'],
      ['the last page has sealed it', `${WRITE}; ${OLD_SEAL}`, '1180V445'],
      ['an erase has followed the seal', `${WRITE}; ${SEAL}; ${WRITE}`, '1180B100'],
    ])('when %s', (_name, commands, version) => {
      const m = inLoader();
      m.ok(commands);
      expect(versionOf(restart(m))).toBe(version);
    });
  });

  test('keeps the settings and the program, and says that the image is not executed', () => {
    const m = testTwin();
    m.load('SGP 3, 2, 42; STOP');
    m.ok('SAP 4, 0, 321; STAP 4, 0; SGP 77, 0, 1');
    m.send(ENTER);
    m.ok(`${WRITE}; ${SEAL}; ${START}`);
    m.settle();
    expect([m.ok('GAP 4, 0'), m.read('var3')]).toEqual([321, 42]);
    expect(m.twin.diagnostics.at(-1)).toMatchObject({
      code: 'firmware-not-executed',
      message: expect.stringMatching(/1180V445 .* does not execute it: it still behaves as a TMCM-1180 with V4.42/),
    });
    m.send('RAW 137, 0, 0, 1234');
    expect(versionOf(m)).toBe('1180V445');
  });

  test('with no seal draws a warning', () => {
    const m = inLoader();
    m.ok(`${WRITE}; ${START}`);
    expect(m.codes()).toContain('unsealed-start');
  });
});

test('a snapshot holds the mode, the flash and the page buffer', () => {
  const m = testTwin();
  const fresh = m.twin.snapshot();
  m.send(ENTER);
  m.ok('RAW 200,0,0,0; RAW 201,5,0,77');
  const halfway = JSON.parse(JSON.stringify(m.twin.snapshot()));
  m.ok(`${WRITE}; ${SEAL}; ${START}`);
  m.twin.restore(halfway);
  expect([m.ok('RAW 204,0,0,$104000'), m.ok('RAW 202,0,0,$104000; RAW 204,0,0,$104014')]).toEqual([-1, 77]);
  m.twin.restore(fresh);
  expect([versionOf(m), m.twin.eeprom().flash]).toEqual(['1180V442', undefined]);
});
