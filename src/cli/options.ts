// What the commands share in declaring their options.
import type { Command } from 'commander';
import { clip } from '../text/diagnostic.js';
import { InputError } from '../text/input-error.js';

/** Ends the command's `--help` with examples. */
export function addExamples(command: Command, ...examples: string[]): void {
  const title = examples.length > 1 ? 'Examples' : 'Example';
  command.addHelpText('after', `\n${title}:\n${examples.map((example) => `  ${example}`).join('\n')}`);
}

/** Collects an option that may be given several times. */
export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

/** A parser that puts the flag's name before a refusal. */
export function flag<Value>(name: string, parse: (text: string) => Value): (text: string) => Value {
  return (text) => {
    try {
      return parse(text);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
    }
  };
}

export function nameOptionsInErrors({ options }: Command): void {
  for (const option of options) {
    const { long = '', parseArg } = option;
    if (parseArg) option.argParser((text, earlier) => flag(long, () => parseArg(text, earlier))(text));
  }
}

export function integerIn(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = /^\s*[+-]?(\d+|0x[\da-f]+)\s*$/i.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    throw new InputError(`"${clip(text)}" is not a whole number from ${min} to ${max}`);
  };
}

/** Commander takes -2 for an argument, but -2rev for an unknown option. */
export function acceptNegativeQuantities(command: Command): void {
  const parseOptions = command.parseOptions.bind(command);
  command.parseOptions = (args) => {
    const { operands, unknown } = parseOptions(args);
    const [first = '', ...rest] = unknown;
    if (!/^-\.?\d/.test(first)) return { operands, unknown };
    const later = command.parseOptions(rest);
    return { operands: [...operands, first, ...later.operands], unknown: later.unknown };
  };
}
