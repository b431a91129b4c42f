// Probes of parameters, ports and registers. They borrow only what does nothing while motor and program stand.
import { effectOf } from '../host/effects.js';
import { readCommand } from '../host/values.js';
import { AxisParam } from '../profile/axis-parameters.js';
import { STORED_VARIABLES } from '../profile/family.js';
import { LockCode, Setting } from '../profile/global-parameters.js';
import { Control, StatusType } from '../protocol/control.js';
import { formatInstruction, Opcode } from '../protocol/instructions.js';
import { SCRATCH } from './frame-probes.js';
import type { Prober, Probes } from './prober.js';

const accumulator = (p: Prober): Promise<number> =>
  p.session.execute(Control.applicationStatus, StatusType.accumulator);

export const PARAMETER_PROBES: Probes = {
  async 'later-parameters'(p) {
    const reads = [...p.session.axisProfile.parameters, ...(p.motor === 0 ? p.profile.globalParameters : [])]
      .filter(({ origin }) => origin !== 'manual')
      .map(readCommand);
    await p.seeStatus(
      ...reads.filter((read) => effectOf(read, false) === 'read').map((read) => formatInstruction(read)),
    );
  },

  async 'register-width'(p) {
    const writes = [
      ['referenceSearchSpeed', 2053],
      ['stallGuardThreshold', 64],
      ['referenceSearchMode', 7],
    ] as const;
    for (const [name, value] of writes.filter(([wanted]) => p.session.axisProfile.has(wanted))) {
      const spec = p.parameter(name);
      await p.keep(spec);
      await p.seeStatus(`SAP ${spec.number}, 0, ${value}`);
      p.see(`the ${spec.title} after a write of ${value}`, await p.session.axis(spec.number));
    }
  },

  async 'current-scale-write'(p) {
    const { max } = p.parameter('actualCurrent');
    const level = await p.session.axis(AxisParam.actualCurrent);
    // One level up, never down: if the write works, a load must not drop.
    const raised = Math.min(max, level + 1);
    p.undo('the actual current scale', async (session) => {
      if ((await session.axis(AxisParam.actualCurrent)) > level) await session.setAxis(AxisParam.actualCurrent, level);
    });
    p.see('the status of a write', (await p.send(`SAP ${AxisParam.actualCurrent}, 0, ${raised}`)).status);
    p.see('the write raised the level', (await p.session.axis(AxisParam.actualCurrent)) > level);
  },

  async variables(p) {
    await p.seeStatus(`GGP ${STORED_VARIABLES}, 2`);
    await p.keepVariable(SCRATCH);
    await p.value(`SGP ${SCRATCH}, 2, -7`);
    p.see(`variable ${SCRATCH} after a write of -7`, await p.value(`GGP ${SCRATCH}, 2`));
    await p.seeStatus(`RSGP ${SCRATCH}, 2`);
    if (p.permits.has('eeprom')) await p.seeStatus(`STGP ${SCRATCH}, 2`);
  },

  async banks(p) {
    await p.seeStatus('GGP 0, 1', 'GGP 0, 4');
    await p.keep(p.profile.parameter('timer0Period'));
    await p.seeStatus('RSGP 0, 3');
  },

  async 'not-storable'(p) {
    // Restored first, so that a module which does store it stores what it had.
    const names = ['stallGuardThreshold', 'boostCurrent', 'groupIndex'] as const;
    for (const spec of names.filter(p.session.axisProfile.has).map((name) => p.parameter(name))) {
      await p.keep(spec);
      await p.seeStatus(`RSAP ${spec.number}, 0`, `STAP ${spec.number}, 0`);
    }
  },

  ports: (p) => p.seeStatus('GIO 10, 0', 'GIO 8, 1', 'GIO 9, 1', 'GIO 255, 2', 'GIO 7, 0', 'GIO 0, 3'),

  async 'eeprom-lock'(p) {
    const variable = STORED_VARIABLES - 1;
    await p.keepVariable(variable);
    await p.keep(p.profile.parameter('eepromLock'));
    // Each write below is of the value that is stored already, in case the lock lets it through.
    await p.value(`RSGP ${variable}, 2`);
    const pause = await p.session.setting(Setting.telegramPause);
    await p.value(`SGP ${Setting.eepromLock}, 0, ${LockCode.lock}`);
    await p.seeStatus(`STGP ${variable}, 2`, `SGP ${Setting.eepromLock}, 0, 1`);
    p.see('the status of a write to a setting', (await p.send(`SGP ${Setting.telegramPause}, 0, ${pause}`)).status);
  },

  async arithmetic(p) {
    await p.keepRegisters();
    const sums = [
      [2 ** 31 - 1, 'ADD', 1],
      [65537, 'MUL', 65537],
      [-7, 'DIV', 2],
      [-7, 'MOD', 2],
      [7, 'DIV', 0],
    ] as const;
    for (const [left, operation, right] of sums) {
      await p.value(`CALC LOAD, ${left}`);
      await p.send(`CALC ${operation}, ${right}`);
      p.see(`${left} ${operation} ${right}`, await accumulator(p));
    }
  },

  async 'direct-registers'(p) {
    await p.keepRegisters();
    await p.keepVariable(SCRATCH);
    await p.keep(p.profile.parameter('referenceSearchSpeed'));
    await p.keepCoordinate();
    await p.seeStatus(
      'CALC LOAD, 21',
      'CALCX LOAD',
      'CALCX ADD',
      `AAP ${AxisParam.referenceSearchSpeed}, 0`,
      `AGP ${SCRATCH}, 2`,
      'ACO 0, 0',
    );
    for (const read of [`GAP ${AxisParam.referenceSearchSpeed}, 0`, `GGP ${SCRATCH}, 2`, 'GCO 0, 0']) {
      p.see(`${read} after copying 42 there`, await p.value(read));
    }
    // Enables and vectors cannot be read, and so cannot be put back.
    if (p.permits.has('program')) {
      p.undo('the interrupt vectors', (session) => session.execute(Control.reset));
      await p.seeStatus('VECT 0, 0', 'EI 0', 'DI 0');
    }
  },

  async 'interrupt-numbers'(p) {
    const configurable = p.profile.interrupts.filter(({ setting }) => setting).map(({ number }) => `GGP ${number}, 3`);
    await p.seeStatus(...configurable, `GGP ${(p.profile.interrupts.at(-1)?.number ?? 0) + 1}, 3`, 'DI 99');
    if (p.permits.has('program')) await p.seeStatus(...p.profile.interrupts.map(({ number }) => `DI ${number}`));
  },

  async axes(p) {
    const axes = p.session.everyAxis();
    for (const axis of axes) await p.keepCoordinate(axis.motor);
    for (const axis of axes) {
      await p.borrow('referenceSearchSpeed', 10 + axis.motor, axis.motor);
      await axis.onAxis(Opcode.SCO, 0, 20 + axis.motor);
    }
    for (const axis of axes) {
      p.see(`the search speed of axis ${axis.motor}`, await axis.axis(AxisParam.referenceSearchSpeed));
      p.see(`coordinate 0 of axis ${axis.motor}`, await axis.onAxis(Opcode.GCO));
    }
  },

  // Of the instructions that take the axis from X, only the one that reads: with other numbers, the rest could move.
  async 'extended-set'(p) {
    await p.keepRegisters();
    await p.keepVariable(SCRATCH);
    for (const x of [p.profile.axes - 1, p.profile.axes]) {
      await p.value(`CALC LOAD, ${x}`);
      await p.value('CALCX LOAD');
      p.see(`the status of GAPX with ${x} in X`, (await p.send(`GAPX ${AxisParam.actualPosition}`)).status);
    }
    await p.seeStatus(`CALCV LOAD, ${SCRATCH}, 6`, `CALCV MUL, ${SCRATCH}, 7`);
    p.see('the variable after 6 x 7', await p.value(`GGP ${SCRATCH}, 2`));
  },
};
