// One twin in real time, with no endpoints: for the workbench in a browser, and for the replay of a test.
import { profileNamed } from '../../../profile/modules.js';
import { Pacer } from '../../../simulation/pacer.js';
import { Bus } from '../../../twin/lines/bus.js';
import { Twin } from '../../../twin/twin.js';
import type { TwinServer } from '../platform.js';

export function localTwins(first: Twin): TwinServer {
  const bus = new Bus([first]);
  // The page's clock shows that time runs slower than was asked.
  const pacer = new Pacer(bus, { onTick() {}, warn() {} });
  return {
    bus,
    pacer,
    endpoints: [],
    replaceTwin(number, rig) {
      const old = bus.twins[number - 1];
      const twin = new Twin({
        rig,
        number,
        eeprom: old?.profile === profileNamed(rig.module) ? old.eeprom() : undefined,
      });
      pacer.replace(twin);
      return twin;
    },
    close: () => pacer.stop(),
  };
}
