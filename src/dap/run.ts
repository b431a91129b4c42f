// One run of a program on a twin, in real time and under the debugger.
import type { Condition } from '../debugger/condition.js';
import { Debugger } from '../debugger/debugger.js';
import { InputSchedule } from '../debugger/input-schedule.js';
import type { InputName } from '../profile/ports.js';
import { ProgramState } from '../protocol/control.js';
import { ScopeRecorder } from '../recording/scope-recorder.js';
import { Pacer } from '../simulation/pacer.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { Bus } from '../twin/lines/bus.js';
import { instructionUsOf } from '../twin/rig.js';
import { Twin } from '../twin/twin.js';
import type { World } from '../twin/world.js';
import type { Launch } from './launch.js';

export type StopReason = 'entry' | 'step' | 'breakpoint' | 'pause';

export interface RunListener {
  stopped(reason: StopReason): void;
  /** The program has stopped, and every motor rests. */
  ended(): void;
  diagnostic(diagnostic: Diagnostic): void;
  say(text: string): void;
}

export class Run {
  readonly twin: Twin;
  private readonly debug: Debugger;
  private readonly schedule: InputSchedule;
  private readonly bus: Bus;
  private readonly pacer: Pacer;
  private phase: 'loaded' | 'running' | 'paused' | 'ended' = 'loaded';
  private inputTimesUs: number[] = [];
  private hasToldOfStop = false;
  private readonly toldCodes = new Set<string>();

  /** Time stands still until `start`. */
  constructor(
    readonly launch: Launch,
    private readonly listener: RunListener,
  ) {
    const twin = new Twin({ rig: launch.rig });
    twin.load(launch.assembly);
    this.twin = twin;
    this.debug = new Debugger(twin, new ScopeRecorder());
    this.schedule = new InputSchedule(this.debug);
    twin.onInput = (again) => this.debug.history.record(again);
    twin.log.onDiagnostic = (diagnostic) => this.tell(diagnostic);
    this.bus = new Bus([twin]);
    this.bus.delegateAdvance(twin, (us) => this.advance(us));
    let hasWarned = false;
    const warn = (text: string): void => {
      if (!hasWarned) listener.say(`note: ${text}`);
      hasWarned = true;
    };
    const onTick = (): void => {
      if (this.phase === 'running' && this.schedule.hasInputsToCome) this.pacer.wake();
    };
    this.pacer = new Pacer(this.bus, { onTick, warn });
  }

  get isPaused(): boolean {
    return this.phase === 'paused';
  }

  get hasEnded(): boolean {
    return this.phase === 'ended';
  }

  set breakpoints(breakpoints: ReadonlyMap<number, Condition>) {
    this.change(() => {
      if (!this.launch.noDebug) this.debug.breakpoints = breakpoints;
    });
  }

  /** Acts on the twin, or reads it, at the present time. */
  change<Result>(act: (twin: Twin) => Result): Result {
    if (this.phase !== 'running') return act(this.twin);
    this.pacer.catchUp();
    const result = act(this.twin);
    // The change may have brought the program to a breakpoint, or to its end.
    this.advance(0);
    this.bus.advance(0);
    this.pacer.wake();
    return result;
  }

  start(): void {
    if (this.phase !== 'loaded') return;
    for (const diagnostic of this.twin.diagnostics) this.tell(diagnostic);
    this.twin.start();
    if (this.launch.stopOnEntry) {
      this.debug.step(false);
      this.debug.advance(0);
      this.halt('entry');
    } else this.go();
  }

  resume(): void {
    if (this.phase === 'running') return;
    this.requirePaused();
    this.debug.thaw();
    this.go();
  }

  step(kind: 'in' | 'over' | 'out'): void {
    this.requirePaused();
    if (this.twin.read('state') !== ProgramState.running)
      throw new InputError('The program has stopped, so there is no next step. Continue, step back or restart.');
    if (kind !== 'out') this.debug.step(kind === 'over');
    else if (!this.debug.stepOut()) throw new InputError('The program is not in a subroutine or an interrupt handler.');
    this.go();
    // Most steps end here and now. A WAIT, or a subroutine, takes its time.
    this.bus.advance(instructionUsOf(this.twin.rig));
  }

  /** One instruction, or else to the last breakpoint. */
  goBack(toBreakpoint: boolean): void {
    this.requirePaused();
    if (!(toBreakpoint ? this.debug.runBack() : this.debug.stepBack()))
      throw new InputError('There is no earlier step in the history.');
    this.schedule.rewind();
    const kept = this.inputTimesUs.filter((timeUs) => timeUs < this.twin.nowUs);
    if (kept.length < this.inputTimesUs.length)
      this.listener.say('What you set or sent since this point is undone too.');
    this.inputTimesUs = kept;
    const isAtBreakpoint = toBreakpoint && this.debug.isAtBreakpoint();
    if (toBreakpoint && !isAtBreakpoint) this.listener.say('No breakpoint was found. The history begins here.');
    this.listener.stopped(isAtBreakpoint ? 'breakpoint' : 'step');
  }

  pause(): void {
    if (this.phase === 'running') this.pacer.catchUp();
    if (this.phase === 'running') this.halt('pause');
    else this.requirePaused();
  }

  /** As `change`, for what a person sets or sends. */
  input<Result>(act: (twin: Twin) => Result): Result {
    return this.change((twin) => {
      const result = act(twin);
      this.inputTimesUs.push(twin.nowUs);
      return result;
    });
  }

  /** Without a change, it makes a pulse. */
  setInput(input: InputName, change?: Partial<World>): void {
    this.input((twin) => {
      // The end of the pulse would undo it.
      if (this.schedule.isInPulse(input))
        throw new InputError(`A pulse on ${input} is still under way. Let it end first.`);
      if (change) twin.set(change);
      else this.schedule.pulse(input);
    });
  }

  close(): void {
    this.phase = 'ended';
    this.debug.freeze();
    this.pacer.stop();
  }

  private requirePaused(): void {
    if (this.phase === 'running') throw new InputError('The program is running. Pause it first.');
    if (this.phase !== 'paused')
      throw new InputError(`The program has ${this.phase === 'ended' ? 'ended' : 'not started yet'}.`);
  }

  private go(): void {
    this.phase = 'running';
    this.pacer.speed = this.launch.speed;
    this.advance(0);
  }

  private halt(reason: StopReason): void {
    this.phase = 'paused';
    this.debug.freeze();
    this.pacer.speed = 0;
    this.listener.stopped(reason);
  }

  private advance(us: number): number {
    if (this.phase !== 'running') return 0;
    const { twin, debug } = this;
    const passedUs = this.schedule.advance(us);
    const hasStopped = twin.read('state') === ProgramState.stopped;
    if (debug.frozen) this.halt(debug.isAtBreakpoint() ? 'breakpoint' : 'step');
    else if (hasStopped && twin.runToRest(0)) this.end();
    else if (hasStopped && !this.hasToldOfStop)
      this.listener.say('The program has stopped, but a motor is still turning. The session ends when it rests.');
    this.hasToldOfStop = hasStopped;
    return passedUs;
  }

  private end(): void {
    this.close();
    // The twin holds some warnings back for a second, in case the next commands make them untrue.
    for (const diagnostic of this.twin.diagnostics) if (!this.toldCodes.has(diagnostic.code)) this.tell(diagnostic);
    this.listener.ended();
  }

  private tell(diagnostic: Diagnostic): void {
    this.toldCodes.add(diagnostic.code);
    this.listener.diagnostic(diagnostic);
  }
}
