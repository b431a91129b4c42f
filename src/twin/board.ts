// The parts of one module and its machine, wired together, and the order in which things happen to them.
//
// Within one microsecond: the machine, then the heartbeats and messages, then the timers, then the end of a WAIT, then
// the entry into a handler, then the program's instruction, and last whatever the caller does.
import { interruptSpec } from '../profile/interrupts.js';
import type { Instruction } from '../protocol/instructions.js';
import type { Activity, EepromImage, UserFunction } from './api.js';
import { initialRegisters } from './chips/registers.js';
import { DiagnosticLog } from './diagnostic-log.js';
import { Eeprom } from './firmware/eeprom.js';
import { Interpreter } from './firmware/interpreter.js';
import { Interrupts } from './firmware/interrupts.js';
import { Link } from './firmware/link.js';
import { Motion } from './firmware/motion.js';
import { MotionTraps } from './firmware/motion-traps.js';
import { initialRam } from './firmware/power-up.js';
import { Settings } from './firmware/settings.js';
import { initialWorld, type Model, modelOf } from './machine/model.js';
import type { Rig } from './machine/rig.js';
import type { World } from './machine/world.js';

export class Board {
  readonly clock = { nowUs: 0, instructions: 0 };
  readonly registers = initialRegisters();
  readonly ram = initialRam();
  readonly model: Model;
  readonly world: World;
  readonly settings: Settings;
  readonly eeprom: Eeprom;
  readonly log: DiagnosticLog;
  readonly interrupts: Interrupts;
  readonly interpreter: Interpreter;
  readonly motion: Motion;
  readonly link: Link;
  readonly motionTraps: MotionTraps;

  readonly userFunctions: (UserFunction | undefined)[] = [];
  onActivity: ((activity: Activity) => void) | undefined;
  /** Only during a command: the program cell that it comes from or -1, and what it has read. */
  executingAddress = -1;
  result: number | undefined;

  constructor(rig: Rig, number: number, seed: number, image: Partial<EepromImage> | undefined) {
    this.model = modelOf(rig);
    this.world = initialWorld(rig);
    this.settings = new Settings(seed);
    this.eeprom = new Eeprom(this, number, image);
    this.log = new DiagnosticLog(this);
    this.interrupts = new Interrupts(this.clock, this.log);
    this.interpreter = new Interpreter(this);
    this.motion = new Motion(this, this.registers);
    this.link = new Link(this);
    this.motionTraps = new MotionTraps(this);
  }

  /** All that can change. Each part keeps its object for life. */
  get state(): Record<string, object> {
    const { ramp, drive, switches, search } = this.motion;
    return {
      clock: this.clock,
      world: this.world,
      registers: this.registers,
      ram: this.ram,
      settings: this.settings.state,
      eeprom: this.eeprom.state,
      log: this.log.state,
      interrupts: this.interrupts.state,
      interpreter: this.interpreter.state,
      link: this.link.state,
      motion: this.motion.state,
      motionTraps: this.motionTraps.state,
      ramp: ramp.state,
      switches: switches.state,
      search: search.state,
      drive: drive.state,
      shaft: drive.shaft.state,
      encoder: drive.encoder.state,
      driver: drive.driver.state,
      coolStep: drive.driver.coolStep.state,
    };
  }

  /** The next time at which something other than an instruction happens. */
  get eventUs(): number {
    return Math.min(
      this.motion.state.nextUs,
      this.link.state.nextUs,
      this.interrupts.state.nextUs,
      this.interpreter.state.deadlineUs,
      this.log.state.nextUs,
    );
  }

  fireEvents(atUs: number): void {
    this.clock.nowUs = atUs;
    if (this.motion.state.nextUs <= atUs) this.motion.update();
    if (this.link.state.nextUs <= atUs) this.link.update();
    if (this.interrupts.state.nextUs <= atUs) this.interrupts.tick();
    if (this.log.state.nextUs <= atUs) this.log.update();
    this.interpreter.poll();
  }

  /** Everything due up to and including `endUs` happens. */
  advanceTo(endUs: number): void {
    const { interpreter, clock } = this;
    const { state } = interpreter;
    for (;;) {
      const { eventUs } = this;
      const quietUntilUs = eventUs > endUs ? endUs : eventUs - 1;
      if (state.nextUs <= quietUntilUs) interpreter.runQuickly(quietUntilUs, false);
      if (state.nextUs <= quietUntilUs) {
        clock.nowUs = state.nextUs;
        interpreter.step();
      } else if (eventUs <= endUs) this.fireEvents(eventUs);
      else break;
    }
    clock.nowUs = endUs;
  }

  /** A switch or input has changed to this level. */
  noteEdge(interrupt: number, level: number): void {
    this.interrupts.raiseOnEdge(interrupt, level);
    if (this.onActivity) this.tell(`${interruptSpec(interrupt)?.title} became ${level}`);
  }

  tell(text: string): void {
    this.onActivity?.({ kind: 'event', timeUs: this.clock.nowUs, text });
  }

  tellOf(instruction: Instruction): void {
    const address = this.executingAddress < 0 ? undefined : this.executingAddress;
    this.onActivity?.({ kind: 'instruction', timeUs: this.clock.nowUs, instruction, address });
  }
}
