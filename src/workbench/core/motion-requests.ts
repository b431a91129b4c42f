// Moves that a person asks for. The host library watches each one, and stops the motor if it is cut short.
import type { Axis } from '../../host/axis.js';
import { identify } from '../../host/identity.js';
import { parseValue } from '../../host/typed-values.js';
import type { ParameterName } from '../../profile/profile.js';
import type { Proposal } from '../../setup/proposal.js';
import { type TuningLimits, tuneStallGuard } from '../../setup/tuning.js';
import { InputError } from '../../text/input-error.js';
import { refuseBusyMotor } from './jog.js';
import type { RequestOf } from './requests.js';
import { leadOf, type Target } from './target.js';
import type { Work } from './workbench.js';

/** `internal` gives the internal value of a typed text. */
type Motion<Result> = (axis: Axis, internal: (name: ParameterName, text: string) => Promise<number>) => Promise<Result>;

function withAxis<Result>(target: Target, number: number, { signal }: Work, motion: Motion<Result>): Promise<Result> {
  return target.inRealTime(async () => {
    const axis = (await target.module()).axis(number);
    const session = axis.session({ signal });
    const profile = await identify(session);
    await refuseBusyMotor(session, 'move it by hand');
    return motion(axis, (name, text) =>
      parseValue(session, profile.parameter(name, number), text, leadOf(target, number)),
    );
  });
}

export function move(target: Target, { axis, kind, amount }: RequestOf<'move'>, work: Work): Promise<unknown> {
  return withAxis(target, axis, work, async (motor, internal) => {
    const steps = await internal('targetPosition', amount);
    return kind === 'to' ? motor.moveTo(steps, work) : motor.moveBy(steps, work);
  });
}

export const home = (target: Target, axis: number, work: Work): Promise<void> =>
  withAxis(target, axis, work, (motor) => motor.home(work));

export const setZero = (target: Target, axis: number, work: Work): Promise<void> =>
  withAxis(target, axis, work, (motor) => motor.setPosition(0, work));

function withinLimits<Result>(
  target: Target,
  { axis, from, to, speed }: RequestOf<'tune'>,
  work: Work,
  motion: (axis: Axis, limits: TuningLimits) => Promise<Result>,
): Promise<Result> {
  return withAxis(target, axis, work, async (motor, internal) => {
    const ends = [await internal('targetPosition', from), await internal('targetPosition', to)];
    const [fromSteps, toSteps] = [Math.min(...ends), Math.max(...ends)];
    const limits = { fromSteps, toSteps, speed: await internal('maxPositioningSpeed', speed) };
    if (fromSteps === toSteps) throw new InputError('The two ends of the travel are the same place.');
    if (limits.speed === 0) throw new InputError('The speed is 0, so the motor would not move.');
    return motion(motor, limits);
  });
}

export function tune(target: Target, travel: RequestOf<'tune'>, work: Work): Promise<Proposal> {
  const leadMm = leadOf(target, travel.axis);
  const onProgress = (text: string): void => work.report({ text: `Tuning: ${text}` });
  return withinLimits(target, travel, work, (axis, limits) =>
    tuneStallGuard(axis, limits, { ...work, onProgress, leadMm }),
  );
}

/** One move at a time, so the motor comes to rest at an end of the travel if the workbench goes away. */
export function shuttle(target: Target, travel: RequestOf<'shuttle'>, work: Work): Promise<never> {
  return withinLimits(target, travel, work, async (axis, { fromSteps, toSteps, speed }) => {
    const before = await axis.get('maxPositioningSpeed', work);
    await axis.set('maxPositioningSpeed', speed, work);
    try {
      for (;;) for (const end of [toSteps, fromSteps]) await axis.moveTo(end, work);
    } finally {
      // The cause of the end is the error to tell.
      await axis.set('maxPositioningSpeed', before).catch(() => {});
    }
  });
}
