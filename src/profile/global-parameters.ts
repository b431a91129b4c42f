// The global parameters that profiles choose from. Ranges, defaults and evidence are those of the TMCM-1180.
import { PROGRAM_CELLS, STORED_VARIABLES, USER_VARIABLES } from './family.js';
import type { ParameterRow, ParameterSpec, WritableName } from './parameter.js';
import { BYTE, defineParameters, FLAG, INT32, numbersOf, WORD } from './parameter.js';

export const Bank = { settings: 0, variables: 2, interrupts: 3 } as const;

export const BAUD_RATES: readonly number[] = [
  9600, 14400, 19200, 28800, 38400, 57600, 76800, 115200, 230400, 250000, 500000, 1000000,
];
// biome-ignore format: a table
export const CAN_BIT_RATES: Readonly<Record<number, number>> = {
  2: 20_000, 3: 50_000, 4: 100_000, 5: 125_000, 6: 250_000, 7: 500_000, 8: 1_000_000,
};

export const EEPROM_MAGIC = 228;
/** What to write to the EEPROM lock, which reads back as 1 or 0. */
export const LockCode = { lock: 1234, unlock: 4321 } as const;
/** The bits of the code protection. */
export const Protection = { readBack: 1, overwrite: 2 } as const;
/** The bits of the ASCII mode setting. With neither echo bit, each character is echoed. */
export const AsciiSetting = { startInAscii: 1, echoLine: 16, noEcho: 32 } as const;
export const ShutdownPolarity = { ignored: 0, activeHigh: 1, activeLow: 2 } as const;
/** The bits of an interrupt's edge setting. */
export const Edge = { rising: 1, falling: 2 } as const;

const CAN_ID = [0, 0x7ff] as const;
const LIVE = undefined;

// biome-ignore format: a table
const SETTINGS = {
  eepromMagic: [64, 'EEPROM magic', BYTE, 'RWE', EEPROM_MAGIC, 'Any other value restores the factory settings at the next power-up', { origin: 'sibling' }],
  baudRate: [65, 'serial baud rate', [0, 11], 'RWE', 0, 'An index from 9600 to 1000000 baud; applies after a restart', { unit: 'baudIndex', origin: 'sibling', defaultDocumented: true }],
  serialAddress: [66, 'serial address', BYTE, 'RWE', 1, 'The address of the module on RS232 and RS485', { defaultDocumented: true }],
  asciiMode: [67, 'ASCII mode', BYTE, 'RWE', 0, '1 starts up in ASCII. Add 16 to echo whole lines, or 32 for no echo', { defaultDocumented: true }],
  serialHeartbeat: [68, 'serial heartbeat', WORD, 'RWE', 0, 'The motor stops after this long without a serial or USB command. 0 is off', { unit: 'ms', origin: 'later' }],
  canBitRate: [69, 'CAN bit rate', [2, 8], 'RWE', 8, 'An index from 20 to 1000 kbit/s; applies after a restart', { unit: 'canRateIndex' }],
  canReplyId: [70, 'CAN reply ID', CAN_ID, 'RWE', 2, 'The identifier of replies', { defaultDocumented: true }],
  canId: [71, 'CAN ID', CAN_ID, 'RWE', 1, 'The identifier that the module listens to', { defaultDocumented: true }],
  eepromLock: [73, 'EEPROM lock', FLAG, 'RWE', 0, 'Write 1234 to lock and 4321 to unlock; reads 1 or 0'],
  externalEncoder: [74, 'external encoder', FLAG, 'RWE', 0, 'Holds a value and has no known effect', { origin: 'later' }],
  telegramPause: [75, 'telegram pause', BYTE, 'RWE', 0, 'The delay before a serial reply', { unit: 'ms' }],
  hostAddress: [76, 'serial host address', BYTE, 'RWE', 2, 'The first byte of serial replies', { defaultDocumented: true }],
  autostart: [77, 'auto start', FLAG, 'RWE', 0, '1 runs the stored program at power-up'],
  shutdownPin: [80, 'shutdown pin', [0, 2], 'RWE', 0, '0 ignored, 1 active high, 2 active low'],
  codeProtection: [81, 'code protection', [0, 3], 'RWE', 0, 'Bit 0 blocks read-back, bit 1 overwriting. Clearing bit 0 erases the program'],
  canHeartbeat: [82, 'CAN heartbeat', WORD, 'RWE', 0, 'The motor stops after this long without a CAN command. 0 is off', { unit: 'ms', origin: 'later' }],
  canSecondaryId: [83, 'CAN secondary address', CAN_ID, 'RWE', 0, 'A second identifier to listen to. 0 is off'],
  coordinateStorage: [84, 'coordinate storage', FLAG, 'RWE', 0, '1 keeps coordinates 1 to 20 in the EEPROM', { defaultDocumented: true }],
  doNotRestoreVariables: [85, 'do not restore user variables', FLAG, 'RWE', 0, '1 leaves the user variables at 0 at power-up', { origin: 'later' }],
  groupAddress: [87, 'serial secondary address', BYTE, 'RWE', 0, 'A shared address: every member executes and none replies. 0 is off', { origin: 'sibling' }],
  applicationStatus: [128, 'application status', [0, 3], 'R', LIVE, '0 stopped, 1 running, 2 stepping, 3 reset'],
  downloadMode: [129, 'download mode', FLAG, 'R', LIVE, '1 while a program is being downloaded'],
  programCounter: [130, 'program counter', [0, PROGRAM_CELLS - 1], 'R', LIVE, 'The address of the current instruction. After a STOP, that of the next cell'],
  lastError: [131, 'last TMCL error', INT32, 'RW', 0, 'Holds a value and has no known effect', { origin: 'later' }],
  tickTimer: [132, 'tick timer', INT32, 'RW', LIVE, 'Counts milliseconds from any value that it is set to', { unit: 'ms' }],
  randomNumber: [133, 'random number', [0, INT32[1]], 'R', LIVE, 'A new value at every read'],
} as const satisfies Record<string, ParameterRow>;

