// A form for those who do not know a command by heart. It shows the typed command, and writes it.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { operandChoices } from '../../../language/service/operand-choices.js';
import { INT32 } from '../../../profile/parameter.js';
import { PortBank } from '../../../profile/ports.js';
import type { Profile } from '../../../profile/profile.js';
import { CONTROL_COMMANDS, Control } from '../../../protocol/control.js';
import type { Instruction, OperandSpec } from '../../../protocol/instructions.js';
import { instruction, instructionSpec, Opcode } from '../../../protocol/instructions.js';
import { useCell } from '../state/cell.js';
import { profile } from '../state/module.js';

type Choice = readonly [number: number, text: string];

const RAW_OPERANDS: readonly OperandSpec[] = (['type', 'motor', 'value'] as const).map((field) => ({
  field,
  name: field,
}));
const opcodesOf = ({ instructions }: Profile): Choice[] => [
  ...instructions
    .filter(({ use }) => use === 'anywhere')
    .map(({ opcode, mnemonic, help }): Choice => [opcode, `${mnemonic} – ${help}`]),
  ...Object.values(CONTROL_COMMANDS)
    .filter(({ opcode }) => opcode !== Control.startDownload)
    .map(({ opcode, help }): Choice => [opcode, `${opcode} – ${help}`]),
];

function choicesFor({ keywords, refersTo }: OperandSpec, { opcode, motor: bank }: Instruction): Choice[] {
  if (keywords) return Object.entries(keywords).map(([word, number]) => [number, word]);
  return operandChoices(profile.value, opcode, refersTo)
    .filter((choice) => (choice.bank ?? bank) === bank)
    .map(({ number, title }) => [number, `${number} – ${title}`]);
}

function Select({
  label,
  value,
  choices,
  choose,
}: {
  label: string;
  value: number;
  choices: readonly Choice[];
  choose(value: number): void;
}): JSX.Element {
  const all = choices.some(([number]) => number === value) ? choices : [[value, String(value)] as const, ...choices];
  return (
    <label class="field wide">
      <span>{label}</span>
      <select value={value} onChange={(event) => choose(Number(event.currentTarget.value))}>
        {all.map(([number, text]) => (
          <option key={number} value={number}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

/** While it holds anything but a number in range, such as `2A`, the form cannot be sent. */
function NumberOperand({
  operand: { field, name },
  value,
  choose,
}: {
  operand: OperandSpec;
  value: number;
  choose(value: number): void;
}): JSX.Element {
  // What was refused is forgotten when the command gets another value.
  const [typed, setTyped] = useState<{ text: string; value: number }>();
  const refused = typed?.value === value ? typed.text : undefined;
  const [min, max] = field === 'value' ? INT32 : [0, 255];
  const take = (text: string): void => {
    const isValid = /^\s*[+-]?\d+\s*$/.test(text) && Number(text) >= min && Number(text) <= max;
    setTyped(isValid ? undefined : { text, value });
    if (isValid) choose(Number(text));
  };
  const complaint = refused === undefined ? '' : `Give a whole number from ${min} to ${max}, with no unit.`;
  return (
    <label class={`field ${field}`}>
      <span>{name}</span>
      <input
        ref={(input) => input?.setCustomValidity(complaint)}
        class="number"
        autocomplete="off"
        value={refused ?? value}
        onInput={(event) => take(event.currentTarget.value)}
      />
    </label>
  );
}

export function Composer({
  command,
  compose,
}: {
  command: Instruction;
  compose(command: Instruction): void;
}): JSX.Element {
  const begin = (opcode: number): void => compose(instruction(opcode, 0, opcode === Opcode.SIO ? PortBank.outputs : 0));
  return (
    <div class="composer">
      <Select label="instruction" value={command.opcode} choices={opcodesOf(useCell(profile))} choose={begin} />
      {(instructionSpec(command.opcode)?.operands ?? RAW_OPERANDS).map((operand) => {
        const { field, name } = operand;
        const choose = (number: number): void => compose({ ...command, [field]: number });
        const choices = choicesFor(operand, command);
        if (choices.length > 0)
          return <Select key={field} label={name} value={command[field]} choices={choices} choose={choose} />;
        return <NumberOperand key={field} operand={operand} value={command[field]} choose={choose} />;
      })}
    </div>
  );
}
