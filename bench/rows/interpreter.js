// Instructions a second through `Twin.advance`, against avr8js on an arithmetic and branch loop.
import { avrInstruction, CPU } from 'avr8js';
import { Twin } from '../../dist/index.js';
import { readProgram } from '../../dist/node/index.js';
import { callMs, here, medians } from '../measure.js';

const INSTRUCTIONS = 1e6;
// add r16, r17; eor r18, r16; subi r19, 1; cp r19, r20; brne to the start; rjmp to the start
const AVR_LOOP = [0x0f01, 0x2720, 0x5031, 0x1734, 0xf7d9, 0xcffa];

function avrRate() {
  const cpu = new CPU(Uint16Array.from({ length: 1024 }, (_, address) => AVR_LOOP[address] ?? 0));
  const run = () => {
    for (let count = 0; count < INSTRUCTIONS; count++) {
      avrInstruction(cpu);
      cpu.tick();
    }
  };
  return () => INSTRUCTIONS / callMs(run) / 1000;
}

function twinRate(name) {
  const twin = new Twin();
  twin.load(readProgram(here(`programs/${name}.tmc`)));
  twin.start();
  return () => {
    let executed = 0;
    const ms = callMs(() => {
      const before = twin.instructions;
      twin.advance(INSTRUCTIONS * 100);
      executed = twin.instructions - before;
    });
    return executed / ms / 1000;
  };
}

export async function measure() {
  const [baseline, arithmetic, polling] = await medians(5, [avrRate(), twinRate('arithmetic'), twinRate('polling')]);
  const unit = 'M instr/s';
  return [
    { work: 'Arithmetic loop / avr8js', measured: arithmetic, baseline, unit, atLeast: 1.5 },
    { work: 'Polling with a 1 ms timer / avr8js', measured: polling, baseline, unit, atLeast: 0.4 },
  ];
}
