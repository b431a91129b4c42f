// The machine around the module: what is fixed when it is built.

/** Every key is optional; with none, a bare motor on 48 V. Positions are turns of the shaft. */
export interface Rig {
  supplyVolts?: number;
  /** Travel for one turn. The twin does not use it; it lets tools show millimetres. */
  leadMm?: number;
  /** Where the shaft stands at power-up. The step counter starts at 0. */
  startTurns?: number;
  switches?: {
    /** Closes at and below. */
    leftTurns?: number;
    /** Closes at and above. */
    rightTurns?: number;
    /** Closed between the two. It shares the left input. */
    referenceTurns?: readonly [from: number, to: number];
    /** A switch opens this much later. */
    hysteresisTurns?: number;
  };
  hardStops?: { leftTurns?: number; rightTurns?: number };
  /** The torque is friction: it opposes motion. The inertia comes on top of the rotor's. */
  load?: { torqueNm?: number; inertiaKgm2?: number };
  /** 0 to 1023. */
  inputs?: { in0?: number; in1?: number };
  /** An external encoder, in counts a turn. Default: the built-in one. */
  encoder?: { counts?: number };
  /** Default 100. */
  instructionTimeUs?: number;
  /** The torque model: the holding torque at full current (7), and at speed at most `pullOut` (36) x volts / rpm. */
  motor?: { holdingTorqueNm?: number; pullOut?: number };
  /** The stallGuard2 model: the reading with no load (600), and what each step of the threshold adds (10). */
  stallGuard?: { unloaded?: number; perThreshold?: number };
}

export const instructionUsOf = (rig: Rig): number => rig.instructionTimeUs ?? 100;
