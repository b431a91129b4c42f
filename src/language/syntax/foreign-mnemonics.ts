// Words from other assemblers and motion controllers, and what TMCL has in their place.
import { nameKey } from './tokens.js';

// biome-ignore format: a table
const WORDS_FOR: Readonly<Record<string, string>> = {
  JA: 'JMP JUMP GOTO GO BRA BR JP RJMP LJMP SJMP AJMP',
  JC: 'IF BRANCH LOOP',
  'JC ZE': 'JZ BZ',
  'JC NZ': 'JNZ BNZ',
  'JC EQ': 'JE JEQ BEQ BREQ',
  'JC NE': 'JNE BNE BRNE',
  'JC GT': 'JG JGT BGT',
  'JC GE': 'JGE BGE BRGE',
  'JC LT': 'JL JLT BLT BRLT',
  'JC LE': 'JLE BLE',
  CSUB: 'JSR BSR GOSUB BL RCALL LCALL ACALL',
  RSUB: 'RET RETURN RTS',
  RETI: 'IRET RTI RETFIE',
  COMP: 'CMP COMPARE CP CPI',
  STOP: 'END HALT HLT EXIT',
  'WAIT TICKS': 'DELAY SLEEP PAUSE DWELL NOP',
  MVP: 'MOVE MOV MV',
  'MVP ABS': 'MOVEABS MOVETO MOVA MA',
  'MVP REL': 'MOVEREL MOVEBY MOVR MR',
  'ROR or ROL': 'ROTATE JOG',
  'RFS START': 'HOME',
  'SAP or SGP': 'SET',
  'GAP or GGP': 'GET',
  SIO: 'OUT OUTPUT',
  GIO: 'IN INPUT',
  EI: 'SEI STI',
  DI: 'CLI',
  'CALC LOAD': 'LOAD LD LDA LDI',
  AGP: 'STORE STA',
  'CALC ADD': 'ADD INC',
  'CALC SUB': 'SUB DEC',
  'CALC MUL': 'MUL NEG',
  'CALC DIV': 'DIV',
  'CALC MOD': 'MOD',
  'CALC AND': 'AND',
  'CALC OR': 'OR',
  'CALC XOR': 'XOR EOR',
  'CALC NOT': 'NOT',
  'CALCX SWAP': 'SWAP XCHG',
};

const EQUIVALENTS = new Map(
  Object.entries(WORDS_FOR).flatMap(([ours, words]) => words.split(' ').map((word) => [word, ours] as const)),
);

export function tmclEquivalent(word: string): string | undefined {
  return EQUIVALENTS.get(nameKey(word));
}
