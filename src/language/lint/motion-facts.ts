// What instructions do to the ramp mode, the target and the turning of motor 0, which is the axis in view.
import { AxisParam, RampMode } from '../../profile/axis-parameters.js';
import { type Instruction, MoveType, Opcode, SearchAction, WaitEvent } from '../../protocol/instructions.js';
import type { Flow } from '../flow/graph.js';
import { mayWriteAxisParameter, type Settings, writesAxisParameter } from '../flow/settings.js';
import { certain, track, UNKNOWN, type Values } from '../flow/track.js';

/** A target that a move has set, at a place that the program does not spell out. */
export const SOME_TARGET = Number.NEGATIVE_INFINITY;

/** `perhapsStopped`: it was turning, and the program has since looked at the speed or a switch. */
export const Turning = { no: 0, yes: 1, perhapsStopped: 2 } as const;

const ROTATIONS: readonly number[] = [Opcode.ROR, Opcode.ROL];
const ROTATIONS_BY_ACCUMULATOR: readonly number[] = [Opcode.RORA, Opcode.ROLA];
const SELECT_VELOCITY_MODE: readonly number[] = [...ROTATIONS, ...ROTATIONS_BY_ACCUMULATOR, Opcode.MST];
const MOTION_ON_AXIS_X: readonly number[] = [Opcode.MVPXA, Opcode.ROLXA, Opcode.RORXA, Opcode.MSTX];
const SIGNS_OF_A_STOP: readonly number[] = [
  AxisParam.targetSpeed,
  AxisParam.actualSpeed,
  AxisParam.referenceSwitch,
  AxisParam.leftSwitch,
  AxisParam.rightSwitch,
  AxisParam.extendedErrorFlags,
];

/** The ramp mode that a motion command selects. A reference search is taken to end in position mode. */
export function modeSelected({ opcode, type, motor }: Instruction): number | undefined {
  if (motor !== 0) return undefined;
  if (MOTION_ON_AXIS_X.includes(opcode)) return UNKNOWN;
  if (opcode === Opcode.MVP || opcode === Opcode.MVPA) return RampMode.position;
  if (opcode === Opcode.RFS && type !== SearchAction.STATUS) {
    return type === SearchAction.START ? RampMode.position : UNKNOWN;
  }
  return SELECT_VELOCITY_MODE.includes(opcode) ? RampMode.velocity : undefined;
}

export function startsMotor({ opcode, type, motor, value }: Instruction): boolean {
  if (motor !== 0) return false;
  if (opcode === Opcode.RFS) return type === SearchAction.START;
  return opcode === Opcode.MVP || (ROTATIONS.includes(opcode) && value !== 0);
}

export type MotionFacts = Record<'mode' | 'target' | 'turning', Values>;

export function motionFacts(flow: Flow, settings: Settings): MotionFacts {
  const mode = track(flow, {
    initially: RampMode.position,
    after: (cell, _before, address) =>
      mayWriteAxisParameter(cell, AxisParam.rampMode) ? settings.taken(address) : modeSelected(cell),
  });
  const target = track(flow, {
    initially: 0,
    after: (cell, _before, address) => {
      if (mayWriteAxisParameter(cell, AxisParam.targetPosition)) return settings.written(address);
      if (MOTION_ON_AXIS_X.includes(cell.opcode)) return UNKNOWN;
      if (modeSelected(cell) !== RampMode.position) return undefined;
      if (cell.opcode === Opcode.RFS) return 0;
      return cell.opcode === Opcode.MVP && cell.type === MoveType.ABS ? cell.value : SOME_TARGET;
    },
  });
  const turning = track(flow, {
    initially: Turning.no,
    after: (cell, before, address) => {
      const { opcode, type, motor, value } = cell;
      if (motor !== 0) return undefined;
      if (MOTION_ON_AXIS_X.includes(opcode)) return UNKNOWN;
      if (ROTATIONS.includes(opcode)) return value === 0 ? Turning.no : Turning.yes;
      if (modeSelected(cell) !== undefined) return ROTATIONS_BY_ACCUMULATOR.includes(opcode) ? UNKNOWN : Turning.no;
      if (writesAxisParameter(cell, AxisParam.rampMode)) {
        return settings.taken(address) === RampMode.velocity ? undefined : Turning.no;
      }
      if (writesAxisParameter(cell, AxisParam.targetSpeed)) {
        const speed = settings.written(address);
        if (speed === 0) return Turning.no;
        return speed !== UNKNOWN && certain(mode(address)) === RampMode.velocity ? Turning.yes : UNKNOWN;
      }
      const waitsForSwitch = opcode === Opcode.WAIT && (type === WaitEvent.LIMSW || type === WaitEvent.REFSW);
      const looks = waitsForSwitch || (opcode === Opcode.GAP && SIGNS_OF_A_STOP.includes(type));
      return looks && before === Turning.yes ? Turning.perhapsStopped : undefined;
    },
  });
  return { mode, target, turning };
}
