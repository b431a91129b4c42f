// Interpolated moves of axes whose settings do not fit together.
import { axisMaskOf, SHARED_BY_INTERPOLATION } from '../../profile/axis-masks.js';
import { Opcode } from '../../protocol/instructions.js';
import type { Settings } from '../flow/settings.js';
import { certain } from '../flow/track.js';
import type { RuleFinding, Subject } from './subject.js';

export function* checkInterpolation(
  { profile, flow }: Subject,
  settingsOf: (axis: number) => Settings,
): Iterable<RuleFinding> {
  for (const address of flow.reachableWith(Opcode.MVP, Opcode.MVPA)) {
    const mask = axisMaskOf(profile, flow.at(address));
    for (const name of mask?.interpolates ? SHARED_BY_INTERPOLATION : []) {
      const { number, title } = profile.parameter(name);
      const known = (mask?.axes ?? []).flatMap((axis) => {
        const possible = settingsOf(axis).possible(number, address);
        const value = certain(possible.map((setting) => setting.value));
        return value === undefined ? [] : { axis, value, isFactory: possible.some((one) => one.address === undefined) };
      });
      if (known.every(({ value }) => value === known[0]?.value)) continue;
      const list = known.map(
        ({ axis, value, isFactory }) => `${value}${isFactory ? ' (assumed)' : ''} on axis ${axis}`,
      );
      const message = `the ${title} is ${list.join(' and ')}, so the axes may not arrive together`;
      const severity = known.some(({ isFactory }) => isFactory) ? 'note' : 'warning';
      yield { code: 'interpolation-mismatch', severity, message, address, field: 'motor' };
    }
  }
}
