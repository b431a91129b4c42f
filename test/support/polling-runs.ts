// Random programs that spend most of their time in polling loops, with interrupts, several axes and a changing world.
import fc from 'fast-check';
import { assemble } from '../../src/language/assemble.js';
import { parseCommand } from '../../src/language/parse-command.js';
import { profileNamed } from '../../src/profile/modules.js';

const of = fc.constantFrom;
const often = (weight, arbitrary) => ({ weight, arbitrary });
/** A template whose parts are arbitraries. */
const text = (strings, ...parts) => fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
const lines = (line, maxLength) => fc.array(line, { maxLength, size: 'max' }).map((some) => some.join(';'));

const small = of(0, 0, 1, 1, 2, 3, -1, 300);
const variable = fc.nat(3);
const condition = of('ZE', 'NZ', 'EQ', 'NE', 'GT', 'GE', 'LT', 'LE', 'ETO', 'EDV', 'ESD');
const operation = of('ADD', 'SUB', 'MUL', 'DIV', 'MOD', 'AND', 'OR', 'XOR', 'NOT', 'LOAD', 'LOAD', 'LOAD');
const speed = of(0, 1, 1, 40, 300, 2500);
const target = of(0, 0, 30, -700, 3000, 9_000_000);

function programsFor(profile) {
  const axis = fc.nat(Math.min(profile.axes, 3) - 1);
  const interrupt = of(0, 0, 1, 3, 4, 27, 28, 39, 40);
  const read = fc.oneof(
    often(4, text`GIO ${of(0, 1, 255)}, ${of(0, 0, 1, 2)}`),
    often(4, text`GAP ${of(0, 1, 1, 2, 3, 8, 8, 8, 9, 10, 11, 135, 180, 206, 207, 208, 209, 215)}, ${axis}`),
    often(2, text`GGP ${variable}, 2`),
    of('GGP 132, 0', 'GGP 132, 0; CALC DIV, 70', 'GGP 130, 0'),
    fc.oneof(text`RFS STATUS, ${axis}`, text`GCO 1, ${axis}`, text`CALC LOAD, ${small}`),
  );
  const extended = fc.oneof(
    text`${of('CALCVA', 'CALCAV', 'CALCVX', 'CALCXV')} ${fc.oneof(operation, of('SWAP', 'COMP'))}, ${variable}`,
    text`CALCVV ${fc.oneof(operation, of('SWAP', 'COMP'))}, ${variable}, ${variable}`,
    text`CALCV ${fc.oneof(operation, of('COMP'))}, ${variable}, ${small}`,
    of('GIV', 'AIV', 'SIV 1', 'MSTX', 'GAPX 1', 'AAPX 4', 'SAPX 4, 300', 'RORXA', 'MVPXA ABS', 'RORA 0', 'MVPA ABS, 0'),
    text`CALL ${condition}, Inner`,
    text`SGP 3, 2, ${of(1, 3, 20)}; @: DJNZ 3, @`,
  );
  const command = fc.oneof(
    often(2, text`${of('ROR', 'ROL')} ${axis}, ${speed}`),
    text`MST ${axis}`,
    often(2, text`MVP ABS, ${axis}, ${target}`),
    text`SAP ${of(0, 2, 4, 5, 6, 138, 174, 213)}, ${axis}, ${of(0, 1, 2, 300)}`,
    often(2, text`AAP ${of(0, 2, 2, 4)}, ${axis}`),
    fc.oneof(text`ACO 1, ${axis}`, text`CCO 1, ${axis}`, text`MVP COORD, ${fc.oneof(axis, of(0x43, 0x83))}, 1`),
    fc.oneof(text`RFS STOP, ${axis}`, text`MVP REL, ${axis}, 0`, text`RSAP 4, ${axis}`, text`SAP 1, ${axis}, 0`),
  );
  /** Most of these leave the state as they found it, from the second pass on. */
  const idle = fc.oneof(
    often(3, read),
    often(
      3,
      text`${read}; ${of('', 'COMP 1;', 'COMP 500;')} JC ${condition}, @; ${of('SIO 1, 2, 1', 'SIO 1, 2, 0', 'JA Act')}; @:`,
    ),
    often(2, text`${read}; CALC ${operation}, ${small}`),
    fc.oneof(text`CALCX ${fc.oneof(operation, of('SWAP'))}`, text`COMP ${small}`),
    often(2, fc.oneof(text`AGP ${variable}, 2`, text`SGP ${variable}, 2, ${small}`)),
    often(2, text`SIO ${of(0, 1, 255)}, ${of(2, 2, 2, 0)}, ${small}`),
    often(4, command),
    // These come back to the same registers, and yet no pass is like the one before.
    often(
      2,
      of(
        'GGP 2, 2; CALC ADD, 1; AGP 2, 2; CALC LOAD, 0',
        'GIO 255, 2; CALC ADD, 1; SIO 255, 2, -1; CALC LOAD, 0',
        'GGP 132, 0; CALC DIV, 9; AAP 4, 0; CALC LOAD, 0',
      ),
    ),
    often(2, text`WAIT ${of('TICKS', 'TICKS', 'TICKS', 'POS', 'REFSW', 'RFS')}, ${axis}, ${of(0, 1, 1, 2)}`),
    fc.oneof(
      text`CLE ${of('ALL', 'ETO')}`,
      text`${of('EI', 'DI')} ${interrupt}`,
      of('DI 255; GGP 0, 2; EI 255', 'VECT 0, Handler'),
    ),
    of('SAP 99, 0, 0', 'RSUB', 'STGP 0, 2', 'SGP 132, 0, 0', 'GGP 133, 0; CALC AND, 0', 'UF1 0, 0, 0'),
    often(profile.instruction(80) ? 6 : 0, extended),
  );
  const setUp = fc.oneof(
    often(2, command),
    of('VECT 0, Handler; SGP 0, 3, 7; EI 0; EI 255', 'VECT 3, Handler; EI 3; EI 255'),
    text`RFS START, ${axis}`,
    text`SAP ${of(5, 181, 212)}, ${axis}, ${of(0, 20, 300)}`,
    fc
      .tuple(interrupt, of(1, 2, 3, 40, 150))
      .map(([one, setting]) => `VECT ${one}, Handler; SGP ${one}, 3, ${setting}; EI ${one}; EI 255`),
    of('SGP 80, 0, 2'),
  );
  const inLoop = fc.oneof(often(6, idle), of('CSUB Outer', 'CSUB Inner'));
  const inHandler = fc.oneof(idle, of('GGP 1, 2; CALC ADD, 1; AGP 1, 2'));
  const source = text`${lines(setUp, 4)};
    Loop: ${lines(inLoop, 5)}; JA Loop;
    Act: ${lines(fc.oneof(command, setUp), 2)}; Poll: ${read}; ${of('', 'COMP 500;')} JC ${condition}, Poll; JA Loop;
    Outer: ${lines(idle, 2)}; CSUB Inner; RSUB;
    Inner: ${lines(idle, 2)}; RSUB;
    Handler: ${lines(inHandler, 2)}; ${of('RETI', 'RETI', 'RETI', 'RETI', 'JA Loop')}`;
  // Each two signs @ are one label.
  const withLabels = (written, count = 0) =>
    written.replaceAll('@', () => `L${count++ >> 1}`).replaceAll(/[;\s]*;\s*/g, '\n');
  const send = fc.oneof(
    command,
    setUp,
    text`SGP ${variable}, 2, ${small}`,
    of('RAW 130, 0, 0, 0', 'RAW 129, 0, 0, 0', 'RAW 138, 1, 0, 1'),
  );
  return { source: source.map((written) => withLabels(written)), send: send.filter((one) => !one.includes(';')) };
}

