// Twins in real time behind their endpoints: what `tmcl serve` is, and what the workbench stands on.
import { resolve } from 'node:path';
import { profileNamed } from '../../profile/modules.js';
import type { Program } from '../../protocol/program.js';
import { Pacer } from '../../simulation/pacer.js';
import type { Diagnostic } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import { type EepromImage, NEVER, type PortName } from '../../twin/api.js';
import { Bus } from '../../twin/lines/bus.js';
import { describeExchange } from '../../twin/lines/traffic.js';
import type { Rig } from '../../twin/rig.js';
import { Twin } from '../../twin/twin.js';
import type { Endpoint, Place } from './address.js';
import type { EepromFile } from './eeprom-file.js';
import { afterNewConnections } from './event-loop.js';
import type { OpenEndpoint, ServerContext } from './session.js';
import { openTcpEndpoint } from './tcp-endpoint.js';
import { openTerminalEndpoint } from './terminal-endpoint.js';

export interface ServerOptions {
  /** One for each module, from number 1 on. Each names its module, or else is a TMCM-1180. */
  rigs: readonly Rig[];
  endpoints: readonly { port: PortName; place: Place }[];
  /** Loaded into every module, and started. */
  program?: Program;
  /** The path of the EEPROM file. */
  eeprom?: string;
  speed: number;
  baudTiming?: boolean;
  /** The first occurrence of each. */
  onDiagnostic(diagnostic: Diagnostic, twin: Twin): void;
  /** Trouble of the server's own. It can come many times a second. */
  warn(text: string): void;
  /** Gets a line for each frame, and for each client that comes or goes. */
  log?(text: string): void;
}

function startProgram(twin: Twin, program: Program): void {
  twin.load(program);
  twin.start();
}

export class Server {
  readonly bus: Bus;
  readonly pacer: Pacer;
  readonly endpoints: Endpoint[] = [];
  readonly #opened: OpenEndpoint[] = [];
  #isOpen = false;

  constructor(
    private readonly options: ServerOptions,
    private readonly file: EepromFile | undefined,
  ) {
    const { rigs, baudTiming, warn, log } = options;
    const twins = rigs.map((rig, index) =>
      this.#makeTwin(index + 1, rig, file?.imageOf(index + 1, profileNamed(rig.module))),
    );
    this.bus = new Bus(twins, baudTiming ? { baudTiming } : { frameGapUs: NEVER });
    this.pacer = new Pacer(this.bus, { onTick: () => this.#isOpen && file?.saveSoon(), warn }, afterNewConnections);
    if (!log) return;
    this.bus.observe(({ timeUs, port, client, ...exchange }) =>
      log(`${(timeUs / 1e6).toFixed(3).padStart(9)} s ${port} #${client} ${describeExchange(exchange)}`),
    );
  }

  /** Opens the endpoints and starts the clock. If it throws, nothing is left open and the EEPROM file is unchanged. */
  async open(): Promise<void> {
    const { bus, pacer, options } = this;
    const { program, warn, log } = options;
    const context: ServerContext = { bus, pacer, hasWallClockSilence: !options.baudTiming, warn, log };
    try {
      if (program) for (const twin of bus.twins) startProgram(twin, program);
      for (const { port, place } of options.endpoints) {
        const opening =
          'path' in place ? openTerminalEndpoint(context, port, place.path) : openTcpEndpoint(context, port, place);
        const opened = await opening;
        this.#opened.push(opened);
        this.endpoints.push({ interface: port, address: opened.address });
      }
      this.file?.save();
    } catch (error) {
      this.#release();
      throw error;
    }
    this.#isOpen = true;
    pacer.speed = options.speed;
  }

  /**
   * A new twin with this rig, behind the same endpoints and connections. It gets the old one's EEPROM if it is the same
   * model. Throws an InputError if it is another, and the EEPROM is kept in a file.
   */
  replaceTwin(number: number, rig: Rig): Twin {
    const [old, profile] = [this.bus.twins[number - 1], profileNamed(rig.module)];
    this.file?.imageOf(number, profile);
    this.pacer.catchUp();
    const twin = this.#makeTwin(number, rig, old?.profile === profile ? old.eeprom() : undefined);
    this.pacer.replace(twin);
    return twin;
  }

  /** Throws an InputError, once all is closed, if the last stores could not be saved. */
  close(): void {
    try {
      this.pacer.catchUp();
      this.file?.save();
    } finally {
      this.#release();
    }
  }

  #release(): void {
    this.pacer.stop();
    for (const opened of this.#opened.splice(0)) opened.close();
    this.file?.close();
  }

  #makeTwin(number: number, rig: Rig, eeprom: Partial<EepromImage> | undefined): Twin {
    const twin = new Twin({ rig, number, eeprom });
    twin.log.onDiagnostic = (diagnostic) => this.options.onDiagnostic(diagnostic, twin);
    for (const diagnostic of twin.diagnostics) this.options.onDiagnostic(diagnostic, twin);
    this.file?.keep(twin);
    return twin;
  }
}

/** Resolves once every endpoint listens. Throws an InputError. */
export async function startServer(options: ServerOptions): Promise<Server> {
  const { eeprom, endpoints, warn } = options;
  if (
    eeprom !== undefined &&
    endpoints.some(({ place }) => 'path' in place && resolve(place.path) === resolve(eeprom))
  ) {
    throw new InputError(`${eeprom} cannot be both the EEPROM file and a pseudo-terminal`);
  }
  const file = eeprom === undefined ? undefined : new (await import('./eeprom-file.js')).EepromFile(eeprom, warn);
  let server: Server;
  try {
    server = new Server(options, file);
  } catch (error) {
    file?.close();
    throw error;
  }
  await server.open();
  return server;
}
