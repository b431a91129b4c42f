// Whatever befalls an update, the module runs a whole firmware or waits in its loader, and a second run recovers it.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flashOf, imageOf, update } from '../../test/support/firmware.js';
import { fractions, tap } from '../../test/support/host.js';
import { testTwin } from '../../test/support/twin.js';
import { ConnectError, HostError } from '../host/errors.js';
import { twinTransport } from '../simulation/twin-transport.js';
import { Twin } from '../twin/twin.js';
import { Aftermath } from './update.js';

/** Small pages, so that a short update has every kind of step several times. */
const RIG = { flash: { pageSize: 16, start: 0x104000, size: 0x1000 } };
const IMAGE = imageOf(42);
const ASK_VERSION = { opcode: 136, type: 0, motor: 0, value: 0 };

class Killed extends Error {}

/** A module at address 3 that notes each seal of a wrong image, and each start with no seal. */
function watchedTwin(bytes) {
  const m = testTwin(RIG);
  m.ok('SGP 66, 0, 3; SGP 71, 0, 3; SAP 4, 0, 321; STAP 4, 0');
  m.load('MST 0; STOP');
  const { twin } = m;
  const wrongSeals = [];
  tap(twin, (text) => {
    if (text.startsWith('RAW 208') && twin.inBootLoader && !flashOf(twin, bytes.length).equals(bytes))
      wrongSeals.push(text);
  });
  return { twin, wrongSeals, before: twin.eeprom() };
}

async function expectRecovery({ twin, wrongSeals, before }, bytes, outcome, port) {
  const { flash } = twin.eeprom();
  const afterPowerCycle = new Twin({ rig: RIG, eeprom: twin.eeprom() }).execute(ASK_VERSION).text;
  expect(wrongSeals).toEqual([]);
  expect(twin.diagnostics.map(({ code }) => code)).not.toContain('unsealed-start');
  if (afterPowerCycle === '1180V442') expect(flash).toBeUndefined();
  else if (afterPowerCycle === '1180V445') expect(flashOf(twin, bytes.length)).toEqual(bytes);
  else expect(afterPowerCycle).toBe('1180B100');

  if (!(outcome instanceof Error))
    expect([outcome.updated, twin.execute(ASK_VERSION).text]).toEqual([true, '1180V445']);
  else if (!(outcome instanceof Killed)) {
    expect(outcome).toBeInstanceOf(HostError);
    if (!outcome.message.endsWith(`${Aftermath.erased}.`) && !outcome.message.endsWith(`${Aftermath.sealed}.`)) {
      expect(flash, outcome.message).toBeUndefined();
    }
  }

  expect(await update(bytes, { twin, port, address: 3 })).toMatchObject({ updated: true });
  expect([twin.execute(ASK_VERSION).text, flashOf(twin, bytes.length)]).toEqual(['1180V445', bytes]);
  expect(twin.eeprom()).toMatchObject(before);
}

/** Each is called in place of sending frame number `at`, and of every later one. */
const CUTS = {
  'the power, before a command': ({ isFirst, twin, send }) => {
    if (isFirst) twin.powerCycle();
    send();
  },
  'the power, during a command': ({ isFirst, twin, send, transport }) => {
    transport.setFaults(isFirst ? { drop: { next: 1 } } : {});
    send();
    if (isFirst) twin.powerCycle();
  },
  'the power, for good': ({ twin }) => twin.powerCycle(),
  'the wire': () => {},
  'the wire that brings the replies': ({ send, transport }) => {
    transport.setFaults({ drop: { rate: 1 } });
    send();
  },
  'the connection': ({ hangUp }) => hangUp(),
  'the process': () => {
    throw new Killed();
  },
};

async function updateWithCut(cut, at) {
  const watched = watchedTwin(IMAGE);
  const { twin } = watched;
  const frames = { count: 0, asked: 0, compared: 0 };
  let isGone = false;
  const open = async () => {
    if (isGone) throw new ConnectError('cannot open the port');
    const transport = twinTransport(twin);
    let receiver;
    const hangUp = () => {
      isGone = true;
      receiver.closed();
    };
    return {
      ...transport,
      listen(listener) {
        receiver = listener;
        transport.listen(listener);
      },
      write(bytes, address) {
        const send = () => transport.write(bytes, address);
        if (++frames.count < at) send();
        else cut({ isFirst: frames.count === at, twin, transport, send, hangUp });
      },
    };
  };
  const onProgress = ({ step }) => {
    if (step === 'enterLoader') frames.asked = frames.count;
    if (step === 'compare') frames.compared = frames.count;
  };
  const outcome = await update(IMAGE, { open, address: 3, onProgress }).catch((error) => error);
  return { watched, outcome, frames };
}

test.each(Object.entries(CUTS))('a cut of %s, at every step', async (_, cut) => {
  const { count, asked, compared } = (await updateWithCut(cut, Infinity)).frames;
  expect(compared - asked).toBeGreaterThan(30);
  for (let at = 1; at <= count; at++) {
    // Outside of these the module is only read, so a sample does.
    if ((at < asked || at > compared + 1) && at % 50 !== 1) continue;
    const { watched, outcome } = await updateWithCut(cut, at);
    await expectRecovery(watched, IMAGE, outcome).catch((error) => {
      throw new Error(`after a cut at frame ${at} of ${count}: ${outcome.message}`, { cause: error });
    });
  }
});

async function updateWithFaults(bytes, port, { seed, lostCommands, byUs, ...rates }) {
  const watched = watchedTwin(bytes);
  const next = fractions(seed);
  const faults = Object.fromEntries(Object.entries(rates).map(([name, rate]) => [name, { rate, byUs }]));
  const open = async () => {
    const transport = twinTransport(watched.twin, { port });
    transport.setFaults({ ...faults, seed: Math.floor(next() * 2 ** 31) });
    return { ...transport, write: (frame, address) => next() >= lostCommands && transport.write(frame, address) };
  };
  const outcome = await update(bytes, { open, address: 3 }).catch((error) => error);
  await expectRecovery(watched, bytes, outcome, port);
  return outcome;
}

test('replies that are dropped, late, garbled or doubled, and commands that are lost', async () => {
  const rate = fc.constantFrom(0, 0, 0.005, 0.02, 0.06);
  const seed = fc.integer({ min: 1, max: 2 ** 30 });
  const byUs = fc.constantFrom(300_000, 1_100_000, 2_500_000, 25_000_000);
  const faults = fc.record({ drop: rate, delay: rate, corrupt: rate, duplicate: rate, lostCommands: rate, byUs, seed });
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 16, max: 600 }),
      fc.constantFrom('serial', 'usb', 'can'),
      faults,
      async (length, port, plan) => {
        await updateWithFaults(imageOf(length, '1180V445', plan.seed), port, plan);
      },
    ),
  );
});

test.each([1, 2, 3])(
  'a line that spoils 3 replies in 100 does not stop an update of 200 pages (seed %d)',
  async (seed) => {
    const faults = { drop: 0.01, delay: 0.01, corrupt: 0.01, byUs: 1_500_000, lostCommands: 0, seed };
    expect(await updateWithFaults(imageOf(3200), 'serial', faults)).toMatchObject({ updated: true });
  },
);
