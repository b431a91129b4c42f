// Twins in the same process, on virtual time. Time passes only while the host waits, and then at once.
import type { Clock } from '../host/clock.js';
import { slcanTransport } from '../host/slcan-transport.js';
import type { Receiver, Transport } from '../host/transport.js';
import { Bus } from '../twin/lines/bus.js';
import type { ReplyFaults } from '../twin/lines/faults.js';
import { Twin } from '../twin/twin.js';
import { defer } from './defer.js';

export interface TwinTransportOptions {
  /** Which of the module's interfaces to use. Default: `serial`. */
  port?: 'serial' | 'usb' | 'can';
  /** Gives bytes their real time on the line. Default: a reply takes no time. */
  baudTiming?: boolean;
}

export interface TwinTransport extends Transport {
  readonly clock: Clock;
  /** Spoils replies from now on; `{}` ends that. */
  setFaults(faults: ReplyFaults): void;
}

interface Alarm {
  atUs: number;
  callback: () => void;
}

class VirtualClock implements Clock {
  /** Set by whoever hands bytes to the host, which must get its turn before more time passes. */
  hostHasWork = false;
  /** The earliest first. */
  private readonly alarms: Alarm[] = [];
  private stepIsDue = false;

  constructor(private readonly bus: Bus) {}

  nowMs(): number {
    return this.bus.nowUs / 1000;
  }

  after(ms: number, callback: () => void): () => void {
    const alarm = { atUs: this.bus.nowUs + Math.max(0, Math.ceil(ms * 1000)), callback };
    this.alarms.splice(this.alarms.findLastIndex(({ atUs }) => atUs <= alarm.atUs) + 1, 0, alarm);
    this.requestStep();
    return () => {
      const index = this.alarms.indexOf(alarm);
      if (index >= 0) this.alarms.splice(index, 1);
    };
  }

  private requestStep(): void {
    if (this.stepIsDue || this.alarms.length === 0) return;
    this.stepIsDue = true;
    defer(() => this.step());
  }

  private step(): void {
    const { bus } = this;
    const [alarm] = this.alarms;
    this.stepIsDue = false;
    if (!alarm) return;
    this.hostHasWork = false;
    do
      bus.advance(Math.max(Math.min(1, alarm.atUs - bus.nowUs), Math.min(alarm.atUs, bus.nextLineEventUs) - bus.nowUs));
    while (!this.hostHasWork && bus.nowUs < alarm.atUs);
    if (!this.hostHasWork) this.alarms.shift()?.callback();
    this.requestStep();
  }
}

/** A line to these twins, which share it as modules share an RS485 or CAN bus. Default: one fresh twin. */
export function twinTransport(
  twins: Twin | readonly Twin[] = new Twin(),
  { port = 'serial', baudTiming }: TwinTransportOptions = {},
): TwinTransport {
  const bus = new Bus([twins].flat(), { baudTiming });
  const clock = new VirtualClock(bus);
  let receiver: Receiver | undefined;
  const connection = bus.connect(port, (bytes) => {
    clock.hostHasWork = true;
    receiver?.data(bytes);
  });
  const bytes: Transport = {
    name: 'twin:',
    clock,
    listen(listener) {
      receiver = listener;
    },
    write(frame) {
      // The caller may have changed a twin directly.
      bus.advance(0);
      connection.write(frame);
    },
    close: async () => connection.close(),
  };
  return { ...(port === 'can' ? slcanTransport(bytes) : bytes), clock, setFaults: (faults) => bus.setFaults(faults) };
}