/** The settings that only some sibling modules have. */
// biome-ignore format: a table
const OPTIONAL_SETTINGS = {
  ioMode: [78, 'I/O mode', BYTE, 'RWE', 0, 'Holds a value and has no known effect'],
  switchPolarity: [79, 'limit switch polarity', FLAG, 'RWE', 0, '0: a high input is a triggered limit switch; 1: a low one is. It applies to every axis'],
  stepPulseLength: [86, 'step pulse length', [0, 15], 'RWE', 0, 'The length of the pulses at the step outputs'],
  reverseShaft: [90, 'reverse shaft', FLAG, 'RWE', 0, '1 makes every motor turn the other way. The step counters and switch inputs stay as they are'],
  suppressReplies: [255, 'suppress replies', FLAG, 'RW', 0, '1: only GAP, GGP and GIO get a reply'],
} as const satisfies Record<string, ParameterRow>;

export type OptionalSettingName = keyof typeof OPTIONAL_SETTINGS;
export type SettingName = keyof typeof SETTINGS | OptionalSettingName;
/** Bank 3. */
export type InterruptSettingName =
  | `timer${0 | 1 | 2}Period`
  | `${'left' | 'right' | `axis${1 | 2 | 3 | 4 | 5}${'Left' | 'Right'}`}SwitchEdge`
  | `input${0 | 1 | 2 | 3 | 4 | 5 | 6 | 7}Edge`;
export type GlobalParameterName = SettingName | InterruptSettingName;
export type WritableGlobalParameterName =
  WritableName<typeof SETTINGS & typeof OPTIONAL_SETTINGS> | InterruptSettingName;

/** Bank 0. */
export const MODULE_SETTINGS: readonly ParameterSpec<SettingName>[] = defineParameters(SETTINGS, Bank.settings);
export const OPTIONAL_MODULE_SETTINGS = defineParameters(OPTIONAL_SETTINGS, Bank.settings);

/** The numbers of bank 0 by name. */
export const Setting = numbersOf({ ...SETTINGS, ...OPTIONAL_SETTINGS });

/** Bank 2, which every module has. */
export const VARIABLES = defineParameters(
  Object.fromEntries(
    Array.from({ length: USER_VARIABLES }, (_, n): [string, ParameterRow] => {
      const stored = n < STORED_VARIABLES;
      const help = stored ? 'STGP stores it, and it is restored at power-up' : 'In RAM only';
      const origin = stored ? 'manual' : 'sibling';
      return [`var${n}`, [n, `user variable ${n}`, INT32, stored ? 'RWE' : 'RW', 0, help, { origin }]];
    }),
  ),
  Bank.variables,
);
