// The numbers that an operand can mean on a module.
import { Bank } from '../../profile/global-parameters.js';
import { MASTER_INTERRUPT } from '../../profile/interrupts.js';
import type { ParameterSpec } from '../../profile/parameter.js';
import { PortBank } from '../../profile/ports.js';
import type { Profile } from '../../profile/profile.js';
import { Opcode, type OperandSpec } from '../../protocol/instructions.js';

type Choice = Pick<ParameterSpec, 'number' | 'title' | 'bank'> & Partial<Pick<ParameterSpec, 'access' | 'help'>>;

export function operandChoices(profile: Profile, opcode: number, refersTo: OperandSpec['refersTo']): readonly Choice[] {
  if (refersTo === 'axisParameter') return profile.axisParameters;
  if (refersTo === 'globalParameter') return profile.globalParameters;
  if (refersTo === 'port')
    return profile.portsFor(opcode).map(({ port, bank, title }) => ({ number: port, bank, title }));
  if (refersTo === 'interrupt') return [...profile.interrupts, { number: MASTER_INTERRUPT, title: 'master switch' }];
  const banks = opcode === Opcode.GIO || opcode === Opcode.SIO ? PortBank : Bank;
  return refersTo === 'bank' ? Object.entries(banks).map(([title, number]) => ({ number, title })) : [];
}
