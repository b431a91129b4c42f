// One program with its includes and its machine, as the editor service needs it.
import type { Assembly } from '../language/assembly.js';
import { lint } from '../language/lint/lint.js';
import { explainQuantities } from '../language/service/quantities.js';
import type { LeadOf } from '../language/service/scale.js';
import { chooseModule } from '../profile/module-choice.js';
import type { Profile } from '../profile/profile.js';
import { rigOfProgram } from '../rig/rig-file.js';
import type { Diagnostic } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { axisRigOf, type Rig } from '../twin/rig.js';

export class Program {
  readonly profile: Profile;
  /** The module is `none`, so the profile is only a stand-in. */
  readonly anyModule: boolean;
  private readonly rig: Rig = {};
  private readonly rigMistakes: readonly Diagnostic[] = [];
  private found: Diagnostic[] | undefined;

  /** `module` outranks the program's comments. */
  constructor(
    readonly path: string,
    readonly assembly: Assembly,
    private readonly module: string | undefined,
  ) {
    ({ profile: this.profile, anyModule: this.anyModule } = chooseModule(module, assembly));
    try {
      this.rig = rigOfProgram(assembly, module);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.rigMistakes = error.diagnostics;
    }
  }

  readonly leadOf: LeadOf = (axis) => axisRigOf(this.rig, axis).leadMm;

  /** Those of the assembler and the linter, and the mistakes in the rig file. */
  get findings(): readonly Diagnostic[] {
    if (this.found) return this.found;
    const { profile, assembly, module, anyModule, leadOf } = this;
    // With an error the linter adds nothing, and would only work out the quantities a second time.
    const ofLinter = assembly.ok ? lint(assembly, { module }) : assembly.diagnostics;
    this.found = [
      ...(anyModule ? ofLinter : explainQuantities(profile, assembly, ofLinter, leadOf)),
      ...this.rigMistakes,
    ];
    return this.found;
  }
}
