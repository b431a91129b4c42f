// Programs in the style of real ones through `Twin.advance`, against avr8js on an arithmetic and branch loop.
import { avrInstruction, CPU } from 'avr8js';
import { readRig } from '../../dist/node/index.js';
import { callMs, here, medians } from '../measure.js';
import { BUSY_PROGRAMS, startProgram } from '../programs.js';

const AVR_INSTRUCTIONS = 1e6;
// add r16, r17; eor r18, r16; subi r19, 1; cp r19, r20; brne to the start; rjmp to the start
const AVR_LOOP = [0x0f01, 0x2720, 0x5031, 0x1734, 0xf7d9, 0xcffa];
/** A million instructions, of a program that never waits. */
const SPAN_US = 100e6;
/** Two moves of `moves.tmc` take five instructions. */
const MOVES_AN_INSTRUCTION = 2 / 5;

/** These give millions of instructions a second. */
function avrRate() {
  const cpu = new CPU(Uint16Array.from({ length: 1024 }, (_, address) => AVR_LOOP[address] ?? 0));
  const run = () => {
    for (let count = 0; count < AVR_INSTRUCTIONS; count++) {
      avrInstruction(cpu);
      cpu.tick();
    }
  };
  return () => AVR_INSTRUCTIONS / callMs(run) / 1000;
}

function twinRate(twin, spanUs) {
  return () => {
    const [before, startUs] = [twin.instructions, twin.nowUs];
    const ms = callMs(() => twin.advance(spanUs));
    return ((twin.instructions - before) * spanUs) / (twin.nowUs - startUs) / ms / 1000;
  };
}

export async function measure() {
  const mover = startProgram('moves', readRig(here('programs/moves.rig.yaml')));
  const [baseline, moving, ...rates] = await medians(7, [
    avrRate(),
    twinRate(mover, 3600e6),
    ...BUSY_PROGRAMS.map(({ name }) => twinRate(startProgram(name), SPAN_US)),
  ]);
  const row = (work, measured, atLeast) => ({
    work: `${work} / avr8js`,
    measured,
    baseline,
    unit: 'M instr/s',
    atLeast,
  });
  const mean = Math.exp(rates.reduce((sum, rate) => sum + Math.log(rate), 0) / rates.length);
  const worst = Math.min(...rates);
  return [
    row(`Geometric mean of ${rates.length} programs`, mean, 1.2),
    row(`The worst, ${BUSY_PROGRAMS[rates.indexOf(worst)].name}.tmc`, worst, 0.25),
    ...BUSY_PROGRAMS.map(({ name, atLeast }, index) => row(`${name}.tmc`, rates[index], atLeast)),
    {
      work: 'One move / one avr8js instruction',
      measured: 1000 / (moving * MOVES_AN_INSTRUCTION),
      baseline: 1000 / baseline,
      unit: 'ns',
      atMost: 550,
    },
  ];
}
