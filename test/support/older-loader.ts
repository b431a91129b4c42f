// A module whose boot loader is as unkind as the public updaters allow for. It shares no code with the twin's loader.
import { ConnectError } from '../../src/host/errors.js';
import { twinTransport } from '../../src/simulation/twin-transport.js';
import { Bus } from '../../src/twin/lines/bus.js';
import { Twin } from '../../src/twin/twin.js';
import { frame } from './lines.js';

const [START, PAGE, SIZE] = [0x4000, 512, 0x40000];

/**
 * A TMCM-1110 of 2011. Its loader hears only its own baud rate, and nothing while it is busy. It replies with the value 0,
 * ignores unknown commands, refuses command 208 unless `has208`, does not answer command 205, and
 * hangs if that comes with no seal. A write can only clear bits, and leaves the page buffer as it is.
 *
 * `usb`: the port is gone for 3 s at each restart. `legacy`: its loader speaks another protocol, at the firmware's rate.
 * `spoil(flash)` is called after each page. `heard` lists the commands that its loader got.
 */
export function olderModule({ usb = false, legacy = false, has208 = false, layout = {}, spoil = () => {} } = {}) {
  const twin = new Twin({ module: '1110' });
  const { clock } = twinTransport();
  const flash = Buffer.alloc(SIZE, 0xff);
  const buffer = Buffer.alloc(PAGE, 0x5a);
  const module = { twin, flash, heard: [], state: 'firmware', isErased: false };
  let [receiver, busyUntilMs, goneUntilMs] = [undefined, 0, 0];
  const sum = (length) => flash.subarray(START, START + length).reduce((total, byte) => total + byte, 0);

  const restart = (state) => {
    module.state = state;
    twin.powerCycle();
    busyUntilMs = clock.nowMs() + 800;
    if (!usb) return;
    goneUntilMs = clock.nowMs() + 3000;
    receiver.closed('the device is gone');
  };

  const firmware = new Bus([twin]).connect(usb ? 'usb' : 'serial', (reply) => {
    const version = /1110V\d{3}/.exec(flash.toString('latin1'))?.[0];
    const isText = Buffer.from(reply).includes('1110V');
    receiver.data(isText && version ? Buffer.from(`\x02${version}`) : reply);
  });

  function inLoader(bytes) {
    const [address, opcode, type, motor] = bytes;
    const value = bytes.readUInt32BE(4);
    if (address !== 1 || !frame(1, opcode, type, motor, value).equals(bytes)) return;
    module.heard.push(opcode);
    const reply = (result = 0, afterMs = 1, status = 100) => {
      const to = receiver;
      busyUntilMs = clock.nowMs() + afterMs;
      clock.after(afterMs, () => to.data(Buffer.isBuffer(result) ? result : frame(2, 1, status, opcode, result)));
    };
    if (legacy) return;
    if (opcode === 136) reply(type === 0 ? Buffer.from('\x021110B101') : 0x0456_0101);
    else if (opcode === 206) reply([layout.page ?? PAGE, layout.start ?? START, layout.size ?? SIZE][type]);
    else if (opcode === 200) {
      flash.fill(0xff);
      module.isErased = true;
      reply(0, 17_000);
    } else if (opcode === 201) {
      buffer.writeUInt32LE(value, 4 * (type + 256 * motor));
      reply();
    } else if (opcode === 202) {
      for (const [offset, byte] of buffer.entries()) flash[value - (value % PAGE) + offset] &= byte;
      spoil(flash);
      reply(0, 40);
    } else if (opcode === 203) reply(sum(value + 1 - START), 100);
    else if (opcode === 208 && has208) {
      flash.writeUInt32LE(value, SIZE - 8 + 4 * type);
      reply(0, 1500);
    } else if (opcode === 208) reply(0, 1, 2);
    else if (opcode === 205) {
      const isSealed = sum(flash.readUInt32LE(SIZE - 8)) === flash.readUInt32LE(SIZE - 4);
      restart(isSealed || !module.isErased ? 'firmware' : 'hung');
    }
  }

  module.open = async (rates) => {
    if (clock.nowMs() < goneUntilMs) throw new ConnectError('cannot open COM4: file not found');
    return {
      name: 'COM4',
      clock,
      syncFirst: 'all',
      listen(listener) {
        receiver = listener;
      },
      write(written) {
        const bytes = Buffer.from(written);
        const rate = module.state === 'loader' && !legacy ? 'loader' : 'firmware';
        if (clock.nowMs() < busyUntilMs || module.state === 'hung' || (!usb && rates !== rate)) return;
        if (module.state === 'loader') inLoader(bytes);
        else if (bytes.equals(frame(twin.settings.serialAddress, 242, 0x81, 0x92, 0xa3b4c5d6))) restart('loader');
        else firmware.write(bytes);
      },
      close: async () => {},
    };
  };
  module.image = (length) => flash.subarray(START, START + length);
  return module;
}
