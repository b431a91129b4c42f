// The text of an EEPROM file: JSON with parameters by name and the program as source lines.
import type { z } from 'zod';
import { parseCommand } from '../../language/parse-command.js';
import { COORDINATES, PROGRAM_CELLS, STORED_VARIABLES } from '../../profile/family.js';
import { DEFAULT_PROFILE } from '../../profile/modules.js';
import { INT32, type ParameterSpec } from '../../profile/parameter.js';
import { formatInstruction, type Instruction } from '../../protocol/instructions.js';
import { expected, field, mapping, parseData, plainNumber } from '../../rig/fields.js';
import { isMapping } from '../../rig/untyped-data.js';
import { clip, printable } from '../../text/diagnostic.js';
import { InputError } from '../../text/input-error.js';
import type { EepromImage } from '../../twin/api.js';
import { lineAt, refuseRepeatedKeys } from './json.js';

const FORMAT = 'tmcl-kit eeprom';
const VERSION = 1;
const MAX_MODULE = 255;

type Area = 'axis' | 'settings' | 'variables' | 'coordinates';
type Cell = Pick<ParameterSpec, 'name' | 'number' | 'min' | 'max'>;

/** What a register can hold is more than the parameter's range, and a host may have stored any of it. */
const stored = (specs: readonly ParameterSpec[]): Cell[] =>
  specs
    .filter(({ access }) => access === 'RWE')
    .map(({ name, number, min, bits }) => {
      const least = min < 0 ? -(2 ** (bits - 1)) : 0;
      return { name, number, min: least, max: least + 2 ** bits - 1 };
    });
const numbered = (length: number): Cell[] =>
  Array.from({ length }, (_, number) => ({ name: String(number), number, min: INT32[0], max: INT32[1] }));

const CELLS: Record<Area, readonly Cell[]> = {
  settings: stored(DEFAULT_PROFILE.globalParameters),
  axis: stored(DEFAULT_PROFILE.axisParameters),
  variables: numbered(STORED_VARIABLES),
  coordinates: numbered(COORDINATES),
};

/** The keys of the write counts: the twin's, such as `axis.4`, and the file's, which has the name. */
const WRITE_KEYS = Object.entries({ ...CELLS, program: numbered(PROGRAM_CELLS) }).flatMap(([area, cells]) =>
  cells.map(({ name, number }) => [`${area}.${number}`, `${area}.${name}`] as const),
);
const FILE_KEYS = new Map<string, string>(WRITE_KEYS);
const TWIN_KEYS = new Map<string, string>(WRITE_KEYS.map(([inTwin, inFile]) => [inFile, inTwin]));

function areaSchema(area: Area): z.ZodType<Record<number, number>> {
  const cells = CELLS[area];
  return mapping(Object.fromEntries(cells.map(({ name, min, max }) => [name, plainNumber([min, max], 'integer')])))
    .partial()
    .transform((values) =>
      Object.fromEntries(
        cells.flatMap(({ name, number }) => (values[name] === undefined ? [] : [[number, values[name]]])),
      ),
    );
}

function readProgramLines(lines: unknown): Instruction[] {
  if (!Array.isArray(lines)) throw expected('a list of instructions', lines);
  if (lines.length > PROGRAM_CELLS) throw new InputError(`it has more than the ${PROGRAM_CELLS} instructions that fit`);
  return lines.map((line, address) => {
    try {
      if (typeof line !== 'string') throw expected('an instruction', line);
      return parseCommand(line);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`at address ${address}, ${error.message}`) : error;
    }
  });
}

function readWrites(counts: unknown): Record<string, number> {
  if (!isMapping(counts)) throw expected('keys and values', counts);
  const entries = Object.entries(counts).map(([cell, count]) => {
    if (!TWIN_KEYS.has(cell)) throw new InputError(`there is no cell "${clip(cell)}"`);
    if (!Number.isSafeInteger(count) || Number(count) < 0) throw expected(`a count for ${cell}`, count);
    return [TWIN_KEYS.get(cell), count];
  });
  return Object.fromEntries(entries);
}

const moduleSchema = mapping({
  settings: areaSchema('settings'),
  axis: areaSchema('axis'),
  variables: areaSchema('variables'),
  coordinates: areaSchema('coordinates'),
  program: field({}, readProgramLines),
  writes: field({}, readWrites),
}).partial();

function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('it is empty');
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /at position (\d+)/.exec(message)?.[1];
    const place = position === undefined ? '' : ` in line ${lineAt(text, Number(position))}`;
    throw new InputError(printable(`it is damaged${place}: ${message.replace(/( in JSON)? at position.*/, '')}`));
  }
}

/** Each module's image by its number. Throws an InputError that says what is wrong, without the file's name. */
export function parseEeprom(text: string): Map<number, Partial<EepromImage>> {
  const data = parseJson(text);
  if (!isMapping(data) || data.format !== FORMAT) {
    throw new InputError(`it is not an EEPROM file: it lacks "format": "${FORMAT}"`);
  }
  refuseRepeatedKeys(text);
  const { format: _format, version, model, modules, ...others } = data;
  if (typeof version === 'number' && version > VERSION) {
    throw new InputError(`its format version ${version} is newer than version ${VERSION}, which this tmcl-kit reads`);
  }
  if (version !== VERSION) throw expected(`the version ${VERSION}`, version);
  if (model !== DEFAULT_PROFILE.name) throw expected(`the model "${DEFAULT_PROFILE.name}"`, model);
  if (!isMapping(modules)) throw expected('the modules by number', modules);
  for (const key of Object.keys(others)) throw new InputError(`unknown key ${JSON.stringify(clip(key))}`);
  const images = new Map<number, Partial<EepromImage>>();
  for (const [key, module] of Object.entries(modules)) {
    if (!/^[1-9]\d*$/.test(key) || Number(key) > MAX_MODULE) throw expected(`a module from 1 to ${MAX_MODULE}`, key);
    try {
      images.set(Number(key), parseData(moduleSchema, module));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`module ${key}: ${error.message}`) : error;
    }
  }
  return images;
}

/** A program is replaced whole, never changed, and so is put into words only once. */
const programLines = new WeakMap<readonly Instruction[], string[]>();

/** One module's part of the file. They are formatted apart, so that a store costs one module's text. */
export function formatModule(image: Partial<EepromImage>): string {
  const { program = [], writes = {} } = image;
  const lines = programLines.get(program) ?? program.map((cell) => formatInstruction(cell));
  programLines.set(program, lines);
  const areas = Object.entries(CELLS).map(([area, cells]) => [
    area,
    Object.fromEntries(cells.map(({ name, number }) => [name, image[area as Area]?.[number]])),
  ]);
  const counts = Object.entries(writes).map(([cell, count]) => [FILE_KEYS.get(cell), count]);
  const module = { ...Object.fromEntries(areas), program: lines, writes: Object.fromEntries(counts) };
  return JSON.stringify(module, undefined, 2).replaceAll('\n', '\n    ');
}

export function formatEeprom(modules: ReadonlyMap<number, string>): string {
  const parts = [...modules].sort(([a], [b]) => a - b).map(([number, text]) => `    "${number}": ${text}`);
  const head = `  "format": "${FORMAT}",\n  "version": ${VERSION},\n  "model": "${DEFAULT_PROFILE.name}",`;
  return `{\n${head}\n  "modules": {\n${parts.join(',\n')}\n  }\n}\n`;
}
