import { describe, expect, test } from 'vitest';
import { formatBytes } from '../protocol/frames.js';
import { assemble } from './assemble.js';
import { encodeBinary } from './binary.js';

/** Each instruction as [opcode, type, motor, value], from a source that must have nothing wrong with it. */
function cells(source, options = {}) {
  const { diagnostics, instructions } = assemble(source, { module: 'none', closingStop: false, ...options });
  expect(diagnostics).toEqual([]);
  return instructions.map(({ opcode, type, motor, value }) => [opcode, type, motor, value]);
}

describe('instructions', () => {
  // biome-ignore format: a table
  test.each([
    ['ROR 1, 2', 1, 0, 1, 2], ['ROL 1, 2', 2, 0, 1, 2], ['MST 1', 3, 0, 1, 0], ['MVP COORD, 1, 3', 4, 2, 1, 3],
    ['SAP 1, 2, 3', 5, 1, 2, 3], ['GAP 1, 2', 6, 1, 2, 0], ['STAP 1, 2', 7, 1, 2, 0], ['RSAP 1, 2', 8, 1, 2, 0],
    ['SGP 1, 2, 3', 9, 1, 2, 3], ['GGP 1, 2', 10, 1, 2, 0], ['STGP 1, 2', 11, 1, 2, 0], ['RSGP 1, 2', 12, 1, 2, 0],
    ['RFS STATUS, 1', 13, 2, 1, 0], ['SIO 1, 2, 3', 14, 1, 2, 3], ['GIO 1, 2', 15, 1, 2, 0],
    ['CALC LOAD, 3', 19, 9, 0, 3], ['COMP 3', 20, 0, 0, 3], ['JC ETO, 3', 21, 8, 0, 3], ['JA 3', 22, 0, 0, 3],
    ['CSUB 3', 23, 0, 0, 3], ['RSUB', 24, 0, 0, 0], ['EI 1', 25, 1, 0, 0], ['DI 1', 26, 1, 0, 0],
    ['WAIT RFS, 2, 3', 27, 4, 2, 3], ['STOP', 28, 0, 0, 0], ['SAC 1, 2, 3', 29, 1, 2, 3], ['SCO 1, 2, 3', 30, 1, 2, 3],
    ['GCO 1, 2', 31, 1, 2, 0], ['CCO 1, 2', 32, 1, 2, 0], ['CALCX SWAP', 33, 10, 0, 0], ['AAP 1, 2', 34, 1, 2, 0],
    ['AGP 1, 2', 35, 1, 2, 0], ['CLE ETO', 36, 1, 0, 0], ['VECT 1, 3', 37, 1, 0, 3], ['RETI', 38, 0, 0, 0],
    ['ACO 1, 2', 39, 1, 2, 0], ['UF0 1, 2, 3', 64, 1, 2, 3], ['UF7 1, 2, 3', 71, 1, 2, 3],
    ['CALCVV COMP, 2, 3', 40, 11, 2, 3], ['CALCVA SWAP, 2', 41, 10, 2, 0], ['CALCAV SUB, 2', 42, 1, 2, 0],
    ['CALCVX MUL, 2', 43, 2, 2, 0], ['CALCXV DIV, 2', 44, 3, 2, 0], ['CALCV MOD, 2, 3', 45, 4, 2, 3],
    ['MVPA REL, 2', 46, 1, 2, 0], ['RST 3', 48, 0, 0, 3], ['DJNZ 1, 3', 49, 1, 0, 3], ['ROLA 2', 50, 0, 2, 0],
    ['RORA 2', 51, 0, 2, 0], ['SIV 3', 55, 0, 0, 3], ['GIV', 56, 0, 0, 0], ['AIV', 57, 0, 0, 0],
    ['CALL LE, 3', 80, 7, 0, 3], ['RAW 99, 1, 2, -3', 99, 1, 2, -3],
    ['CALC NOT', 19, 8, 0, 0], ['CALC NOT, 0', 19, 8, 0, 0], ['GCO 1, 255, 0', 31, 1, 255, 0],
  ])('%s', (source, ...fields) => {
    expect(cells(source)).toEqual([fields]);
  });

  test('the bytes are those of the vendor, with a sum and no address', () => {
    const { instructions } = assemble('MVP REL, 0, -300\nJC NE, Again\nMST 0\nMST 0\nMST 0\nAgain: STOP');
    expect(formatBytes(encodeBinary(instructions.slice(0, 2)))).toBe('04 01 00 FF FF FE D4 D5 15 03 00 00 00 00 05 1D');
  });
});

describe('the closing STOP', () => {
  const opcodes = (source, options) => assemble(source, options).instructions.map(({ opcode }) => opcode);

  test('is added even after a jump, and has no place in the source', () => {
    expect(opcodes('Top: JA Top')).toEqual([22, 28]);
    expect(assemble('Top: JA Top').locations[1]).toBeUndefined();
  });

  test('is not doubled, and can be left out', () => {
    expect(opcodes('MST 0\nSTOP\n// the end')).toEqual([3, 28]);
    expect(opcodes('MST 0', { closingStop: false })).toEqual([3]);
    expect(opcodes('')).toEqual([28]);
  });
});

