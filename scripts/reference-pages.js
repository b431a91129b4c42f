// The doc pages that are made from the tables in the source, by their path.
import { ASSUMPTIONS } from '../dist/profile/assumptions.js';
import { COORDINATES, STORED_VARIABLES, USER_VARIABLES } from '../dist/profile/family.js';
import { Bank } from '../dist/profile/global-parameters.js';
import { DEFAULT_PROFILE } from '../dist/profile/modules.js';
import { describeValue } from '../dist/profile/units.js';
import { CONTROL_COMMANDS } from '../dist/protocol/control.js';
import { INSTRUCTIONS } from '../dist/protocol/instructions.js';
import { STATUS_TEXT } from '../dist/protocol/status.js';
import { DOUBTS, EVIDENCE } from '../dist/reference/evidence.js';
import { SOURCES } from '../dist/reference/sources.js';
import { TRAPS } from '../dist/reference/traps.js';
import { TWIN_DIAGNOSTICS } from '../dist/twin/diagnostic-codes.js';

const row = (cells) => `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
const table = (head, rows) => [row(head), `|${head.map(() => '---').join('|')}|`, ...rows.map(row)].join('\n');
const code = (text) => `\`${text}\``;
const page = (...parts) => `<!-- Made by \`npm run docs\` from the tables in src/. -->\n${parts.join('\n\n')}\n`;

function instructionTable(specs) {
  const syntax = ({ mnemonic, operands }) => `${mnemonic} ${operands.map(({ name }) => name).join(', ')}`.trim();
  const keywords = ({ operands }) => Object.entries(operands[0]?.keywords ?? {}).map((pair) => pair.join(' '));
  return table(
    ['No.', 'Syntax', 'Meaning', 'Keywords'],
    specs.map((spec) => [spec.opcode, code(syntax(spec)), spec.help, keywords(spec).join(', ')]),
  );
}

const instructionsPage = (profile) =>
  page(
    '# Instructions',
    `An instruction is seven bytes: number, type, motor or bank, and a signed 32-bit value with its high byte first. Operands are written in that order, without the unused ones. The motor is ${profile.axes === 1 ? 'always 0' : `0 to ${profile.axes - 1}`}, and there are ${COORDINATES} coordinates.`,
    table(
      ['Serial frame', 'Byte 0', '1', '2', '3', '4 to 7', '8'],
      [
        ['Command', 'module address', 'number', 'type', 'motor or bank', 'value', 'sum of bytes 0 to 7'],
        ['Reply', 'host address', 'module address', 'status', 'number', 'value', 'sum of bytes 0 to 7'],
      ],
    ),
    '## Direct or in a program',
    instructionTable(profile.instructions.filter(({ use }) => use === 'anywhere')),
    '## In a program only',
    instructionTable(profile.instructions.filter(({ use }) => use === 'program')),
    '## Of other modules',
    `These assemble, but the ${profile.name} does not execute them.`,
    instructionTable(INSTRUCTIONS.filter(({ opcode }) => !profile.instruction(opcode))),
    '## Control commands',
    'Direct mode only. They have no mnemonic: write `RAW number, type, 0, value`.',
    table(
      ['No.', 'Meaning'],
      Object.values(CONTROL_COMMANDS).map(({ opcode, help }) => [opcode, help]),
    ),
    '## Status codes',
    "Codes 7 to 9 are not in this module's manual.",
    table(['Code', 'Meaning'], Object.entries(STATUS_TEXT)),
    '## Inputs and outputs',
    'GIO reads every port, and SIO writes those of bank 2.',
    table(
      ['Port', 'Bank', 'Meaning', 'Evidence'],
      profile.ports.map(({ port, bank, title, documented }) => [port, bank, title, documented ? 'manual' : 'assumed']),
    ),
    '## Interrupts',
    'A handler runs once it has its `VECT`, its own `EI` and `EI 255`. The lower number goes first, and handlers do not nest. The list is assumed from related modules.',
    table(
      ['No.', 'Source', 'Set up with'],
      profile.interrupts.map(({ number, title, setting }) => [
        number,
        title,
        setting ? code(`SGP ${number}, 3, ${setting}`) : '',
      ]),
    ),
  );

