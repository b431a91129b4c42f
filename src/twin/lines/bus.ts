// Twins on a shared serial line, a USB cable and a CAN bus: everything between a host's bytes and `twin.execute`.
//
// Within one microsecond: the twins, then their unasked replies, then the connections in the order in which they were
// made (bytes for the host before bytes from it), and last whatever the caller does.
import { InputError } from '../../text/input-error.js';
import { NEVER, type PortName } from '../api.js';
import type { Twin } from '../twin.js';
import { CanAdapter } from './can-adapter.js';
import { FaultSource, type ReplyFaults } from './faults.js';
import { type BusContext, Line, type Protocol } from './line.js';
import { SerialProtocol } from './serial-protocol.js';
import { type Station, Stations } from './stations.js';
import type { Traffic } from './traffic.js';

/** Assumed: more silence than this discards a partial frame. */
const FRAME_GAP_US = 5000;
/** A lazy advance may send the target-reached message this late, and so need not stop at every instruction. */
const LAZY_REPORT_US = 1000;

interface BusOptions {
  /** Serial bytes and CAN frames take their time on the line. Default: a command is answered within `write`. */
  baudTiming?: boolean;
  /** Default 5 ms. NEVER leaves it to the caller, through `noteSilence`. */
  frameGapUs?: number;
}

export interface Connection {
  /** As `Traffic` names it. */
  readonly client: number;
  /** Part of a binary frame has come. */
  readonly isMidFrame: boolean;
  /** No byte is under way, in either direction. */
  readonly isIdle: boolean;
  write(bytes: Uint8Array): void;
  /** Discards a partial frame. */
  noteSilence(): void;
  /** What is still under way is lost. */
  close(): void;
}

/** Advances the twin in the bus's place, and gives by how much: less than `us` ends the bus's advance there. */
export type Advancer = (us: number, twin: Twin) => number;

interface Client {
  line: Line;
  protocol: Protocol;
  receive: (bytes: Uint8Array) => void;
  lastByteUs: number;
}

export class Bus {
  /** Set while the caller lets no time pass. A reply then skips the telegram pause, which would never end. */
  isFrozen = false;
  readonly #context: BusContext;
  readonly #frameGapUs: number;
  readonly #clients = new Map<number, Client>();
  /** Those with bytes under way, and the unasked replies that are still to be put on their line. */
  readonly #busy: Client[] = [];
  readonly #reports: { station: Station; client: number; mask: number }[] = [];
  #delegated: { station: Station; advancer: Advancer } | undefined;
  #connections = 0;
  #isDelivering = false;