describe('expressions', () => {
  // biome-ignore format: a table
  test.each([
    ['$1F', 31], ['$ff', 255], ['%1101', 13], ['0x1F', 31], ['010', 10], ['1e3', 1000], ['25e-1*2', 5], ['.5*4', 2],
    ['5.', 5], ['$1E-3', 27], ['$FFFFFFFF', -1], ['-2147483648', -2147483648], ['+7', 7], ['--7', 7],
    ['2+3*4', 14], ['(2+3)*4', 20], ['10-3-2', 5], ['100/10/5', 2], ['2*3^2', 18], ['2^-1*8', 4], ['-(2^2)', -4],
    ['(-2)^2', 4], ['2^(3^2)', 512], ['3*-2', -6], ['20/3', 7], ['-20/3', -7], ['-0.4', 0],
    ['1000*SIN(RAD(30))', 500], ['1000*cos(0)', 1000], ['1000*Tan(RAD(45))', 1000], ['DEG(ASIN(1))', 90],
    ['DEG(ACOS(0.5))', 60], ['DEG(ATAN(1))', 45], ['LOG(1000)', 3], ['LN(EXP(4))', 4], ['SQRT(144)', 12],
    ['ABS(-5)', 5], ['INT(-2.9)', -2], ['ROUND(2.6)*10', 30], ['SIGN(-9)', -1], ['SIGN(0)', 0], ['SIGN(0.3)', 1],
    ['LD(256)', 8], ['CBRT(27)', 3], ['CEIL(2.1)', 3], ['FLOOR(-2.1)', -3], ['1000*SINH(1)', 1175],
    ['1000*COSH(1)', 1543], ['1000*TANH(1)', 762], ['1000*ASINH(1)', 881], ['1000*ACOSH(2)', 1317],
    ['1000*ATANH(0.5)', 549],
  ])('%s is %d', (expression, value) => {
    expect(cells(`COMP ${expression}`)).toEqual([[20, 0, 0, value]]);
  });

  test.each([
    ['2.5', 3, 'half-rounded'],
    ['-5/2', -3, 'half-rounded'],
    ['ROUND(0.5)', 1, 'half-rounded'],
    ['2^3^2', 64, 'ambiguous-power'],
    ['-2^2', -4, 'ambiguous-power'],
  ])('%s is %d, with a warning that the vendor may differ', (expression, value, code) => {
    const { instructions, diagnostics } = assemble(`COMP ${expression}`);
    expect(instructions[0].value).toBe(value);
    expect(diagnostics).toMatchObject([{ code, severity: 'warning' }]);
    expect(assemble(`COMP ${expression} // lint-ignore ${code}`).diagnostics).toEqual([]);
  });

  test('a constant keeps its fraction until it is used', () => {
    expect(cells('Third = 1/3\nCOMP Third*300')).toEqual([[20, 0, 0, 100]]);
  });

  test('constants and labels may be used before they are defined, and in each other', () => {
    const source = 'JA Next+1\nCOMP Size\nSize = End - Next\nNext: MST 0\nMST 0\nEnd:';
    expect(cells(source).slice(0, 2)).toEqual([
      [22, 0, 0, 3],
      [20, 0, 0, 2],
    ]);
  });
});

