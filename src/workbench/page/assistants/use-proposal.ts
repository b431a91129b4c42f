// What can be done with the values that an assistant proposes.
import type { Proposal } from '../../../setup/proposal.js';
import { formatProposal, withProposal } from '../../../setup/proposal-text.js';
import { applyText } from '../editor/editor.js';
import { documents } from '../state/documents.js';
import { profile } from '../state/module.js';
import { announce } from '../state/notices.js';
import { importSettings } from '../state/parameters.js';
import { requireMain } from '../state/running.js';
import { open } from '../state/tabs.js';

export async function putIntoProgram(axis: number, proposal: Proposal): Promise<void> {
  const path = requireMain();
  await open(path);
  applyText(withProposal(profile.value, axis, proposal, documents.value.get(path)?.text ?? ''));
  announce(`The settings are in ${path}. Ctrl+Z in the editor undoes that.`);
}

export function setOnModule(axis: number, proposal: Proposal): Promise<void> {
  const bytes = new TextEncoder().encode(formatProposal(profile.value, axis, proposal));
  return importSettings('the settings', bytes, 'Set these values on the module?', 'Set them');
}