function runsOn(module) {
  const profile = profileNamed(module);
  const { source, send } = programsFor(profile);
  const change = fc.oneof(
    often(4, fc.record({ in0: of(0, 40, profile.analogueMax), in1: of(0, profile.analogueMax) })),
    fc.record({ leftSwitch: of(0, 1, 'auto') }),
    fc.record({ torqueNm: of(0, 0.1, 20) }),
    profile.has('shutdownPin')
      ? fc.record({ shutdown: of('low', 'high') })
      : fc.record({ 'axis1.rightSwitch': of(0, 1) }),
  );
  const action = fc.oneof(
    often(4, fc.record({ set: change })),
    often(2, fc.record({ send: send.map((one) => parseCommand(one, { module: 'none' })) })),
    often(2, of({})),
  );
  return fc.record({
    rig: fc.record({
      module: of(module),
      instructionTimeUs: of(100, 100, 37, 1000),
      switches: of({}, { leftTurns: -0.05, rightTurns: 0.3 }),
    }),
    source,
    /** Each action is followed by a wait of `us`. */
    operations: fc.array(fc.record({ action, us: fc.oneof(fc.nat(3000), fc.nat(400_000), of(400_000)) }), {
      minLength: 2,
      maxLength: 6,
    }),
  });
}

export const pollingRuns = fc.oneof(...['TMCM-1180', 'TMCM-1180', 'TMCM-6110', 'TMCM-6110', 'TMCM-351'].map(runsOn));

/** `Twin` may be that of another build. */
export function startPolling(Twin, { rig, source }) {
  const twin = new Twin({ rig });
  const program = assemble(source, { module: 'none' });
  twin.load(program);
  twin.start();
  return { twin, program };
}

export function act(twin, { send, set }) {
  if (send) return twin.execute(send);
  return set && twin.set(set);
}
