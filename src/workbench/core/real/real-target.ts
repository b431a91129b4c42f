// A module at the end of a wire, with as much of a debugger as that allows.
import { sleep, wallClock } from '../../../host/clock.js';
import { effectOf } from '../../../host/effects.js';
import { AbortError, AsciiModeError, ConnectionClosedError } from '../../../host/errors.js';
import { identify, whyNoUnits } from '../../../host/identity.js';
import { Module, type ModuleOptions } from '../../../host/module.js';
import { readCell } from '../../../host/program-memory.js';
import { readCommand } from '../../../host/values.js';
import { NO_MODULE } from '../../../profile/module-choice.js';
import { DEFAULT_PROFILE, isKnown } from '../../../profile/modules.js';
import type { ParameterSpec } from '../../../profile/parameter.js';
import type { Profile } from '../../../profile/profile.js';
import { type ProgramStateName, programStateName } from '../../../protocol/control.js';
import { Opcode } from '../../../protocol/instructions.js';
import { ScopeRecorder } from '../../../recording/scope-recorder.js';
import { type Reading, readParameters } from '../../../settings/read.js';
import type { Live } from '../messages.js';
import type { ModulePort } from '../platform.js';
import type { NamedRig } from '../sources.js';
import type { RunRequest, Target } from '../target.js';
import { TrafficRecorder } from '../traffic-recorder.js';
import { Poller } from './poller.js';
import { RestartCounter } from './restart-counter.js';

const ROUND_PAUSE_MS = 20;
/** Samples that lie further apart than this, as they do during a download, are not joined. */
const MAX_ROUND_US = 1_000_000;
const RETRY_MS = 500;
const STEP_OVER_PAUSE_MS = 2;
const CALLS: readonly number[] = [Opcode.CSUB, Opcode.CALL];

export class RealTarget implements Target {
  readonly scope = new ScopeRecorder();
  readonly traffic = new TrafficRecorder(() => this.nowUs);
  readonly diagnostics = [];
  setup: Target['setup'];
  private poller = new Poller(DEFAULT_PROFILE);
  private readonly startMs = performance.now();
  private connection: Promise<Module> | undefined;
  private address: number;
  private fault: string | undefined;
  private noUnits: string | undefined;
  private readonly restarts = new RestartCounter();
  private watched = false;
  private polling = false;
  /** The wire has no pause: the program is stopped, and this says that it is meant to go on. */
  private paused = false;
  private steppingOver: object | undefined;

  constructor(
    private readonly port: ModulePort,
    private readonly options: ModuleOptions,
    { rig, name }: NamedRig,
  ) {
    this.address = options.address ?? 1;
    const module = { name: this.profile.name, axes: this.profile.axes };
    this.setup = { target: { kind: 'real', port: port.name, can: port.can }, module, rig, rigName: name };
    this.scope.reset(this.profile);
  }

  /** The default, until the module has said what it is. */
  get profile(): Profile {
    return this.poller.profile;
  }

  get fixedModule(): string {
    return isKnown(this.profile) ? this.profile.name : NO_MODULE;
  }

  /** Opens the port again if it was lost. */
  module(): Promise<Module> {
    this.connection ??= this.port.open().then(
      (transport) => new Module(this.traffic.tap(transport), { ...this.options, address: this.address }),
      (error: unknown) => {
        this.connection = undefined;
        throw error;
      },
    );
    return this.connection;
  }

  setWatched(watched: boolean): void {
    this.watched = watched;
    if (!this.polling) void this.poll();
  }

  live(): Live {
    const { nowUs: timeUs, state, address, fault, noUnits } = this;
    return { timeUs, state, address, fault, noUnits, restarts: this.restarts.count, ...this.poller.liveValues() };
  }

  async readParameters(specs: readonly ParameterSpec[]): Promise<Reading[]> {
    // Reading the extended error flags would clear them under the program's eyes.
    const harmless = specs.filter((spec) => effectOf(readCommand(spec), false) === 'read');
    return readParameters(await this.module(), harmless);
  }

  async run({ assembly, program, paused }: RunRequest, signal: AbortSignal): Promise<void> {
    const module = await this.module();
    this.forgetPause();
    this.setup = { ...this.setup, program: undefined };
    await module.upload(assembly, { signal });
    this.adopt(await identify(module.session({ signal })));
    this.setup = { ...this.setup, program };
    this.poller.variables = program.variables.map(([, number]) => number);
    if (!paused) await module.runProgram(0, { signal });
    await this.poller.readInterpreter(module.session());
    this.paused = paused && !signal.aborted;
  }

