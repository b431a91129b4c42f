// Advances one twin: it feeds the scope and the history, and freezes at breakpoints and after steps.
import { ProgramState } from '../protocol/control.js';
import type { ScopeRecorder } from '../recording/scope-recorder.js';
import { MAX_SCOPE_ROWS } from '../recording/scope-rows.js';
import type { Breakpoints, Signal, Watch } from '../twin/api.js';
import type { Twin } from '../twin/twin.js';
import type { Condition } from './condition.js';
import { History } from './history.js';
import { InstructionWatch } from './instruction-watch.js';

export class Debugger {
  frozen = false;
  readonly history: History;
  private readonly instructions: InstructionWatch;
  private stops: ReadonlyMap<number, Condition> = new Map();
  private watchedStops: Breakpoints | undefined;
  private scopeRowUs: number | undefined;
  private readers: (() => number)[] = [];
  /** Whether the step that is under way ends at this arrival. */
  private goal: (() => boolean) | undefined;

  constructor(
    readonly twin: Twin,
    private readonly scope: ScopeRecorder,
  ) {
    this.history = new History(twin);
    this.instructions = new InstructionWatch(twin, (pc) => this.stopsAt(pc));
    scope.reset(twin.profile);
    this.setExtraSignals([]);
  }

  setExtraSignals(signals: readonly Signal[]): void {
    const { twin, scope } = this;
    scope.setExtraSignals(twin.profile, signals);
    this.readers = scope.rows.signals.map((signal) => twin.reader(signal));
    twin.expectChange();
  }

  /** By address. */
  get breakpoints(): ReadonlyMap<number, Condition> {
    return this.stops;
  }

  set breakpoints(breakpoints: ReadonlyMap<number, Condition>) {
    this.stops = breakpoints;
    this.watchedStops = {
      has: (address) => breakpoints.has(address),
      stopsAt: (address) => this.stopsAt(address),
      arrived: () => this.instructions.arrived(),
    };
    this.twin.expectChange();
  }

  /** The virtual time that one row of the scope covers; undefined while nobody looks. */
  get rowUs(): number | undefined {
    return this.scopeRowUs;
  }

  set rowUs(rowUs: number | undefined) {
    if (rowUs !== this.scopeRowUs) this.twin.expectChange();
    this.scopeRowUs = rowUs;
  }

  get isStepping(): boolean {
    return this.goal !== undefined;
  }

  /** Gives how much time has passed, which is less than `us` if the twin froze. */
  advance(us: number): number {
    if (this.frozen) return 0;
    const { twin, rowUs } = this;
    const [startUs, endUs] = [twin.nowUs, twin.nowUs + us];
    this.history.checkpointIfDue();
    // What would fall out of the scope again within this advance is not recorded.
    const unrecordedUs = rowUs === undefined ? us : us - rowUs * MAX_SCOPE_ROWS;
    let going = unrecordedUs < 0 || twin.advance(unrecordedUs, this.watch(false));
    if (rowUs !== undefined) {
      const watch = this.watch(true);
      while (going) {
        const borderUs = (Math.floor(twin.nowUs / rowUs) + 1) * rowUs;
        going = twin.advance(Math.min(borderUs, endUs) - twin.nowUs, watch);
        if (twin.nowUs === borderUs) this.scope.close(borderUs);
        if (twin.nowUs === endUs) break;
      }
    }
    this.instructions.reset();
    if (!going) this.freeze();
    else if (twin.read('state') === ProgramState.stopped) this.goal = undefined;
    return twin.nowUs - startUs;
  }

  freeze(): void {
    [this.frozen, this.goal] = [true, undefined];
    this.scope.close(this.twin.nowUs);
  }

  thaw(): void {
    [this.frozen, this.goal] = [false, undefined];
  }

  /** Runs until the next instruction. `over` runs through subroutines and interrupt handlers. */
  step(over: boolean): void {
    this.stepToDepth(over ? this.twin.inspect().stack.length : undefined);
  }

  /** Runs until the present subroutine or handler has returned. False if the program is in neither. */
  stepOut(): boolean {
    const { stack, inHandler, interruptedDepth } = this.twin.inspect();
    if (stack.length === 0 && !inHandler) return false;
    this.stepToDepth(stack.length > interruptedDepth ? stack.length - 1 : -1);
    return true;
  }

  /** With a depth, it passes whatever has more calls on the stack. The end of the present handler always ends it. */
  private stepToDepth(depth: number | undefined): void {
    const from = this.twin.inspect();
    this.frozen = false;
    this.twin.expectChange();
    this.goal = () => {
      const { stack, inHandler, waiting } = this.twin.inspect();
      const leftHandler = from.inHandler && !inHandler;
      return depth === undefined || leftHandler || (stack.length <= depth && inHandler === from.inHandler && !waiting);
    };
  }

  /** False if the history does not reach that far. */
  stepBack(): boolean {
    return this.goBack(() => true);
  }

  /** To the last breakpoint that was reached, or else as far as the history goes. False if it has no earlier step. */
  runBack(): boolean {
    return this.goBack((twin) => this.isAtBreakpoint(twin));
  }

  /** A handler's return into a WAIT is not the program coming to that line. */
  isAtBreakpoint(twin = this.twin, pc = twin.read('pc')): boolean {
    return this.breakpoints.get(pc)?.(twin) === true && !twin.inspect().waiting;
  }

  private goBack(isGoal: Condition): boolean {
    this.freeze();
    if (!this.history.stepBack(isGoal)) return false;
    this.instructions.reset();
    this.scope.rewind(this.twin.nowUs);
    this.scope.sample(this.readers);
    this.scope.close(this.twin.nowUs);
    return true;
  }

  /** The program was replaced, so what came before cannot be shown in its source. */
  restart(): void {
    this.thaw();
    this.history.clear();
    this.instructions.reset();
  }

  private stopsAt(pc: number): boolean {
    return this.goal?.() || this.isAtBreakpoint(this.twin, pc);
  }

  /** Following every instruction is slow, so it is done only during a step. */
  private watch(recording: boolean): Watch | undefined {
    const { instructions } = this;
    const signals = recording ? this.scope.rows.signals : [];
    const sample = recording ? (): void => this.scope.sample(this.readers) : undefined;
    if (!this.goal && this.breakpoints.size === 0) return sample && { signals, visit: sample };
    return {
      ...(this.goal ? { signals: [...signals, ...instructions.signals] } : { signals, breakpoints: this.watchedStops }),
      executed: (address, next) => instructions.executed(address, next),
      holds: () => instructions.holds(),
      visit() {
        sample?.();
        instructions.visit();
      },
    };
  }
}
