// Makes the parts of one module, connects them, and keeps the order in which things happen to them.
//
// Within one microsecond: the axes, then the heartbeats and messages, then the timers, then the end of a WAIT, then
// the entry into a handler, then the program's instruction, and last whatever the caller does.
import { ShutdownPolarity } from '../../profile/global-parameters.js';
import { Interrupt } from '../../profile/interrupts.js';
import type { Profile } from '../../profile/profile.js';
import { usesStallGuard } from '../../profile/stall-guard.js';
import type { EepromImage, UserFunction } from '../api.js';
import { Axis } from '../axis/axis.js';
import { mechanicsOf } from '../axis/mechanics.js';
import type { AxisOwner } from '../axis/parts.js';
import { splitAxis } from '../axis-prefix.js';
import { BootLoader } from '../boot-loader/boot-loader.js';
import { Flash } from '../boot-loader/flash.js';
import { copyOf } from '../copy-state.js';
import { DiagnosticLog } from '../diagnostic-log.js';
import { axisRigOf, flashLayoutOf, instructionUsOf, type Rig } from '../rig.js';
import { initialAxisWorld, initialWorld, type World } from '../world.js';
import { commandHandler } from './commands.js';
import { type DirectMode, directMode } from './direct-mode.js';
import { Eeprom } from './eeprom.js';
import { Flag } from './flags.js';
import { Inputs } from './inputs.js';
import { Interfaces } from './interfaces.js';
import { Interpreter } from './interpreter.js';
import { Interrupts } from './interrupts.js';
import { type Parts, Ram } from './parts.js';
import { powerUp } from './power-up.js';
import { ProgramRunner } from './program-runner.js';
import { checkBlockedWait } from './program-traps.js';
import { Settings } from './settings.js';

export class Firmware implements Parts {
  readonly clock = { nowUs: 0, instructions: 0 };
  readonly log: DiagnosticLog = new DiagnosticLog(this.clock, (address) => this.eeprom.state.locations[address]);
  readonly ram = new Ram();
  readonly userFunctions: (UserFunction | undefined)[] = [];
  readonly world: World;
  readonly axes: Parts['axes'];
  readonly eeprom: Eeprom;
  readonly settings: Settings;
  readonly interrupts: Interrupts;
  readonly inputs: Inputs;
  readonly interpreter: Interpreter;
  readonly interfaces: Interfaces;
  readonly loader: BootLoader;
  readonly runner: ProgramRunner;
  readonly executeDirectly: DirectMode;

  constructor(
    readonly profile: Profile,
    rig: Rig,
    number: number,
    seed: number,
    image: Partial<EepromImage> | undefined,
  ) {
    const { clock, log } = this;
    this.world = initialWorld(profile, rig);
    this.settings = new Settings(profile, seed);
    this.axes = profile.axisProfiles.map(({ number }) => this.makeAxis(number, rig)) as [Axis, ...Axis[]];
    this.eeprom = new Eeprom(profile, clock, log, number, image);
    this.interrupts = new Interrupts(profile, clock, log);
    this.inputs = new Inputs(profile, this.world, this.interrupts);
    this.interpreter = new Interpreter(clock, this.interrupts, this.axes, instructionUsOf(rig));
    this.interfaces = new Interfaces(profile, clock, log, this.settings.values, this.axes);
    const flash = new Flash(flashLayoutOf(profile, rig), profile.firmware.text, image?.flash);
    this.loader = new BootLoader(profile, flash, log, {
      onFlashChanged: () => this.eeprom.version++,
      restart: () => powerUp(this),
    });
    const perform = commandHandler(this, this.userFunctions);
    this.runner = new ProgramRunner(this, perform);
    this.executeDirectly = directMode(this, perform, () => this.runner.singleStep());
  }

  /** All that can change. Each part keeps its object for life. */
  get state(): object {
    const { clock, world, ram, settings, eeprom, log, interrupts, inputs, interpreter, interfaces, loader, axes } =
      this;
    const parts = [settings, eeprom, log, interrupts, inputs, interpreter, interfaces, loader, loader.flash, ...axes];
    return { clock, world, ram, ...parts.map(({ state }) => state) };
  }

  /** The next time at which something other than an instruction happens. */
  get eventUs(): number {
    return Math.min(this.majorEventUs, this.interrupts.state.nextUs);
  }

  /** The same without the ticks of the timers, which only the program can notice. */
  get majorEventUs(): number {
    const { axes, interfaces, interpreter, log } = this;
    let nextUs = Math.min(interfaces.state.nextUs, interpreter.state.deadlineUs);
    for (let motor = 0; motor < axes.length; motor++) nextUs = Math.min(nextUs, (axes[motor] as Axis).schedule.nextUs);
    return Math.min(nextUs, log.state.nextUs);
  }

