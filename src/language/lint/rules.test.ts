// For each rule, programs that draw it and near misses that draw nothing at all.
import { describe, expect, test } from 'vitest';
import { assemble } from '../assemble.js';
import { lint } from './lint.js';
import { RULES } from './rules.js';

const nested = (depth) =>
  Array.from({ length: depth }, (_, n) => `S${n}: ${n + 1 < depth ? `CSUB S${n + 1}; ` : ''}RSUB`).join('; ');
const TIMER = 'VECT 0, H; SGP 0, 3, 100; EI 0; EI 255';
const IDLE = `${TIMER}; Main: WAIT TICKS, 0, 1; JA Main`;
const MOVED = 'MVP ABS, 0, 500; WAIT POS, 0, 0';
const HOMED = 'RFS START, 0; WAIT RFS, 0, 900';
const COUNT_DOWN = 'GGP 0, 2; CALC SUB, 1; AGP 0, 2';
const COUNT_UP = 'GGP 0, 2; CALC ADD, 1; AGP 0, 2';
const ON_3110 = '// tmcl: module 3110';
const DIVISORS = 'SAP 153, 0, 10; SAP 154, 0, 2';

// `;` ends a line. `!` marks a line that must get a warning, and `?` one that must get a note. `END` adds no STOP.
// biome-ignore format: a table
const CASES = {
  'value-cut': [
    '!SAP 4, 0, 2049', 'SAP 4, 0, 2047', '!SAP 6, 0, 1000', '!SAP 174, 0, -65', 'SAP 174, 0, -64', '!SAP 140, 0, 9',
    '!ROL 0, 2048; MST 0', 'ROR 0, -2047; MST 0', '!SGP 73, 0, 1', 'SGP 73, 0, 1234', '!WAIT TICKS, 0, -2',
    'WAIT TICKS, 0, -1', 'CALC LOAD, 3000; !AAP 4, 0', 'CALC LOAD, 3000; CALC DIV, 2; AAP 4, 0', 'SGP 0, 3, $FFFFFFFF',
  ],
  'unknown-parameter': ['!SAP 17, 0, 1', '!GGP 5, 0', '!GGP 0, 1', '!SGP 3, 3, 1', 'GGP 255, 2'],
  'read-only-parameter': ['!SAP 8, 0, 1', '!AGP 133, 0', 'GAP 8, 0', 'SAP 180, 0, 1'],
  'not-storable': ['!STAP 174, 0', '!STGP 56, 2', '!RSGP 0, 3', 'STGP 55, 2; STAP 4, 0'],
  'later-parameter': ['?SAP 184, 0, 0', '?GGP 85, 0', 'SAP 204, 0, 0', 'SAP 200, 0, 0; STAP 200, 0; GAP 197, 0; GGP 87, 0'],
  'unknown-motor': ['!MST 1', '!WAIT POS, 1, 0', 'WAIT TICKS, 1, 40', 'GCO 1, 255', '!CCO 1, 255'],
  'unknown-port': ['!GIO 2, 0', '!SIO 0, 0, 1', '!GIO 0, 3', 'GIO 1, 1; SIO 255, 2, -1'],
  'unknown-interrupt': ['!DI 4', '!EI 4', '!VECT 255, H; STOP; H: RETI', 'DI 255; DI 40'],
  'unknown-coordinate': ['!SCO 21, 0, 0', '!MVP COORD, 0, 21', 'SCO 20, 0, 0; MVP COORD, 0, 20'],
  'unknown-type': ['!MVP 3, 0, 0', '!CALC 10, 0', 'MVP 1, 0, 0; CALCX 10'],
  'unknown-instruction': ['!CALCV ADD, 0, 1', '!RAW 99, 0, 0, 0', 'UF0 0, 0, 0'],
  'program-too-long': [`${'MST 0; '.repeat(2048)}!STOP`, `${'MST 0; '.repeat(2047)}STOP`],
  'control-command': ['!RAW 137, 0, 0, 1234', 'RAW 3, 0, 0, 1234'],
  'long-move': [
    '?MVP REL, 0, -(2^23)', 'MVP REL, 0, 2^23 - 1', 
    'MVP ABS, 0, -5e6; WAIT POS, 0, 0; ?MVP ABS, 0, 5e6', 'MVP ABS, 0, 5e6; WAIT POS, 0, 0; MVP ABS, 0, 1e7',
    '?SAP 0, 0, 2^23', 'SAP 0, 0, 2^23 - 1', 'CALC LOAD, -9e6; ?AAP 0, 0', 'MST 0; SAP 1, 0, 9e6; SAP 0, 0, 9e6; MVP ABS, 0, 1e7',
  ],
  'position-write': [
    `${MOVED}; !SAP 1, 0, 0`, `${MOVED}; MST 0; SAP 1, 0, 0`, `${MOVED}; SAP 1, 0, 0; SAP 0, 0, 0`,
    `${MOVED}; SAP 0, 0, 0; SAP 1, 0, 0`, `${MOVED}; SAP 4, 0, 0; SAP 1, 0, 0`, 'SAP 1, 0, 0', '!SAP 1, 0, 100',
    `${MOVED}; !SAP 1, 0, 0; WAIT TICKS, 0, 1; MST 0`, `${MOVED}; GAP 209, 0; ?AAP 1, 0`,
    'RFS START, 0; WAIT RFS, 0, 900; SAP 1, 0, 0', `SAP 181, 0, 100; ${MOVED}; ?SAP 1, 0, 0`,
    `${MOVED}; GIO 0, 0; JC ZE, Z; MST 0; Z: ?SAP 1, 0, 0`, 'MVP REL, 0, 5; CSUB Z; STOP; Z: !SAP 1, 0, 0; RSUB',
  ],
  'target-in-velocity-mode': [
    'MST 0; !SAP 0, 0, 100', 'MST 0; GGP 0, 2; !AAP 0, 0', 'MST 0; MVP REL, 0, 0; AAP 0, 0',
    'MST 0; SAP 1, 0, 0; SAP 0, 0, 0', 'MST 0; SAP 0, 0, 100; SAP 138, 0, 0', 'MST 0; SAP 138, 0, 0; SAP 0, 0, 100',
  ],
  'target-speed-ignored': ['?SAP 2, 0, 5', `${MOVED}; GIO 0, 1; ?AAP 2, 0`, 'SAP 2, 0, 0', 'MST 0; L: GIO 0, 1; AAP 2, 0; JA L'],
  'zero-acceleration': [
    '!SAP 5, 0, 0; MVP ABS, 0, 1', 'SAP 5, 0, 0; SAP 5, 0, 100; MVP ABS, 0, 1', 'ROR 0, 5; !SAP 5, 0, 0; MST 0',
    'SAP 5, 0, 0; MST 0; SAP 5, 0, 100; MVP ABS, 0, 1', '!SAP 5, 0, 0; SAP 0, 0, 100', '!SAP 5, 0, 0',
  ],
  'zero-speed': [
    `!SAP 4, 0, 0; ${MOVED}`, `SAP 4, 0, 0; SAP 4, 0, 1; ${MOVED}`, `CALC LOAD, 0; !AAP 4, 0; ${MOVED}`, '!SAP 4, 0, 0',
    `SAP 4, 0, 0; STAP 4, 0; SAP 4, 0, 9; !RSAP 4, 0; ${MOVED}`, `SAP 4, 0, 0; RSAP 4, 0; ${MOVED}`, `GIO 0, 1; AAP 4, 0; ${MOVED}`,
    'MVP ABS, 0, 500; !SAP 4, 0, 0; WAIT POS, 0, 0', '!SAP 4, 0, 0; SAP 0, 0, 100', 'SAP 4, 0, 0; ROR 0, 5; MST 0',
    `!SAP 194, 0, 0; ${HOMED}`, `!SAP 195, 0, 0; ${HOMED}`, `SAP 194, 0, 0; ${MOVED}`, `SAP 4, 0, 0; ${HOMED}`,
    '!SAP 4, 0, 0; MVP COORD, 0, 1', `GIO 0, 0; JC ZE, Go; ?SAP 4, 0, 0; Go: ${MOVED}`,
    '?SAP 4, 0, 0; MVP ABS, 0, 500; SAP 4, 0, 9; WAIT POS, 0, 0', `!SAP 4, 0, 0; ${MOVED}; SAP 4, 0, 9`,
    `SAP 4, 0, 0; SAP 0, 0, 7; SAP 1, 0, 7; SAP 4, 0, 9; ${MOVED}`,
  ],
  'move-replaced': [
    'MVP ABS, 0, 5; !MVP ABS, 0, 0', 'MVP REL, 0, 5; SIO 0, 2, 1; !MVP REL, 0, 5', 'MVP COORD, 0, 1; !MVP COORD, 0, 2',
    'MVP ABS, 0, 5; CSUB Back; STOP; Back: !MVP ABS, 0, 0; RSUB', `L: ?MVP ABS, 0, 9; WAIT POS, 0, 0; MVP ABS, 0, 0; JA L`,
    'MVP ABS, 0, 5; WAIT TICKS, 0, 0; !MVP ABS, 0, 0', `${MOVED}; MVP ABS, 0, 0`, 'MVP ABS, 0, 5; WAIT TICKS, 0, 9; MVP ABS, 0, 0',
    'MVP ABS, 0, 5; L: GAP 8, 0; JC ZE, L; MVP ABS, 0, 0', 'MVP REL, 0, 0; MVP ABS, 0, 5', 'MVP ABS, 0, 5; MVP ABS, 0, 5',
    'L: GIO 0, 1; ACO 1, 0; MVP COORD, 0, 1; JA L', 'MVP ABS, 0, 5; CSUB Rest; MVP ABS, 0, 0; STOP; Rest: WAIT POS, 0, 0; RSUB',
  ],
  'motion-during-search': [
    'RFS START, 0; !MVP ABS, 0, 5', 'RFS START, 0; SAP 4, 0, 9; !MVP COORD, 0, 1', 'RFS START, 0; !MST 0', `${HOMED}; ${MOVED}`,
    'RFS START, 0; WAIT TICKS, 0, 100; ?MVP ABS, 0, 5', 'RFS START, 0; L: RFS STATUS, 0; JC NZ, L; MVP ABS, 0, 5',
    'RFS START, 0; RFS STOP, 0; MVP ABS, 0, 5', 'RFS START, 0; MST 0; RFS STOP, 0', 'CSUB Home; !MVP ABS, 0, 5; STOP; Home: RFS START, 0; RSUB',
    `CLE ETO; ${HOMED}; JC ETO, Late; ${MOVED}; STOP; Late: !MST 0`, `CLE ETO; ${HOMED}; JC ETO, Late; STOP; Late: RFS STOP, 0; MST 0`,
  ],
  'endless-wait': ['RFS START, 0; ?WAIT RFS, 0, 0', '?WAIT REFSW, 0, 0', '?WAIT LIMSW, 0, 0', HOMED, MOVED, 'WAIT LIMSW, 0, -1'],
  'stall-guard-unused': [
    `?SAP 174, 0, 3; ${MOVED}`, '?SAP 174, 0, 3; SAP 181, 0, 0; ROR 0, 5; MST 0', `SAP 174, 0, 3; SAP 181, 0, 100; ${MOVED}`,
    `SAP 174, 0, 3; ${MOVED}; GAP 206, 0`, `SAP 174, 0, 3; SAP 172, 0, 2; ${MOVED}`, 'SAP 174, 0, 3', `${MOVED}; SAP 174, 0, 3`,
  ],
  'number-as-value': [
    'Travel = 1; SGP Travel, 2, 25600; ?MVP ABS, 0, -Travel', 'Limit = 1; GGP Limit, 2; ?COMP limit', 'Speed = 4; SAP Speed, 0, 900; ?ROR 0, Speed; MST 0',
    'Pause = 2; AGP Pause, 2; ?WAIT TICKS, 0, 10 * Pause', 'Travel = 1; GGP Travel, 2; ACO Travel, 0; MVP COORD, 0, Travel',
    'Travel = 1; Far = 1; SGP Travel, 2, Far', 'First = 1; GGP First, 2; AGP First + 1, 2',
  ],
  'acceleration-window': [
    `${DIVISORS}; !SAP 5, 0, 127; ${MOVED}; ${MOVED}`, `${DIVISORS}; SAP 5, 0, 128; ${MOVED}`,
    `!SAP 5, 0, 512; SAP 153, 0, 0; SAP 154, 0, 3; ${MOVED}`, `SAP 5, 0, 511; SAP 153, 0, 0; SAP 154, 0, 3; ${MOVED}`,
    `SAP 5, 0, 1; SAP 153, 0, 3; ${MOVED}`, `?SAP 5, 0, 7; ${MOVED}`, `${DIVISORS}; !SAP 5, 0, 1`,
    `${DIVISORS}; ?SAP 5, 0, 1; ROR 0, 5; MST 0`, `${DIVISORS}; GGP 0, 2; AAP 5, 0; ${MOVED}`,
  ],
  'prescaler-mismatch': [
    `!SAP 140, 0, 8; SAP 212, 0, 100; ${MOVED}`, `SAP 140, 0, 8; ${MOVED}`,
    `SAP 212, 0, 100; SAP 140, 0, 8; SAP 210, 0, 25604; ${MOVED}`, `SAP 212, 0, 100; ${MOVED}`,
    `SAP 212, 0, 100; SAP 140, 0, 4; !SAP 210, 0, 6400; ${MOVED}`, `SAP 212, 0, 100; SAP 140, 0, 6; ?SAP 210, 0, 1640; ${MOVED}`,
  ],
  'wait-in-velocity-mode': [
    'ROR 0, 5; MST 0; !WAIT POS, 0, 0', `ROR 0, 5; ${MOVED}`, 'MVP ABS, 0, 1; GIO 0, 0; JC ZE, W; MST 0; W: ?WAIT POS, 0, 0',
    'ROR 0, 5; CSUB Pause; MVP ABS, 0, 1; CSUB Pause; WAIT POS, 0, 0; STOP; Pause: WAIT TICKS, 0, 1; RSUB',
    `${TIMER}; ${MOVED}; STOP; H: MST 0; RETI`, `${TIMER}; MST 0; ?WAIT POS, 0, 0; STOP; H: MVP ABS, 0, 0; RETI`,
  ],
  'motor-left-turning': [
    'ROR 0, 5; !STOP', 'ROL 0, 5; !WAIT TICKS, 0, 9', 'ROR 0, 5; MST 0', 'ROR 0, 5; ROR 0, 0', 'ROR 0, 5; SAP 2, 0, 0',
    'MVP ABS, 0, 500', 'MST 0; SAP 2, 0, 5; !STOP', 'ROR 0, 5; WAIT LIMSW, 0, 900; ?STOP', 'ROR 0, 5; L: JA L',
    'ROR 0, 5; CSUB Halt; STOP; Halt: MST 0; RSUB', 'JA Jog; JA Halt; Jog: ROR 0, 5; ?STOP; Halt: MST 0',
  ],
  'eeprom-wear': [
    'L: !STGP 0, 2; JA L', 'STGP 0, 2; L: JA L', 'L: !SGP 77, 0, 1; JA L', 'L: SGP 132, 0, 0; SGP 0, 2, 1; JA L',
    'L: GGP 0, 2; JC ZE, N; STGP 0, 2; N: JA L', 'L: GIO 0, 0; JC ZE, L; STGP 0, 2; JA L',
    'L: CSUB Save; JA L; Save: !STAP 4, 0; RSUB', 'L: CSUB Save; JA L; Save: GIO 0, 0; JC ZE, N; STAP 4, 0; N: RSUB',
    'L: GIO 0, 0; JC ZE, A; !STGP 0, 2; JA L; A: !STGP 1, 2; JA L', 'L: !STGP 0, 2; GIO 0, 0; JC ZE, L; STGP 1, 2; JA L',
    'L: MVP REL, 0, 5; P: GAP 8, 0; JC ZE, P; !STGP 0, 2; JA L', 'L: MST 0; P: GIO 0, 0; JC ZE, P; ?STGP 0, 2; JA L',
    'L: !SCO 1, 255, 0; JA L', 'L: CCO 1, 0; JA L', 'SGP 84, 0, 1; L: !CCO 1, 0; JA L', `${IDLE}; H: !STGP 0, 2; RETI`,
    `${IDLE}; H: STGP 0, 2; DI 0; RETI`, 'L: WAIT TICKS, 0, 6000; !STGP 0, 2; JA L', 'L: WAIT TICKS, 0, 360000; ?STGP 0, 2; JA L',
    `${IDLE.replace('100', '3600000')}; H: ?STGP 0, 2; RETI`,
    `${IDLE}; H: MST 0; STGP 0, 2; STOP`,
    'L: CSUB A; JA L; A: !STGP 0, 2; GAP 208, 0; JC NZ, F; RSUB; F: GIO 0, 0; JC ZE, F; STOP',
    'L: WAIT REFSW, 0, 900; ?STGP 0, 2; JA L', 'L: MST 0; P: GAP 10, 0; JC ZE, P; ?STGP 0, 2; JA L',
    'L: GGP 5, 2; WAIT TICKS, 0, -1; ?STGP 0, 2; JA L', 'L: MVP REL, 0, 5; WAIT POS, 0, 0; !STGP 0, 2; JA L',
    'L: SGP 132, 0, 0; P: GGP 132, 0; COMP 3600000; JC LT, P; ?STGP 0, 2; JA L',
    'L: CALC LOAD, 60; P: WAIT TICKS, 0, 6000; CALC SUB, 1; JC NZ, P; ?STGP 0, 2; JA L',
    'L: MVP REL, 0, 5; P: WAIT TICKS, 0, 1; GAP 8, 0; JC ZE, P; !STGP 0, 2; JA L',
    // Counted loops
    `SGP 0, 2, 99; L: STGP 1, 2; ${COUNT_DOWN}; JC NZ, L`, `SGP 0, 2, 100; L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L`,
    `SGP 0, 2, 0; L: STGP 1, 2; ${COUNT_UP}; COMP 5; JC LT, L`, `L: STGP 1, 2; ${COUNT_UP}; COMP 5; JC NE, L`,
    'CALC LOAD, 3; L: STAP 4, 0; CALC SUB, 1; JC NZ, L', 'CALC LOAD, 3; L: !STAP 4, 0; CALC SUB, 2; JC NZ, L',
    'CALC LOAD, 1; L: STAP 4, 0; CALC MUL, 2; COMP 64; JC LE, L', `L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L`,
    'CALC LOAD, 3; CALCX LOAD; L: GAP 1, 0; AGP 1, 2; STGP 1, 2; CALCX SWAP; CALC SUB, 1; CALCX LOAD; JC NZ, L',
    'SGP 0, 2, 3; L: GGP 0, 2; JC ZE, E; CALC SUB, 1; AGP 0, 2; STGP 1, 2; JA L; E: STOP',
    'M: SGP 0, 2, 3; L: GGP 0, 2; JC ZE, M; CALC SUB, 1; AGP 0, 2; !STGP 1, 2; JA L',
    `SGP 0, 2, 3; W: GIO 0, 0; JC ZE, W; L: CSUB Save; P: GAP 8, 0; JC ZE, P; ${COUNT_DOWN}; JC NZ, L; STOP; Save: STGP 1, 2; RSUB`,
    `SGP 0, 2, 3; CSUB L; SGP 0, 2, 5; CSUB L; STOP; L: STGP 1, 2; ${COUNT_DOWN}; JC NZ, L; RSUB`,
    `SGP 0, 2, 3; CSUB L; SGP 0, 2, 500; CSUB L; STOP; L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L; RSUB`,
    `SGP 2, 2, 3; M: SGP 0, 2, 3; L: STGP 1, 2; ${COUNT_DOWN}; JC NZ, L; ${COUNT_DOWN.replaceAll('0, 2', '2, 2')}; JC NZ, M`,
    `SGP 2, 2, 50; M: SGP 0, 2, 50; L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L; ${COUNT_DOWN.replaceAll('0, 2', '2, 2')}; JC NZ, M`,
    `M: SGP 0, 2, 3; L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L; JA M`, `GIO 0, 1; AGP 0, 2; L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L`,
    `${TIMER}; SGP 0, 2, 3; L: !STGP 1, 2; ${COUNT_DOWN}; JC NZ, L; STOP; H: SGP 0, 2, 3; RETI`,
  ],
  lockout: [
    '!SGP 66, 0, 3', 'SGP 66, 0, 1', 'SGP 66, 2, 3', '!SGP 65, 0, 7', '!SGP 67, 0, 1', 'SGP 67, 0, 32', '!SGP 71, 0, 5',
    'GIO 255, 0; ?AGP 66, 0', 'SGP 77, 0, 1',
  ],
  'division-by-zero': ['!CALC DIV, 0', '!CALC MOD, 0', 'CALC MUL, 0; CALC DIV, 1'],
  'stack-overflow': [
    `CSUB S0; STOP; ${nested(9).replace('CSUB S8', '!CSUB S8')}`, `CSUB S0; STOP; ${nested(8)}`,
    `${TIMER}; CSUB S0; STOP; H: ?CSUB S7; RETI; ${nested(8)}`, `${TIMER}; CSUB S0; STOP; H: CSUB S6; RETI; ${nested(7)}`,
  ],
  recursion: [
    'CSUB A; STOP; A: GIO 0, 0; JC ZE, N; !CSUB A; N: RSUB', 'CSUB A; STOP; A: CSUB B; RSUB; B: JC ZE, N; !CSUB A; N: RSUB',
    'Main: CSUB A; JA Main; A: GIO 0, 0; !JC ZE, Main; RSUB',
    'L: CSUB A; JC ZE, L; Fault: CSUB B; JA Fault; A: JC NZ, Fault; RSUB; B: RSUB', 'CSUB A; CSUB B; STOP; A: CSUB B; RSUB; B: RSUB',
    // The first call and seven more fill the stack.
    'CALC LOAD, 7; CSUB A; STOP; A: JC ZE, N; CALC SUB, 1; CSUB A; N: RSUB', 'CALC LOAD, 8; CSUB A; STOP; A: JC ZE, N; CALC SUB, 1; !CSUB A; N: RSUB',
    'CSUB B; STOP; B: CALC LOAD, 7; CSUB A; RSUB; A: JC ZE, N; CALC SUB, 1; !CSUB A; N: RSUB',
    `L: SGP 0, 2, 3; CSUB A; JA L; A: ${COUNT_DOWN}; JC ZE, N; CSUB A; N: RSUB`, `CSUB A; STOP; A: ${COUNT_UP}; COMP 4; JC GE, N; CSUB A; N: RSUB`,
    `SGP 0, 2, 3; CSUB A; STOP; A: CSUB B; RSUB; B: ${COUNT_DOWN}; JC ZE, N; CSUB A; N: RSUB`, `CSUB A; STOP; A: ${COUNT_DOWN}; JC ZE, N; !CSUB A; N: RSUB`,
  ],
  'stack-underflow': ['MST 0; !RSUB; MST 0', 'CSUB A; JA A; A: MST 0; !RSUB', 'CSUB A; STOP; A: JA B; B: RSUB'],
  'falls-through': [
    'CSUB A; !MST 0; A: RSUB', 'CSUB A; STOP; A: RSUB', `${TIMER}; !MST 0; H: RETI`, 'CSUB A; CSUB B; STOP; A: MST 0; B: RSUB',
    'L: CSUB A; GIO 0, 0; !JC ZE, L; A: RSUB', 'CSUB A; GIO 0, 0; ?JC ZE, E; A: RSUB; E: STOP',
    'L: CSUB A; COMP 1; JC GE, L; JC LT, L; A: RSUB', `${TIMER}; CSUB A; STOP; A: JC ZE, B; RSUB; B: !MST 0; H: RETI`,
    '!VECT 0, Tick; Tick: SIO 0, 2, 1; RETI; MVP ABS, 0, 1000', '!CSUB A; A: SIO 0, 2, 1; RSUB; MVP ABS, 0, 1000; JA E; E: MST 0',
  ],
  'stray-reti': ['MST 0; !RETI', `${TIMER}; JA H; H: !RETI`, `JA Go; H: JA Work; Go: ${IDLE}; Work: RETI`, `${IDLE}; H: RETI`],
  'missing-reti': [
    `${IDLE}; H: GIO 0, 0; !JC ZE, Main; RETI`, `${IDLE}; H: GIO 0, 0; JC ZE, N; MST 0; N: RETI`, `${IDLE}; H: !JA Main`,
    `${IDLE}; H: !SIO 0, 2, 1`, `${IDLE}; H: !RSUB`, `${IDLE}; H: MST 0; L: !JA L`, `${IDLE}; H: MST 0; STOP`,
    `${IDLE}; H: SIO 0, 2, 1; ?STOP`, `${IDLE}; H: CSUB A; RETI; A: RSUB`,
    `${TIMER}; L: GIO 0, 0; JC ZE, L; Fault: MST 0; P: GAP 3, 0; JC NZ, P; STOP; H: JA Fault`,
    `${TIMER}; L: MVP REL, 0, 5; GIO 0, 0; JC ZE, L; MST 0; STOP; H: !JA L`,
  ],
  'handler-waits': [
    `${IDLE}; H: !WAIT TICKS, 0, 5; RETI`, `${IDLE}; H: !CSUB A; RETI; A: WAIT TICKS, 0, 5; RSUB`,
    `${IDLE}; H: MST 0; WAIT TICKS, 0, 5; STOP`, `${IDLE}; H: !GIO 0, 0; JC ZE, H; RETI`,
    `${IDLE}; H: MST 0; !CSUB A; RETI; A: GAP 3, 0; JC NZ, A; RSUB`, `${IDLE}; H: GIO 0, 0; !WAIT TICKS, 0, 1; JC ZE, H; RETI`,
    `${IDLE}; H: GIO 0, 1; AGP 1, 2; GGP 0, 2; CALC SUB, 1; AGP 0, 2; JC NZ, H; RETI`,
  ],
  'interrupt-setup': [
    'SGP 0, 3, 100; !EI 0; EI 255', 'VECT 0, H; !EI 0; EI 255; STOP; H: RETI', 'VECT 3, H; !EI 3; STOP; H: RETI',
    'VECT 39, H; SGP 39, 3, 0; !EI 39; EI 255; STOP; H: RETI', '?VECT 3, H; EI 255; STOP; H: RETI',
    'EI 255; EI 3; VECT 3, H; STOP; H: RETI', 'VECT 1, H; GGP 0, 2; AGP 1, 3; EI 1; EI 255; STOP; H: RETI',
  ],
  'missing-comp': [
    'L: GAP 1, 0; !JC GE, L', 'L: GAP 1, 0; COMP 5; JC GE, L', 'L: GIO 0, 0; JC NZ, L', 'JC ZE, A; COMP 5; A: ?JC EQ, B; B: STOP',
    'L: CSUB A; JC EQ, L; STOP; A: COMP 5; RSUB', `COMP 5; ${IDLE}; H: !JC EQ, N; N: RETI`,
  ],
  'stale-comp': [
    'L: COMP 5; CALC MUL, -1; !JC GE, L', 'L: COMP 5; CALCX SWAP; ?JC GE, L', 'L: COMP 5; CALCX LOAD; AGP 0, 2; JC GE, L',
    'L: COMP 5; CSUB A; !JC LT, L; STOP; A: GAP 1, 0; RSUB', `${TIMER}; L: COMP 5; JC LT, L; STOP; H: GAP 1, 0; RETI`,
    'COMP 0; CALCX SWAP; ?JC GE, Keep; CALC MUL, -1; Keep: AGP 0, 2', 'L: COMP 0; CALCX SWAP; CALC DIV, 2; ?JC GE, L',
    'COMP 0; GGP 1, 2; ?JC GE, Keep; CALC MUL, -1; Keep: AGP 0, 2', 'L: COMP 0; CALC LOAD, 1; ?JC GE, L',
    'L: COMP 0; CALCX SWAP; GAP 1, 0; !JC GE, L', 'COMP 0; GGP 1, 2; !JC GE, Keep; MST 0; Keep: STOP',
  ],
  'zero-after-comp': [
    'L: GAP 1, 0; COMP 5; !JC ZE, L', 'L: GAP 1, 0; COMP 0; JC ZE, L', 'L: COMP 5; GAP 1, 0; JC NZ, L',
    'L: GAP 1, 0; COMP 5; JC EQ, L; JC ZE, L',
  ],
  'timeout-not-cleared': [
    'L: WAIT POS, 0, 50; !JC ETO, L', 'L: CLE ETO; WAIT POS, 0, 50; JC ETO, L', 'CLE ALL; L: WAIT POS, 0, 50; !JC ETO, L',
    'L: WAIT POS, 0, 50; ?JC ETO, E; JA L; E: STOP', 'L: WAIT POS, 0, 50; JC ETO, E; JA L; E: CLE ALL; JA L',
    'CLE ETO; L: CSUB Go; JC ETO, E; JA L; E: CSUB Go; STOP; Go: WAIT POS, 0, 50; RSUB',
  ],
  'interpolation-mismatch': [
    `${ON_3110}; SAP 5, 0, 200; SAP 5, 1, 300; !MVP COORD, $43, 1`, `${ON_3110}; SAP 154, 2, 4; ?MVP COORD, $45, 1`, `${ON_3110}; SAP 5, 2, 300; MVP COORD, $43, 1`,
    `${ON_3110}; SAP 5, 1, 300; MVP COORD, $83, 1`, `${ON_3110}; SAP 5, 0, 300; SAP 5, 1, 300; SAP 4, 1, 9; MVP COORD, $43, 1`,
  ],
  'assumed-mask': ['// tmcl: module 351; ?MVP COORD, $83, 1', '// tmcl: module 351; MVP COORD, 2, 1', `${ON_3110}; MVP COORD, $83, 1`],
  'search-direction': [`${ON_3110}; ?SAP 193, 1, 7`, `${ON_3110}; ?SAP 193, 0, 136`, `${ON_3110}; SAP 193, 1, 6`],
  'jump-outside': ['!JA 7', 'GIO 0, 0; !JC ZE, End; STOP; End:', 'GIO 0, 0; JC ZE, End; MST 0; End:'],
  'empty-cell': ['!MST 0; END', 'L: JA L; END'],
  unreachable: [
    'L: JA L; !MST 0; MST 0', 'L: JA L; STOP', 'STOP; Spare: ?MST 0; RSUB', 'STOP; !MST 0; Spare: ?MST 0; RSUB',
    'CSUB A; !MST 0; STOP; A: JA A', 'JA A; STOP; JA B; A: MST 0; STOP; B: MST 0', 'MST 0; L: JA L; ?JA L',
    'L: MST 0; STOP; ?SIO 0, 2, 1; JA L', 'MST 0; STOP; ?SIO 0, 2, 1; STOP', 'MST 0; STOP; !SIO 0, 2, 1',
  ],
  'unknown-rule': ['!MST 0 // lint-ignore eprom-wear', 'MST 0 // lint-ignore eeprom-wear, half-rounded because it is so'],
};

