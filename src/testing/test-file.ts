// From the text of a test file to tests that are ready to run. Every mistake in it is found before any test runs.
import type { ZodType } from 'zod';
import type { Assembly } from '../language/assembly.js';
import { DEFAULT_PROFILE } from '../profile/modules.js';
import type { Program } from '../protocol/program.js';
import { listOf, type Path } from '../rig/fields.js';
import { resolveRig } from '../rig/rig-file.js';
import { type RigSpec, rigSchema } from '../rig/rig-schema.js';
import { isMapping } from '../rig/untyped-data.js';
import { YamlFile } from '../rig/yaml-file.js';
import { InputError } from '../text/input-error.js';
import type { Rig } from '../twin/rig.js';
import { caseName, checkColumns, substitute } from './cases.js';
import { conditionsSchema, type Subject } from './conditions.js';
import { stepSchema } from './step-schema.js';
import type { Condition, Step, Test } from './steps.js';
import { casesSchema, rigChoice, testFileSchema, testSchema } from './test-schema.js';

/** The size of a file's tests with every case written out. */
const MAX_EXPANDED_CHARACTERS = 16 * 2 ** 20;

/** Reads the files that a test file names. Both throw an InputError for one that cannot be read. */
interface NamedFiles {
  program(name: string, includeDirs: readonly string[]): Assembly;
  rig(name: string): { text: string; file: string };
}

interface ChosenRig {
  spec: RigSpec;
  rig: Rig;
}

function overlay(base: RigSpec, changes: RigSpec): RigSpec {
  const entries = Object.entries(changes).map(([key, value]) => {
    const before: unknown = Reflect.get(base, key);
    return [key, isMapping(before) && isMapping(value) ? { ...before, ...value } : value];
  });
  return { ...base, ...Object.fromEntries(entries) };
}

function expectsSomething(step: Step): boolean {
  if (step.kind === 'wait') return step.always.length > 0;
  return step.kind === 'send' ? step.reply !== undefined : step.kind === 'until' || step.kind === 'expect';
}

export class TestFile {
  /** As the file names it. */
  readonly programName: string;
  /** The rig that the tests share. */
  readonly rig: Rig;
  readonly #yaml: YamlFile;
  readonly #files: NamedFiles;
  readonly #head: ReturnType<typeof testFileSchema.parse>;
  readonly #rigFiles = new Map<string, ChosenRig>();
  readonly #sharedRig: ChosenRig;
  /** By the rig's lead, which is all that they need of it. */
  readonly #schemas = new Map<number | undefined, ReturnType<typeof schemasFor>>();

  /** Throws an InputError, with lines, for what is wrong above the tests. */
  constructor(text: string, file: string, files: NamedFiles) {
    this.#yaml = new YamlFile(text, file);
    this.#files = files;
    this.#head = this.#yaml.parse(testFileSchema);
    this.programName = this.#head.program;
    this.#sharedRig = this.#chooseRig({ spec: {}, rig: {} }, this.#head.rig, ['rig']);
    this.rig = this.#sharedRig.rig;
  }

  assemble(): Assembly {
    return this.#reading(['program'], () => this.#files.program(this.programName, this.#head.include ?? []));
  }