  /** Whether no value of any axis changes before the next event. */
  get isStill(): boolean {
    return this.axes.every((axis) => axis.isStill);
  }

  fireEvents(atUs: number): void {
    const { runner } = this;
    this.clock.nowUs = atUs;
    for (let motor = 0; motor < this.axes.length; motor++) {
      const axis = this.axes[motor] as Axis;
      if (axis.schedule.nextUs > atUs) continue;
      runner.noteChange();
      axis.motion.fireEvent();
    }
    if (this.interfaces.state.nextUs <= atUs) {
      runner.noteChange();
      this.interfaces.update();
    }
    if (this.interrupts.state.nextUs <= atUs) {
      // It ends a polling loop, but no command depends on a timer.
      runner.skipper.noteChange();
      this.interrupts.tick();
    }
    if (this.log.state.nextUs <= atUs) {
      runner.noteChange();
      this.log.update();
    }
    this.interpreter.poll();
  }

  /** Everything due up to and including `endUs` happens. */
  advanceTo(endUs: number): void {
    const { runner, clock } = this;
    const { state } = this.interpreter;
    const timers = this.interrupts.state;
    runner.observe(undefined);
    for (;;) {
      const { majorEventUs } = this;
      const untilUs = majorEventUs > endUs ? endUs : majorEventUs - 1;
      if (state.nextUs <= untilUs || timers.nextUs <= untilUs) runner.runFast(untilUs, majorEventUs);
      const eventUs = Math.min(majorEventUs, timers.nextUs, state.deadlineUs);
      if (state.nextUs < eventUs && state.nextUs <= endUs) {
        clock.nowUs = state.nextUs;
        runner.step();
      } else if (eventUs <= endUs) this.fireEvents(eventUs);
      else break;
    }
    clock.nowUs = endUs;
  }

  /** `change` must have been checked. */
  changeWorld(change: Partial<World>): void {
    for (const [key, value] of Object.entries(change)) {
      const { axis, name } = splitAxis(key);
      if (value !== undefined) Object.assign((this.axes[axis] as Axis).parts.world, { [name]: copyOf(value) });
    }
    this.inputs.readWorld();
    this.inputs.update(this.axes);
  }

  /** Axis 0 has its part of the world in the same object as the shared part. */
  private makeAxis(motor: number, rig: Rig): Axis {
    const { profile, clock } = this;
    const { values: settings } = this.settings;
    const [axisProfile, axisRig] = [profile.axis(motor), axisRigOf(rig, motor)];
    /** Its bit in the settings that have one for each three axes. */
    const bit = 1 << Math.floor(motor / 3);
    const owner: AxisOwner = {
      onEvent: (event) => {
        if (event === 'deviation' || event === 'shutdown') this.interpreter.raiseFlag(Flag[event]);
        if (event === 'mvpFinished') this.interfaces.noteArrival(motor);
        else if (event !== 'shutdown') this.interrupts.raise(Interrupt[event] + motor);
      },
      awaitsArrival: () => this.interfaces.hasSubscriber || this.interrupts.isEnabled(Interrupt.targetReached + motor),
      onSwitch: (input, level) => this.interrupts.noteEdge(Interrupt[input] + 2 * motor, level),
      onInputsDriven: () => this.inputs.update(this.axes),
      onLimitStop: () => {
        // A handler that is due may get the motor away from the switch.
        if (this.interpreter.state.inHandler || !this.interrupts.isReady) checkBlockedWait(this, motor);
      },
      isInputHigh: (input) => (this.inputs.state.fromWorld & (1 << input)) !== 0,
      invertsLimitSwitches: () => (settings.switchPolarity & bit) !== 0,
      reversesShaft: () => (settings.reverseShaft & bit) !== 0,
      isShutdownActive: () => {
        const polarity = settings.shutdownPin;
        const isHigh = this.world.shutdown === 'high';
        return polarity !== ShutdownPolarity.ignored && isHigh === (polarity === ShutdownPolarity.activeHigh);
      },
      programUsesStallGuard: () => this.eeprom.state.program.some((cell) => usesStallGuard(cell, motor)),
    };
    const log = profile.axes > 1 ? this.log.forAxis(motor) : this.log;
    const world = motor === 0 ? this.world : initialAxisWorld(axisProfile, axisRig);
    const mechanics = mechanicsOf(profile, axisRig);
    return new Axis({ profile, axisProfile, clock, log, owner, mechanics, world }, this.world);
  }
}