function parameterTable(profile, specs) {
  const range = ({ min, max }) => (min === -(2 ** 31) ? '32 bits' : `${min} to ${max}`);
  const factory = (spec) => {
    if (spec.default === undefined) return '';
    const physical =
      spec.default !== 0 || spec.unit?.endsWith('Index')
        ? describeValue(profile, spec, spec.default, profile.factoryScale)
        : undefined;
    return `${spec.defaultDocumented ? `**${spec.default}**` : spec.default}${physical ? ` (${physical})` : ''}`;
  };
  const meaning = ({ title, help }) =>
    `${title[0].toUpperCase()}${title.slice(1)}. ${help}`.replace(
      /^(CoolStep|StallGuard)/,
      (name) => name[0].toLowerCase() + name.slice(1),
    );
  return table(
    ['No.', 'Name', 'Range', 'Access', 'Default', 'Meaning', 'Known from'],
    specs.map((spec) => [
      spec.number,
      code(spec.name),
      range(spec),
      spec.access,
      factory(spec),
      meaning(spec),
      spec.origin,
    ]),
  );
}

const parametersPage = (profile) =>
  page(
    '# Parameters',
    [
      '- **Name** is what the host library, test files (`axis.NAME`) and the EEPROM file use.',
      '- **Access:** R read, W write, E kept in the EEPROM. An axis parameter is stored by STAP; a setting of bank 0 by every write.',
      "- **Default:** a bold value is in this module's manual. The others are assumed from related modules.",
      '- **Known from:** `manual` of this module, only a `sibling` module, or only `later` firmware of this one.',
    ].join('\n'),
    '## Units',
    table(
      ['Quantity', 'Formula'],
      [
        ['Speed, microsteps/s', '244.140625 x speed / 2^pulseDivisor'],
        ['Acceleration, microsteps/s²', '476837.158 x acceleration / 2^(pulseDivisor + rampDivisor)'],
        ['Microsteps a turn', '200 x 2^microstepResolution'],
        ['Current, A RMS', `${profile.fullScaleAmperes} x (floor(setting / 8) + 1) / 32`],
        ['Delays and WAIT', '10 ms a tick'],
      ],
    ),
    '`tmcl units` converts both ways.',
    '## Axis parameters',
    parameterTable(profile, profile.axisParameters),
    '## Bank 0: module settings',
    parameterTable(
      profile,
      profile.globalParameters.filter(({ bank }) => bank === Bank.settings),
    ),
    '## Bank 2: user variables',
    `${USER_VARIABLES} signed 32-bit variables. STGP stores those from 0 to ${STORED_VARIABLES - 1}, which are restored at power-up. Bank 1 is empty.`,
    '## Bank 3: interrupt settings',
    parameterTable(
      profile,
      profile.globalParameters.filter(({ bank }) => bank === Bank.interrupts),
    ),
  );

const diagnostics = page(
  "# The twin's diagnostics",
  'The twin does what a real module would, which is often to carry on in silence. A diagnostic tells the person, with the source line and the time. Repeats are counted. A warning or an error fails a [test](../testing.md) unless the test allows it. The lines add [their own](../serve.md), and the linter has [its rules](../lint.md). The [table of traps](traps.md) says which of them belong together.',
  'Some commands are a trap alone, but also the first step of a correct sequence: `SAP 0` in velocity mode is one, since `SAP 1` may follow. Such a diagnostic is listed at once, and withdrawn if the rest follows within one second of virtual time. `tmcl serve` prints it only after that second.',
  table(
    ['Code', 'Severity', 'When', 'Help'],
    Object.entries(TWIN_DIAGNOSTICS).map(([name, { severity, when, help }]) => [code(name), severity, when, help]),
  ),
);

const traps = page(
  '# Traps',
  'A trap is something that a module accepts, and that does not do what its author expects. The [linter](../lint.md) looks for traps in the text of a program. The [twin](diagnostics.md) tells of them when a program or a host walks into one.',
  '## Known to both',
  table(
    ['Lint rule', "The twin's diagnostic", 'Remark'],
    TRAPS.filter(({ reason }) => !reason).map(({ rule, diagnostic, remark = '' }) => [
      code(rule),
      code(diagnostic),
      remark,
    ]),
  ),
  '## Known only to the linter',
  table(
    ['Lint rule', 'Why'],
    TRAPS.filter(({ diagnostic }) => !diagnostic).map(({ rule, reason }) => [code(rule), reason]),
  ),
  '## Known only to the twin',
  table(
    ['Diagnostic', 'Why'],
    TRAPS.filter(({ rule }) => !rule).map(({ diagnostic, reason }) => [code(diagnostic), reason]),
  ),
);