  /** A twin belongs to one bus. Whoever changes one directly calls `advance(0)`, so that the bus takes note. */
  constructor(twins: readonly Twin[], { baudTiming = false, frameGapUs = FRAME_GAP_US }: BusOptions = {}) {
    const clock = { nowUs: 0 };
    const stations = new Stations(twins, clock);
    this.#context = {
      clock,
      stations,
      baudTiming,
      observers: new Set(),
      faults: new FaultSource({}),
      motionPauseUs: 0,
    };
    this.#frameGapUs = frameGapUs;
    for (const station of stations.all) this.#adopt(station, station.twin);
  }

  /** The bus's own clock, which starts at 0 whatever the twins' times are. */
  get nowUs(): number {
    return this.#context.clock.nowUs;
  }

  get twins(): Twin[] {
    return this.#context.stations.all.map(({ twin }) => twin);
  }

  /** When anything next happens, an instruction included; NEVER if nothing will. */
  get nextEventUs(): number {
    const { stations } = this.#context;
    return Math.max(this.nowUs, Math.min(this.nextLineEventUs, stations.nextEventUs(stations.all)));
  }

  /** No host receives anything before this time unless it writes; NEVER if none will. */
  get nextLineEventUs(): number {
    return this.#nextStopUs(0);
  }

  /** `receive` gets each reply in one piece, and may write. A `can` connection speaks SLCAN. */
  connect(port: PortName, receive: (bytes: Uint8Array) => void): Connection {
    const line = new Line(this.#context, port, ++this.#connections);
    const protocol = port === 'can' ? new CanAdapter(line) : new SerialProtocol(line);
    const client = { line, protocol, receive, lastByteUs: 0 };
    this.#clients.set(line.client, client);
    return {
      client: line.client,
      get isMidFrame() {
        return protocol.isMidFrame;
      },
      get isIdle() {
        return line.queues.isIdle;
      },
      write: (bytes) => this.#write(client, bytes),
      noteSilence: () => protocol.noteSilence(),
      close: () => {
        this.#clients.delete(line.client);
        this.#noteWork(client);
      },
    };
  }

  /** Lets time pass for the lines and every twin. Gives false if the advancer ended it early. */
  advance(us: number): boolean {
    const { stations } = this.#context;
    stations.settleAll();
    const finished = this.#pass(us, true);
    stations.settleAll();
    return finished;
  }

  /**
   * The same at the cost of one twin: the others catch up when a command reaches them, or at the next `advance`. Until
   * then the bus can miss that a program has given its module the address of another.
   */
  advanceLazily(us: number): boolean {
    return this.#pass(us, false);
  }

  /** Replaces all earlier faults; `{}` ends them. They strike the replies of every connection. */
  setFaults(faults: ReplyFaults): void {
    this.#context.faults = new FaultSource(faults);
  }

  /** Holds back the binary replies to ROR, ROL and MVP for this long, where bytes take no time. */
  setMotionPause(us: number): void {
    this.#context.motionPauseUs = us;
  }

  /** Tells of every request and reply until the function that it gives is called. */
  observe(observer: (traffic: Traffic) => void): () => void {
    this.#context.observers.add(observer);
    return () => this.#context.observers.delete(observer);
  }

  /** Hands the advancing of one twin, and of any that replaces it, to a debugger. */
  delegateAdvance(twin: Twin, advancer: Advancer | undefined): void {
    const station = this.#stationOf(twin);
    this.#context.stations.settle(station);
    this.#delegated = advancer && { station, advancer };
  }

  /** Puts a twin in the place of the one with its number. The connections stay. */
  replace(twin: Twin): void {
    const station = this.#stationOf(twin);
    station.twin.interfaces.onTargetReached = undefined;
    this.#adopt(station, twin);
  }

  /** Any event of a twin that has been asked for the target-reached message may be the one that sends it. */
  #nextStopUs(reportSlackUs: number): number {
    const { stations, clock } = this.#context;
    if (this.#reports.length > 0) return clock.nowUs;
    const { reporting } = stations;
    let nextUs = reporting.size > 0 ? Math.max(clock.nowUs + reportSlackUs, stations.nextEventUs(reporting)) : NEVER;
    for (const { line } of this.#busy) nextUs = Math.min(nextUs, line.nextEventUs(this.isFrozen));
    return Math.max(clock.nowUs, nextUs);
  }

  #pass(us: number, isExact: boolean): boolean {
    if (!Number.isSafeInteger(us) || us < 0) throw new InputError(`cannot advance by ${us} microseconds`);
    const { clock, stations } = this.#context;
    const endUs = clock.nowUs + us;
    this.#deliver();
    while (clock.nowUs < endUs) {
      const stepUs = Math.max(1, Math.min(endUs, this.#nextStopUs(isExact ? 0 : LAZY_REPORT_US)) - clock.nowUs);
      const passedUs = this.#delegated?.advancer(stepUs, this.#delegated.station.twin) ?? stepUs;
      clock.nowUs += passedUs;
      if (this.#delegated) this.#delegated.station.reachedUs = clock.nowUs;
      for (const station of stations.reporting) stations.settle(station);
      if (isExact && (this.#reports.length > 0 || this.#firstDue())) stations.settleAll();
      this.#deliver();
      if (passedUs < stepUs) return false;
    }
    return true;
  }

  #stationOf({ number }: Twin): Station {
    const station = this.#context.stations.all.find(({ twin }) => twin.number === number);
    if (!station) throw new InputError(`there is no module ${number} on this bus`);
    return station;
  }

  #adopt(station: Station, twin: Twin): void {
    station.twin = twin;
    station.reachedUs = this.nowUs;
    // Only noted here: the twin is in the middle of its advance, and a host that receives may write.
    twin.interfaces.onTargetReached = ({ client }, mask) => {
      if (this.#clients.has(client)) this.#reports.push({ station, client, mask });
    };
    this.#context.stations.settle(station);
  }

  #write(client: Client, bytes: Uint8Array): void {
    const { line } = client;
    if (!this.#clients.has(line.client)) return;
    line.stations.expectChanges();
    this.#queueReports();
    const { byteUs } = line;
    if (byteUs > 0) {
      if (line.queues.queueArrival(bytes, this.nowUs, byteUs) > 0) line.reportOverrun('commands');
      this.#noteWork(client);
    } else {
      for (let i = 0; i < bytes.length; i++) {
        this.#take(client, bytes[i] as number, 0);
        if (line.queues.isIdle) continue;
        this.#noteWork(client);
        if (!this.#isDelivering) this.#deliver();
      }
    }
    if (!this.#isDelivering) this.#deliver();
  }

  #take(client: Client, byte: number, byteUs: number): void {
    const { nowUs } = this.#context.clock;
    if (nowUs - byteUs - client.lastByteUs > this.#frameGapUs) client.protocol.noteSilence();
    client.lastByteUs = nowUs;
    client.protocol.take(byte);
  }

  #noteWork(client: Client): void {
    const index = this.#busy.indexOf(client);
    const isBusy = !client.line.queues.isIdle && this.#clients.has(client.line.client);
    if (isBusy && index < 0) this.#busy.push(client);
    else if (!isBusy && index >= 0) this.#busy.splice(index, 1);
  }

  #queueReports(): void {
    if (this.#reports.length === 0) return;
    for (const { station, client: number, mask } of this.#reports.splice(0)) {
      const client = this.#clients.get(number);
      client?.protocol.reportTargetReached(station, mask);
      if (client) this.#noteWork(client);
    }
  }

  #firstDue(): Client | undefined {
    let first: Client | undefined;
    for (const client of this.#busy) {
      const { line } = client;
      if (line.nextEventUs(this.isFrozen) <= this.nowUs && (!first || line.client < first.line.client)) first = client;
    }
    return first;
  }

  /** Moves whatever is due. A write from within `receive` only queues its reply, so a dialogue does not recurse. */
  #deliver(): void {
    this.#queueReports();
    const wasDelivering = this.#isDelivering;
    this.#isDelivering = true;
    try {
      for (let client = this.#firstDue(); client; client = this.#firstDue()) {
        const { queues, byteUs } = client.line;
        const bytes = queues.departureUs(this.isFrozen) <= this.nowUs ? queues.takeDeparture() : undefined;
        if (!bytes) this.#take(client, queues.takeArrival(), byteUs);
        this.#noteWork(client);
        if (bytes) client.receive(bytes);
      }
    } finally {
      this.#isDelivering = wasDelivering;
    }
  }
}
