// Whether the machine has the switches that a reference search or a WAIT depends on.
import { SearchMode } from '../../profile/axis-parameters.js';
import type { AxisWorld } from '../world.js';
import type { Mechanics } from './mechanics.js';
import type { AxisParts } from './parts.js';

/** A switch behind a hard stop is as good as none. An input that the caller forces is the caller's to change. */
function switchesOf(mechanics: Mechanics, world: AxisWorld): Record<'left' | 'right' | 'reference', boolean> {
  const cableOff = world.driverFaults.includes('switchCableOff');
  const leftIsForced = cableOff || world.leftSwitch !== 'auto';
  const rightIsForced = cableOff || world.rightSwitch !== 'auto';
  const { leftSwitchFine, rightSwitchFine, referenceFromFine, referenceToFine, leftStopFine, rightStopFine } =
    mechanics;
  const reference =
    Number.isFinite(referenceToFine) && referenceToFine >= leftStopFine && referenceFromFine <= rightStopFine;
  return {
    left: leftIsForced || (Number.isFinite(leftSwitchFine) && leftSwitchFine >= leftStopFine),
    right: rightIsForced || (Number.isFinite(rightSwitchFine) && rightSwitchFine <= rightStopFine),
    reference: leftIsForced || reference,
  };
}

const lacks = (name: string): string => `the rig has no ${name} switch within its travel`;

/** What a search that starts here will look for in vain, if anything. */
export function whySearchFindsNothing({ mechanics, world, motor, clock }: AxisParts, mode: number): string | undefined {
  const { left, right, reference } = switchesOf(mechanics, world);
  if (mode !== SearchMode.left && !right) return lacks('right');
  if (mode === SearchMode.rightThenReference) return reference ? undefined : lacks('reference');
  if (left) return undefined;
  if (!reference) return lacks('left or reference');
  const opensAtFine = mechanics.referenceFromFine - mechanics.hysteresisFine;
  const leadsAway = mode === SearchMode.left && motor.shaftFineAt(clock.nowUs) < opensAtFine;
  return leadsAway ? 'it turns left, and the reference switch is to the right' : undefined;
}

/** The same for WAIT REFSW, which the left input ends, and for WAIT LIMSW, which either input ends. */
export function whyNoSwitchCloses({ mechanics, world }: AxisParts, eitherSide: boolean): string | undefined {
  const { left, right, reference } = switchesOf(mechanics, world);
  if (left || reference || (eitherSide && right)) return undefined;
  return lacks(eitherSide ? 'limit' : 'left or reference');
}