/** The strongest first. */
const SUPPORT = {
  client: [
    'client',
    'Software that drives a real module relies on it, or its user reports it. Most of these modules are not a TMCM-1180.',
  ],
  manual: ['manual', 'The manual of a related module says so.'],
  vendor: ['vendor code', "Only the vendor's open firmware for another module, or the data sheet of a chip, shows it."],
  nothing: ['nothing', 'It is our own reasoning or choice.'],
};

const supportOf = (id) =>
  Object.keys(SUPPORT).find((kind) => EVIDENCE[id].sources.some((name) => SOURCES[name].kind === kind)) ?? 'nothing';

function evidenceCells(id) {
  const { sources, isComplete, shows } = EVIDENCE[id];
  const [mark] = SUPPORT[supportOf(id)];
  return sources.length === 0
    ? [mark, '']
    : [isComplete ? mark : `${mark}, in part`, `${sources.join(', ')}: ${shows}`];
}

const SHOWN_BY = {
  commands: 'yes',
  motion: 'with motion',
  program: 'with program memory',
  eeprom: 'with EEPROM writes',
  unsafe: 'no: unsafe',
  machine: 'no: needs a known machine',
};
const topics = [...new Set(ASSUMPTIONS.map(({ topic }) => topic))];

const fidelityPage = ({ name, firmware }) =>
  page(
    '# Fidelity',
    `**Nothing here has been tried on hardware.** The twin follows the ${name} firmware manual (${firmware.name}, Rev. 1.08), of which only parts were available. The gaps are filled from the manuals of related modules, the data sheets of the chip family, the vendor's reduced open firmware, and public clients that drive real modules. This page lists what is assumed, and what supports it. The [parameter reference](reference/parameters.md) marks the evidence for each parameter.`,
    'If you own a module, [`tmcl compare`](commands.md) runs a probe for each assumption that the wire can show, and reports where your module differs.',
    '## How well each assumption is supported',
    'Each assumption is marked with the strongest kind of [source](#sources) that it has. "In part" means that the sources cover only some of its statements; the last column says which.',
    table(
      ['Supported by', 'Meaning', 'Assumptions', 'Of these, in part'],
      Object.entries(SUPPORT).map(([kind, [mark, meaning]]) => {
        const ids = ASSUMPTIONS.map(({ id }) => id).filter((id) => supportOf(id) === kind);
        return [
          mark,
          meaning,
          ids.length,
          kind === 'nothing' ? '' : ids.filter((id) => !EVIDENCE[id].isComplete).length,
        ];
      }),
    ),
    '## Not modelled',
    [
      '- The boot loader and firmware updates.',
      "- The chopper's electrical behaviour. Its parameters hold their values, and only an off time of 0 has an effect. Step interpolation changes nothing that can be read.",
      '- Resonance, detent torque, the load angle, backlash, heating, coasting, and loads that drive the motor, such as gravity.',
      '- Measured torque curves and stallGuard2 readings. Both are simple formulas: tune thresholds on the real machine.',
      '- Noise in the inputs and in the stallGuard2 reading, and its weakness at low speed.',
      '- The time that a direct command, an EEPROM write or a restart takes.',
      '- Collisions on RS485, and arbitration and error frames on CAN.',
    ].join('\n'),
    ...topics.flatMap((topic) => [
      `## Assumed: ${topic[0].toLowerCase()}${topic.slice(1)}`,
      table(
        ['Name', 'Assumption', 'Probed', 'Supported by', 'Sources, and what they show'],
        ASSUMPTIONS.filter((entry) => entry.topic === topic).map(({ id, text, shownBy }) => [
          code(id),
          text,
          SHOWN_BY[shownBy],
          ...evidenceCells(id),
        ]),
      ),
    ]),
    '## Doubts',
    'Here a source disagrees with the twin, or leaves a choice open, and is not strong enough to settle it.',
    table(
      ['Assumption', 'Doubt'],
      DOUBTS.map(([id, text]) => [code(id), text]),
    ),
    '## Sources',
    table(
      ['Source', 'Kind', 'What it is'],
      Object.entries(SOURCES).map(([name, { kind, what, url }]) => [
        url ? `[${name}](${url})` : name,
        SUPPORT[kind][0],
        what,
      ]),
    ),
  );

export const pagesOf = (profile) => ({
  'docs/reference/instructions.md': instructionsPage(profile),
  'docs/reference/parameters.md': parametersPage(profile),
  'docs/reference/diagnostics.md': diagnostics,
  'docs/reference/traps.md': traps,
  'docs/fidelity.md': fidelityPage(profile),
});

export const PAGES = pagesOf(DEFAULT_PROFILE);