describe('how people write', () => {
  // biome-ignore format: a table
  test.each([
    ['tabs and trailing blanks', '\t \n\tMST 0\t\n  \n', [[3, 0, 0, 0]]],
    ['any spacing of commas', 'SAP 5,0, 300\nROR 0 , 250\nGGP    7, 2', [[5, 5, 0, 300], [1, 0, 0, 250], [10, 7, 2, 0]]],
    ['a comment glued to a number', 'Pause=30//ticks\nCOMP Pause//again', [[20, 0, 0, 30]]],
    ['code and rulers in comments', '//////////\n// ** setup ** //\n//Old: JC EQ, Done\n// a = 1', []],
    ['labels anywhere', 'Entry1: JA _poll\n    inner:\nBegin :\n_poll:\npoll_: JA inner', [[22, 0, 0, 1], [22, 0, 0, 1]]],
    ['labels spelled like keywords', 'Start: RFS START, 0\nStop: RFS STOP, 0\nJC GT, Stop', [[13, 0, 0, 0], [13, 1, 0, 0], [21, 4, 0, 1]]],
    ['constants spelled like keywords', 'Rel = 7\nMst = 2\nMVP REL, 0, Rel*Mst', [[4, 1, 0, 14]]],
    ['names that every object has', 'constructor = 1\n__proto__ = 2\nMVP constructor, 0, __proto__', [[4, 1, 0, 2]]],
    ['any letter case', 'goHome: comp 12\nCSUB gohome\nwait Ticks, 1, 40', [[20, 0, 0, 12], [23, 0, 0, 0], [27, 0, 1, 40]]],
    ['aliases and negated constants', 'Top = 900\nPark = Top\nMVP ABS, 0, -Park', [[4, 0, 0, -900]]],
    ['a number or a constant for a keyword', 'By = 1\nMVP 0, 0, 6400\nMVP By, 0, 5', [[4, 0, 0, 6400], [4, 1, 0, 5]]],
    ['ABS as keyword and function', 'Offset = -5\nMVP ABS, 0, ABS(Offset)', [[4, 0, 0, 5]]],
    ['umlauts in names', 'Zähler = 3\nGGP ZÄHLER, 2', [[10, 3, 2, 0]]],
    ['text pasted from a PDF', 'MVP\u00a0REL,\u202f0,\u2009\u2212300\nROL 0, \u20135\u200b\nOﬀset = 1\nEI Oﬀset', [[4, 1, 0, -300], [2, 0, 0, -5], [25, 1, 0, 0]]],
    ['the end mark of a DOS file', 'MST 0\r\n\x1a', [[3, 0, 0, 0]]],
  ])('%s', (_name, source, expected) => {
    expect(cells(source)).toEqual(expected);
  });

  test('REFW, which an early IDE wrote, is REFSW', () => {
    expect(assemble('WAIT REFW, 0, 0')).toMatchObject({
      instructions: [{ opcode: 27, type: 2 }, { opcode: 28 }],
      diagnostics: [{ code: 'old-spelling', severity: 'warning' }],
    });
  });
});

describe('files as people save them', () => {
  const lines = ['// quiet mode™, up – down', 'Höhe = –300', 'Top:\u00a0MVP REL, 0, Höhe', 'JA Top'];
  const utf16le = (text) => Buffer.from(text, 'utf16le');
  const encodings = {
    'a string': (text) => text,
    'a string with a mark': (text) => `\ufeff${text}`,
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16 LE': utf16le,
    'UTF-16 LE with a mark': (text) => utf16le(`\ufeff${text}`),
    'UTF-16 BE with a mark': (text) => utf16le(`\ufeff${text}`).swap16(),
    'Windows-1252': (text) => Buffer.from(text.replace('™', '\x99').replaceAll('–', '\x96'), 'latin1'),
  };

  test.each(Object.entries(encodings))('%s, with any line end', (_name, encode) => {
    for (const end of ['\n', '\r\n', '\r']) {
      const source = encode(lines.join(end));
      expect(cells(source)).toEqual([
        [4, 1, 0, -300],
        [22, 0, 0, 0],
      ]);
      expect(assemble(source).locations[1]).toMatchObject({ line: 4, column: 1 });
    }
  });
});

test('an assembly tells where each instruction stands, and spells names as their definitions do', () => {
  const assembly = assemble('Feed = 2.5\n\nagain:  ROR 0, FEED*2 // go\nJA AGAIN', { file: 'a.tmc' });
  expect(assembly.locations[0]).toEqual({
    file: 'a.tmc',
    line: 3,
    column: 9,
    length: 13,
    source: 'again:  ROR 0, FEED*2 // go',
  });
  expect([...assembly.labels, ...assembly.constants]).toEqual([
    ['again', 0],
    ['Feed', 2.5],
  ]);
});

describe('checks for the module', () => {
  test('are warnings, so a program for another module still assembles', () => {
    const source = 'ROR 1, 51200\nDJNZ 0, 0\nSAP 200, 0, 0';
    const { ok, instructions, diagnostics } = assemble(source);
    expect([ok, instructions.length]).toEqual([true, 4]);
    expect(diagnostics.map(({ severity, code }) => `${severity} ${code}`)).toEqual([
      'warning value-cut',
      'warning unknown-motor',
      'warning unknown-instruction',
    ]);
    expect(assemble(source, { module: 'none' }).diagnostics).toEqual([]);
  });

  test('point at the operand, and say what the module does', () => {
    expect(assemble('Feed = 2500\n  ROR 0, Feed').diagnostics).toMatchObject([
      { line: 2, column: 10, length: 4, message: expect.stringMatching(/wraps it to -1596 and turns left/) },
    ]);
  });

  test('count the closing STOP against the 2048 cells', () => {
    expect(assemble('MST 0\n'.repeat(2047)).diagnostics).toEqual([]);
    expect(assemble('MST 0\n'.repeat(2048)).diagnostics).toMatchObject([{ code: 'program-too-long', line: 2048 }]);
  });

  test('do not lose the length among a flood of other warnings', () => {
    const codes = assemble('MST 1\n'.repeat(3000)).diagnostics.map(({ code }) => code);
    expect(codes.slice(99)).toEqual(['unknown-motor', 'program-too-long', 'not-shown']);
  });
});
