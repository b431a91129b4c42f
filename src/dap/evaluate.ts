// What is typed into the debug console, and what the editor asks for a watch or under the pointer.
import { parseCondition } from '../debugger/condition.js';
import { formatAnswer } from '../host/answer-text.js';
import { isFactoryReset, startsMotion } from '../host/effects.js';
import { commandWarnings } from '../language/command-warnings.js';
import { parseCommand } from '../language/parse-command.js';
import { outline } from '../language/service/outline.js';
import { withInternalUnits } from '../language/service/quantities.js';
import { entersLoader } from '../protocol/boot-loader.js';
import { Control } from '../protocol/control.js';
import { isErrorStatus } from '../protocol/status.js';
import { chooseSignal, valueNamed } from '../rig/signal-names.js';
import { clip, type Diagnostic } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';
import { parseSignal } from '../twin/signal-names.js';
import type { Run } from './run.js';
import { scaleOf, setValue, showSignal, variableIn } from './values.js';

const HELP = `GAP 1, 0          a direct command. A value may have a unit, as in MVP REL, 0, 2rev
Count             a variable, a constant, or a signal such as position or axis1.maxCurrent
Count = 5         sets a variable
in0 = high        sets an input: high, low, pulse or a level. So do leftSwitch = 1 and torque = 0.5Nm
position > 2rev   tests a condition, as a breakpoint does`;

const ASSIGNMENT = /^([\p{L}\w.]+)\s*=(?!=)\s*(.*)$/su;

/** After these, the editor would show a program or a state that the module does not have. */
const REFUSED: Readonly<Record<number, string>> = {
  [Control.startDownload]: 'A download would replace the program that is shown. Edit the file, and restart.',
  [Control.step]: "Use the editor's own step.",
};

/** Changes nothing. A variable's name gives its content, and any other name of the program its own value. */
export function evaluateExpression(run: Run, text: string): string {
  const { twin, launch } = run;
  const { assembly: program, rig } = launch;
  const { profile } = twin;
  if (/[<>=]/.test(text)) return String(run.change(parseCondition(text, { profile, program, rig })));
  if (!/^[\p{L}\w.]+$/u.test(text))
    throw new InputError(`"${clip(text)}" is neither one name nor a comparison, such as Count > 3.`);
  const variable = variableIn(run, text);
  // A program may have a constant X. Only the signal's own spelling, x, then means the signal.
  const isSignal = parseSignal(profile, text) === text && !program.constants.has(text);
  if (!variable && !isSignal) {
    const [constant, label] = [valueNamed(text, program.constants), valueNamed(text, program.labels)];
    if (constant !== undefined) return String(constant);
    if (label !== undefined) return `address ${label}`;
  }
  const signal = variable ?? chooseSignal(profile, text, program).signal;
  return run.change(() => showSignal(twin, signal));
}

function send(run: Run, typed: string, warn: (warning: Diagnostic) => void): string {
  const { twin, launch } = run;
  const { profile } = twin;
  const { constants } = launch.assembly;
  const text = withInternalUnits(profile, typed, constants, (axis) => scaleOf(twin, axis));
  const command = parseCommand(text, constants);
  const refusal = REFUSED[command.opcode];
  if (refusal) throw new InputError(refusal);
  const { use, mnemonic } = profile.instruction(command.opcode) ?? {};
  if (use === 'program') throw new InputError(`${mnemonic} works only in a program, and not as a direct command.`);
  commandWarnings(profile, text, constants).forEach(warn);
  const answer = run.input(() => twin.execute(command));
  if (!answer && !isFactoryReset(command) && !entersLoader(command)) return 'sent; the module gave no reply';
  const result = formatAnswer(profile, command, answer);
  if (answer && isErrorStatus(answer.status)) throw new InputError(result);
  return run.isPaused && startsMotion(command) ? `${result}. The motor moves when you continue.` : result;
}

export function evaluateInConsole(run: Run, typed: string, warn: (warning: Diagnostic) => void): string {
  const { comment, code, form } = outline(typed);
  const text = typed.slice(0, comment?.start).trim();
  if (/^(help|\?)$/i.test(text)) return HELP;
  const [, name, value = ''] = ASSIGNMENT.exec(text) ?? [];
  if (name !== undefined) {
    const signal = setValue(run, name, value);
    return signal ? showSignal(run.twin, signal) : value;
  }
  // A misspelled command has an operand after its first word, where an expression has an operator.
  const hasOperand = code[1]?.kind === 'name' || (code[1]?.kind === 'number' && !code[1].text.startsWith('.'));
  const isCommand = !/[<>=]/.test(text) && (form !== undefined || hasOperand);
  return isCommand ? send(run, text, warn) : evaluateExpression(run, text);
}