  async pause(): Promise<void> {
    this.steppingOver = undefined;
    const module = await this.module();
    const session = module.session();
    // A program that has just ended is not paused: going on would run the cells after its STOP.
    const { state } = await module.programStatus();
    await module.stopProgram();
    await this.poller.readInterpreter(session);
    this.paused = (this.paused || state !== 'stopped') && !session.stopped;
  }

  async resume(): Promise<void> {
    const module = await this.module();
    await module.resumeProgram();
    await this.poller.readInterpreter(module.session());
    this.forgetPause();
  }

  /** The wire has no breakpoints, so a subroutine is stepped through one instruction at a time. */
  async step(over: boolean, signal: AbortSignal): Promise<void> {
    const module = await this.module();
    const { pc } = await module.programStatus({ signal });
    const isCall = over && CALLS.includes((await readCell(module.session({ signal }), pc)).opcode);
    const mine = isCall ? {} : undefined;
    this.steppingOver = mine;
    try {
      await module.stepProgram({ signal });
      this.paused = false;
      while (mine && this.steppingOver === mine) {
        const now = await module.programStatus({ signal });
        if (now.pc === pc + 1 || now.state !== 'paused' || this.steppingOver !== mine) break;
        await module.stepProgram({ signal });
        await module.sleep(STEP_OVER_PAUSE_MS, { signal });
      }
      await this.poller.readInterpreter(module.session());
    } finally {
      if (this.steppingOver === mine) this.steppingOver = undefined;
    }
  }

  async stop(): Promise<void> {
    this.forgetPause();
    await (await this.module()).stop();
    this.traffic.startedMotion = false;
  }

  /** The Stop button goes with the server, so what the workbench set going does not outlive it. */
  async close(): Promise<void> {
    this.watched = false;
    try {
      if (this.traffic.startedMotion) await this.stop();
    } finally {
      await this.disconnect();
    }
  }

  private get nowUs(): number {
    return Math.round((performance.now() - this.startMs) * 1000);
  }

  private get state(): ProgramStateName {
    const reported = programStateName(this.poller.value('state'));
    if (this.steppingOver) return 'running';
    return this.paused && reported === 'stopped' ? 'paused' : reported;
  }

  /** After the port was lost, another module may be there. */
  private adopt(profile: Profile): void {
    const { name, axes } = profile;
    if (name === this.profile.name && axes === this.profile.axes) return;
    this.poller = new Poller(profile);
    this.scope.reset(profile);
    this.setup = { ...this.setup, module: { name, axes }, program: undefined };
  }

  private forgetPause(): void {
    [this.paused, this.steppingOver] = [false, undefined];
  }

  private async disconnect(): Promise<void> {
    const { connection } = this;
    this.connection = undefined;
    await (await connection?.catch(() => undefined))?.close();
  }

  private async poll(): Promise<void> {
    for (this.polling = true; this.watched; await sleep(wallClock, this.fault ? RETRY_MS : ROUND_PAUSE_MS)) {
      try {
        const module = await this.module();
        const session = module.session();
        this.adopt(await identify(session));
        this.noUnits = await whyNoUnits(session);
        await this.poller.round(session);
        const afterGap =
          this.fault !== undefined || (this.scope.rows.length > 0 && this.nowUs - this.scope.rows.endUs > MAX_ROUND_US);
        const restarted = await this.restarts.look(session, afterGap);
        if (restarted) this.forgetPause();
        if (afterGap || restarted) this.scope.markGap();
        [this.address, this.fault] = [module.address, undefined];
        if (this.state === 'running') this.paused = false;
        this.scope.sample(this.scope.rows.signals.map((signal) => () => this.poller.value(signal)));
        this.scope.close(this.nowUs);
      } catch (error) {
        this.scope.markGap();
        const advice = error instanceof AsciiModeError ? '. Stop switches it back' : '';
        if (!(error instanceof AbortError)) this.fault = (error as Error).message + advice;
        if (error instanceof ConnectionClosedError) await this.disconnect();
      }
    }
    this.polling = false;
  }
}
