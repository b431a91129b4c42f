// The interpreter's flags, and what JC and CLE do with them.
import { Condition, ErrorFlag } from '../../protocol/instructions.js';

export const Flag = {
  equal: 0x01,
  lower: 0x02,
  greater: 0x04,
  zero: 0x08,
  timeout: 0x10,
  alarm: 0x20,
  deviation: 0x40,
  positionError: 0x80,
  shutdown: 0x100,
} as const;

/** A condition holds if any of these flags is set or, when inverted, if none is. */
export const CONDITION_FLAGS: Readonly<Record<number, { mask: number; inverted?: true }>> = {
  [Condition.ZE]: { mask: Flag.zero },
  [Condition.NZ]: { mask: Flag.zero, inverted: true },
  [Condition.EQ]: { mask: Flag.equal },
  [Condition.NE]: { mask: Flag.equal, inverted: true },
  [Condition.GT]: { mask: Flag.greater },
  [Condition.GE]: { mask: Flag.greater | Flag.equal },
  [Condition.LT]: { mask: Flag.lower },
  [Condition.LE]: { mask: Flag.lower | Flag.equal },
  [Condition.ETO]: { mask: Flag.timeout },
  [Condition.EAL]: { mask: Flag.alarm },
  [Condition.EDV]: { mask: Flag.deviation },
  [Condition.EPO]: { mask: Flag.positionError },
  [Condition.ESD]: { mask: Flag.shutdown },
};

export const CLEARED_FLAGS: Readonly<Record<number, number>> = {
  [ErrorFlag.ALL]: Flag.timeout | Flag.alarm | Flag.deviation | Flag.positionError | Flag.shutdown,
  [ErrorFlag.ETO]: Flag.timeout,
  [ErrorFlag.EAL]: Flag.alarm,
  [ErrorFlag.EDV]: Flag.deviation,
  [ErrorFlag.EPO]: Flag.positionError,
  [ErrorFlag.ESD]: Flag.shutdown,
};
