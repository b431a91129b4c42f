// The one full stop: program, search and motor, and then the proof that the motor stands.
import { AxisParam } from '../../profile/axis-parameters.js';
import { speedChangePerSecond } from '../../profile/units.js';
import { Control } from '../../protocol/control.js';
import { instruction, Opcode, SearchAction } from '../../protocol/instructions.js';
import { Status } from '../../protocol/status.js';
import { AsciiModeError, HostError, StopError } from '../errors.js';
import { leaveAscii } from '../line/ascii-mode.js';
import type { Link } from '../line/link.js';
import { sendUnchecked } from '../line/send-unchecked.js';
import { Session } from '../session.js';

const POLL_MS = 10;
/** The speed may stay the same for this long, on top of what the ramp needs for one unit. */
const NO_PROGRESS_MS = 1000;
const STEP_INPUT_WATCH_MS = 200;

const MST = instruction(Opcode.MST);
/** In download mode the last two would be stored instead of executed. */
const STOP_COMMANDS = [
  instruction(Control.stop),
  instruction(Control.endDownload),
  instruction(Opcode.RFS, SearchAction.STOP),
  MST,
];

async function sendWithRetries(session: Session): Promise<void> {
  for (const command of STOP_COMMANDS) {
    const answer = await session.send(command);
    // Other modules may have no search or no program, but none may refuse MST.
    if (command === MST) session.check(command, answer);
  }
}

/** All go out at once first, so that they reach a module whose replies do not reach us. */
async function sendStopCommands(session: Session): Promise<void> {
  const answers = await sendUnchecked(session.link, STOP_COMMANDS);
  if (answers.every((answer) => answer?.status === Status.ok)) return;
  try {
    await sendWithRetries(session);
  } catch (error) {
    // Stopping is no time to ask before switching back.
    if (!(error instanceof AsciiModeError)) throw error;
    await leaveAscii(session.link);
    await sendWithRetries(session);
  }
}

async function awaitRest(session: Session, from: number, acceleration: number): Promise<void> {
  const msPerUnit = 1000 / speedChangePerSecond(acceleration, await session.axis(AxisParam.rampDivisor));
  let slowest = Math.abs(from);
  let slowestAtMs = session.nowMs;
  for (;;) {
    const askedAtMs = session.nowMs;
    const speed = await session.axis(AxisParam.actualSpeed);
    if (speed === 0) return;
    if (Math.abs(speed) < slowest) [slowest, slowestAtMs] = [Math.abs(speed), session.nowMs];
    else if (askedAtMs - slowestAtMs > NO_PROGRESS_MS + 2 * msPerUnit) {
      throw new StopError(session.where, `its speed is ${speed} after MST, and is not falling`);
    }
    await session.sleep(POLL_MS);
  }
}

async function brake(session: Session): Promise<void> {
  const speed = await session.axis(AxisParam.actualSpeed);
  if (speed === 0) return;
  const acceleration = await session.axis(AxisParam.maxAcceleration);
  if (acceleration !== 0) return awaitRest(session, speed, acceleration);
  // With no acceleration the speed is frozen. The setting is put back only once the motor stands.
  const { maxAcceleration } = session.profile.axisDefaults;
  await session.setAxis(AxisParam.maxAcceleration, maxAcceleration);
  await awaitRest(session, speed, maxAcceleration);
  await session.setAxis(AxisParam.maxAcceleration, 0);
}

/** In step/dir mode the speed reads 0 while pulses from outside turn the motor. Only the encoder shows that. */
async function followsStepInput(session: Session): Promise<boolean> {
  if (!(await session.tryRead(Opcode.GAP, AxisParam.stepDirMode))) return false;
  const before = await session.axis(AxisParam.encoderPosition);
  await session.sleep(STEP_INPUT_WATCH_MS);
  return (await session.axis(AxisParam.encoderPosition)) !== before;
}

/** A search counts, even at a moment when it has the motor standing. */
export async function isTurning(session: Session): Promise<boolean> {
  return (await session.axis(AxisParam.actualSpeed)) !== 0 || (await session.searching()) || followsStepInput(session);
}

/** Goes before every waiting command, and cancels those that would start the motor again. */
export async function fullStop(link: Link): Promise<void> {
  const session = new Session(link, {});
  link.peer.stops++;
  link.peer.stopsWaiting++;
  try {
    await session.exclusively((exclusive) => {
      link.peer.stopsWaiting--;
      return sendStopCommands(exclusive);
    }, true);
    await brake(session);
    if (await followsStepInput(session)) throw new StopError(session.where, 'it follows pulses at the step input');
  } catch (error) {
    if (error instanceof StopError || !(error instanceof HostError)) throw error;
    throw new StopError(session.where, `the stop is not confirmed: ${error.message}`, { cause: error });
  }
}
