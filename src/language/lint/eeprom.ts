// EEPROM writes that happen over and over: on every pass of a loop, or on every tick of a timer.
import { Bank, Setting } from '../../profile/global-parameters.js';
import { interruptSpec } from '../../profile/interrupts.js';
import { EEPROM_MOTOR } from '../../profile/module.js';
import { type Instruction, Opcode } from '../../protocol/instructions.js';
import type { Flow } from '../flow/graph.js';
import { findLoops, type Stretch, waitsForOutside } from '../flow/loops.js';
import { reach } from '../flow/search.js';
import { parameterOf } from '../module-checks.js';
import type { RuleFinding, Subject } from './subject.js';

/** With more writes than this in one stretch of code, they are judged together and not one by one. */
const MAX_SINGLED_OUT = 32;
const SETS_COORDINATE: readonly number[] = [Opcode.SCO, Opcode.CCO, Opcode.ACO];

function writesEeprom(cell: Instruction, storesCoordinates: boolean): boolean {
  const { opcode, type, motor } = cell;
  if (opcode === Opcode.STAP || opcode === Opcode.STGP) return (parameterOf(cell)?.access ?? 'RWE') === 'RWE';
  if (opcode === Opcode.SGP || opcode === Opcode.AGP)
    return motor === Bank.settings && parameterOf(cell)?.access === 'RWE';
  if (opcode === Opcode.SCO && motor === EEPROM_MOTOR) return true;
  return storesCoordinates && SETS_COORDINATE.includes(opcode) && type !== 0;
}

/** Those of `writers` that every pass meets. If each can be avoided but not all at once, all of them. */
function unavoidable(flow: Flow, { start, body, isLast }: Stretch, writers: readonly number[]): readonly number[] {
  const canAvoid = (avoided: readonly number[]): boolean => {
    const closed = new Set(avoided);
    const open = (address: number): boolean => body.has(address) && !closed.has(address);
    return [...reach([start].filter(open), (address) => flow.next(address).filter(open))].some(isLast);
  };
  if (writers.length === 0 || canAvoid(writers)) return [];
  const singled = writers.length > MAX_SINGLED_OUT ? [] : writers.filter((writer) => !canAvoid([writer]));
  return singled.length > 0 ? singled : writers;
}

export function* checkEepromWear({ flow, calls, settings, nameOf }: Subject): Iterable<RuleFinding> {
  const storesCoordinates = flow.reachableWith(Opcode.SGP).some((address) => {
    const { type, motor } = flow.at(address);
    return type === Setting.coordinateStorage && motor === Bank.settings && settings.taken(address) === 1;
  });
  const direct = new Set([...flow.reachable].filter((address) => writesEeprom(flow.at(address), storesCoordinates)));
  if (direct.size === 0) return;

  const loops = findLoops(flow, calls.postOrder.toReversed());
  const pauses = new Set(loops.filter((loop) => waitsForOutside(flow, loop)).map((loop) => loop.start));
  const routines = new Map<number, { writes: readonly number[]; pauses: boolean }>();
  const called = (address: number): { writes: readonly number[]; pauses: boolean } | undefined =>
    flow.at(address).opcode === Opcode.CSUB ? routines.get(flow.at(address).value) : undefined;
  const writesAt = (address: number): readonly number[] =>
    direct.has(address) ? [address] : (called(address)?.writes ?? []);
  const writesIn = (stretch: Stretch): number[] => {
    const writers = [...stretch.body].filter((address) => writesAt(address).length > 0);
    return [...new Set(unavoidable(flow, stretch, writers).flatMap(writesAt))];
  };
  const pausesIn = (body: Iterable<number>, except?: number): boolean =>
    [...body].some((address) => (address !== except && pauses.has(address)) || called(address)?.pauses);

  for (const start of calls.postOrder) {
    const body = calls.body(start);
    const isLast = (address: number): boolean =>
      [Opcode.RSUB, Opcode.RETI].some((end) => end === flow.at(address).opcode);
    routines.set(start, { writes: writesIn({ start, body, isLast }), pauses: pausesIn(body) });
  }

  for (const loop of loops) {
    // A loop that waits for a button or a host on each pass writes only as often as it is asked to.
    const paced = pausesIn(loop.body, loop.start);
    const message = `this writes the EEPROM on every pass of the loop at ${nameOf(loop.start)}${paced ? ', each time that it is triggered' : ''}`;
    for (const address of writesIn(loop)) {
      yield { code: 'eeprom-wear', severity: paced ? 'note' : 'warning', message, address };
    }
  }
  for (const vector of flow.reachableWith(Opcode.VECT)) {
    const { type, value: handler } = flow.at(vector);
    const timer = interruptSpec(type);
    if (timer?.setting !== 'period' || !flow.has(handler)) continue;
    const firesOnce = [...calls.body(handler)]
      .map((at) => flow.at(at))
      .some(({ opcode, motor }) => opcode === Opcode.DI || (opcode === Opcode.SGP && motor === Bank.interrupts));
    for (const address of firesOnce ? [] : (routines.get(handler)?.writes ?? [])) {
      const message = `this writes the EEPROM on every tick of ${timer.title}`;
      yield { code: 'eeprom-wear', severity: 'warning', message, address };
    }
  }
}