  /** Throws an InputError, with lines, for what is wrong in the first test that has a mistake. */
  tests({ instructions, locations, labels, constants }: Program): Test[] {
    const program = { instructions, locations, labels, constants };
    let size = 0;
    return this.#head.tests.flatMap((written, index) => {
      const path = ['tests', index];
      const { cases, ...test } = isMapping(written) ? written : this.#yaml.parse(testSchema, written, path);
      const rows = this.#yaml.parse(casesSchema, cases, [...path, 'cases']);
      size += JSON.stringify(test).length * (rows?.length ?? 1);
      if (size > MAX_EXPANDED_CHARACTERS) {
        const message = `written out, the cases are above the limit of ${MAX_EXPANDED_CHARACTERS / 2 ** 20} MiB`;
        throw this.#yaml.refusal([{ path: [...path, 'cases'], message, atKey: true }]);
      }
      if (!rows) return this.#test(program, test, index);
      const problems = checkColumns(test, rows);
      if (problems.length > 0) throw this.#yaml.refusal(problems, [...path, 'cases']);
      return rows.map((row, number) => this.#test(program, test, index, { row, path: [...path, 'cases', number] }));
    });
  }

  #test(
    program: Program,
    written: Record<string, unknown>,
    index: number,
    aCase?: { row: Record<string, unknown>; path: Path },
  ): Test {
    const [yaml, head, path] = [this.#yaml, this.#head, ['tests', index]];
    const test = yaml.parse(
      testSchema,
      aCase ? { ...(substitute(written, aCase.row) as object), name: written.name } : written,
      path,
    );
    let chosen = this.#chooseRig(this.#sharedRig, test.rig, [...path, 'rig']);
    if (aCase?.row.rig !== undefined) {
      const rigPath = [...aCase.path, 'rig'];
      chosen = this.#chooseRig(chosen, yaml.parse(rigChoice, aCase.row.rig, rigPath), rigPath);
    }
    const { rig } = chosen;
    const schemas = this.#schemas.get(rig.leadMm) ?? schemasFor({ profile: DEFAULT_PROFILE, program, rig });
    this.#schemas.set(rig.leadMm, schemas);
    const conditions = (data: unknown, at: Path): Condition[] =>
      data === undefined ? [] : yaml.parse(schemas.conditions, data, at);
    const always = [...conditions(head.always, ['always']), ...conditions(test.always, [...path, 'always'])];
    const steps = yaml.parse(schemas.steps, test.steps, [...path, 'steps']);
    if (steps.length === 0 || (always.length === 0 && !steps.some(expectsSomething))) {
      const advice = steps.length === 0 ? 'it has no steps' : 'give it an expect, an until, an always or a reply';
      throw yaml.refusal([{ path, message: `this test expects nothing: ${advice}` }]);
    }
    const name = test.name ?? `test ${index + 1}`;
    return {
      name: aCase ? caseName(name, aCase.row) : name,
      location: yaml.locate(aCase?.path ?? path),
      program,
      rig,
      seed: test.seed ?? head.seed,
      always,
      allow: [...(head.allow ?? []), ...(test.allow ?? [])],
      steps: steps.map((step, number) => ({ ...step, location: yaml.locate([...path, 'steps', number]) })),
    };
  }

  /** A file's name replaces the rig around it; keys change that rig. */
  #chooseRig(around: ChosenRig, choice: string | RigSpec | undefined, path: Path): ChosenRig {
    if (choice === undefined) return around;
    if (typeof choice !== 'string') {
      const spec = overlay(around.spec, choice);
      return { spec, rig: resolveRig(spec, (problems) => this.#yaml.refusal(problems, path)) };
    }
    const known = this.#rigFiles.get(choice);
    if (known) return known;
    const { text, file } = this.#reading(path, () => this.#files.rig(choice));
    const yaml = new YamlFile(text, file);
    const spec = yaml.parse(rigSchema);
    const chosen = { spec, rig: resolveRig(spec, (problems) => yaml.refusal(problems)) };
    this.#rigFiles.set(choice, chosen);
    return chosen;
  }

  /** Blames the line that names a file for its being unreadable. */
  #reading<Content>(path: Path, read: () => Content): Content {
    try {
      return read();
    } catch (error) {
      throw error instanceof InputError ? this.#yaml.refusal([{ path, message: error.message }]) : error;
    }
  }
}

function schemasFor(subject: Subject): { conditions: ZodType<Condition[]>; steps: ZodType<Step[]> } {
  return { conditions: conditionsSchema(subject), steps: listOf(stepSchema(subject), 'steps') };
}
