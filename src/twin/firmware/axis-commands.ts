// SAP, GAP, STAP, RSAP and AAP.
import { AXIS_PARAMETERS, type AxisParameterName, axisParameter, RampMode } from '../../profile/axis-parameters.js';
import { nearestValid, type ParameterSpec } from '../../profile/parameter.js';
import { Opcode } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import type { Board } from '../board.js';
import { setRegister } from '../chips/registers.js';
import {
  fitRegister,
  fromAccumulator,
  giveResult,
  type Handler,
  type Handlers,
  noteIfLater,
  onMotor,
} from './handler.js';
import { axisReader } from './reads.js';

type Spec = ParameterSpec<AxisParameterName>;

const TARGET_SPEED = axisParameter('targetSpeed');

/** What a write does before it lands in the register. */
const EFFECTS: Partial<Record<AxisParameterName, (board: Board, value: number) => void>> = {
  targetPosition: ({ motion, executingAddress }) => {
    motion.state.commandAddress = executingAddress;
  },
  actualPosition: ({ motion, clock }, position) => motion.ramp.setPosition(clock.nowUs, position),
  targetSpeed: ({ motion, executingAddress }) => {
    if (motion.ramp.inVelocityMode) motion.state.commandAddress = executingAddress;
  },
  rampMode: ({ motion, clock, registers }, mode) => {
    if (mode >= RampMode.velocity) setRegister(registers, TARGET_SPEED, motion.ramp.targetSpeedAt(clock.nowUs));
  },
  encoderPosition: ({ motion: { drive }, clock }, value) =>
    drive.encoder.setValue(drive.shaftFineAt(clock.nowUs), value),
  encoderPrescaler: ({ motion: { drive }, clock }, value) =>
    drive.encoder.setPrescaler(drive.shaftFineAt(clock.nowUs), value),
};

function write(board: Board, spec: Spec, value: number): number {
  // The readings taken so far belong to the old value.
  board.motion.drive.catchUp(board.clock.nowUs);
  board.motionTraps.beforeWrite(spec.name, value);
  EFFECTS[spec.name]?.(board, value);
  setRegister(board.registers, spec, value);
  board.motion.ramp.replan(board.clock.nowUs, spec.name === 'actualSpeed' ? nearestValid(spec, value) : undefined);
  board.motion.update();
  board.motionTraps.afterWrite();
  return Status.ok;
}

/** Looks the parameter up, and refuses one whose access lacks this letter. */
function onParameter(access: 'R' | 'W' | 'E', action: (board: Board, spec: Spec, value: number) => number): Handler {
  const allowed = new Map(
    AXIS_PARAMETERS.filter((spec) => spec.access.includes(access)).map((spec) => [spec.number, spec]),
  );
  return onMotor((board, { type, value }) => {
    const spec = allowed.get(type);
    if (!spec) return Status.badType;
    noteIfLater(board, spec, access);
    return action(board, spec, value);
  });
}

const set = onParameter('W', (board, spec, value) => write(board, spec, fitRegister(board, spec, value)));

export const AXIS_COMMANDS: Handlers = {
  [Opcode.SAP]: set,
  [Opcode.AAP]: fromAccumulator(set),
  [Opcode.GAP]: onParameter('R', (board, spec) => {
    const value = axisReader(spec)(board, board.clock.nowUs);
    if (spec.name === 'extendedErrorFlags') board.registers.written.extendedErrorFlags = 0;
    board.motionTraps.afterRead(spec.number);
    return giveResult(board, value);
  }),
  [Opcode.STAP]: onParameter('E', (board, spec) => {
    if (board.settings.values.eepromLock) return Status.eepromLocked;
    board.eeprom.write('axis', spec.number, board.registers.written[spec.name]);
    return Status.ok;
  }),
  [Opcode.RSAP]: onParameter('E', (board, spec) => write(board, spec, board.eeprom.read('axis', spec.number))),
};