function lintCase(program, options = {}, comment = '') {
  const lines = program.split('; ');
  const source = lines.map((line) => line.replace(/^END$/, '').replace(/[!?](.*)/, `$1${comment}`)).join('\n');
  return lint(assemble(source, { closingStop: lines.at(-1) !== 'END' }), options);
}

const expectedOf = (program, code) =>
  program.split('; ').flatMap((line, index) => {
    const mark = /[!?]/.exec(line)?.[0];
    return mark ? [`line ${index + 1}: ${mark === '!' ? 'warning' : 'note'} ${code}`] : [];
  });
const summary = (diagnostics) => diagnostics.map(({ line, severity, code }) => `line ${line}: ${severity} ${code}`);

describe.each(Object.entries(RULES))('%s', (code, { scope }) => {
  const programs = CASES[code];
  const firing = programs.filter((program) => /[!?]/.test(program));

  test('has a case that fires and one that does not', () => {
    expect(firing.length > 0 && firing.length < programs.length).toBe(true);
  });

  test.each(programs.map((program) => [program.slice(-110), program]))('%s', (_name, program) => {
    expect(summary(lintCase(program))).toEqual(expectedOf(program, code));
  });

  test(`is ${scope === 'module' ? 'left out' : 'kept'} for another module`, () => {
    const kept = scope === 'module' ? [] : expectedOf(firing[0], code);
    expect(summary(lintCase(firing[0], { module: 'none' }))).toEqual(kept);
  });

  if (code === 'unknown-rule') return;
  test('is isIgnored by a comment', () => {
    for (const program of firing) expect(lintCase(program, {}, ` // lint-ignore ${code}`)).toEqual([]);
  });
});
