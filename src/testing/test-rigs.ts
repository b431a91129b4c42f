// The rig of each test: a file or keys at the top of the test file, changed by those of the test and of its case.
import type { Path, Problem } from '../rig/fields.js';
import { resolveRig } from '../rig/rig-file.js';
import { AXIS_KEYS, type RigSpec, rigSchema } from '../rig/rig-schema.js';
import { isMapping } from '../rig/untyped-data.js';
import { YamlFile } from '../rig/yaml-file.js';
import type { Rig } from '../twin/rig.js';

export interface ChosenRig {
  spec: RigSpec;
  rig: Rig;
}

/** A position or a list of them is replaced whole. */
function merged(base: unknown, changes: unknown): unknown {
  if (!isMapping(base) || !isMapping(changes) || 'written' in changes) return changes;
  return {
    ...base,
    ...Object.fromEntries(Object.entries(changes).map(([key, value]) => [key, merged(base[key], value)])),
  };
}

/** Moves the base's axis 0 to the one of its two places in which the changes describe it. */
function withAxis0AsIn(changes: RigSpec, base: RigSpec): RigSpec {
  const { 0: listed, ...others } = base.axes ?? {};
  if (!changes.axes?.[0])
    return listed && AXIS_KEYS.some((key) => key in changes) ? { ...base, ...listed, axes: others } : base;
  const entries = Object.entries(base);
  const isOfAxis = ([key]: [string, unknown]): boolean => AXIS_KEYS.some((known) => known === key);
  const rest = Object.fromEntries(entries.filter((entry) => !isOfAxis(entry)));
  return { ...rest, axes: { ...others, 0: listed ?? Object.fromEntries(entries.filter(isOfAxis)) } };
}

export class TestRigs {
  readonly #files = new Map<string, ChosenRig>();

  /** `module` outranks that of every rig. `read` gives the file that a name in the test file stands for. */
  constructor(
    private readonly module: string | undefined,
    private readonly refusal: (problems: Problem[], path: Path) => Error,
    private readonly read: (name: string, path: Path) => { text: string; file: string },
  ) {}

  get bare(): ChosenRig {
    return this.choose({ spec: {}, rig: {} }, {}, []);
  }

  ofText(text: string, file: string): ChosenRig {
    const yaml = new YamlFile(text, file);
    const spec = yaml.parse(rigSchema);
    return { spec, rig: resolveRig(spec, (problems) => yaml.refusal(problems), this.module) };
  }

  /** A file's name replaces the rig around it; keys change that rig. */
  choose(around: ChosenRig, choice: string | RigSpec | undefined, path: Path): ChosenRig {
    if (choice === undefined) return around;
    if (typeof choice !== 'string') {
      const spec = merged(withAxis0AsIn(choice, around.spec), choice) as RigSpec;
      return { spec, rig: resolveRig(spec, (problems) => this.refusal(problems, path), this.module) };
    }
    const known = this.#files.get(choice);
    if (known) return known;
    const { text, file } = this.read(choice, path);
    const chosen = this.ofText(text, file);
    this.#files.set(choice, chosen);
    return chosen;
  }
}
