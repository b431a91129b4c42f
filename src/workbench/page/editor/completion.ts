// The completion list in a program.
import { autocompletion, type Completion, type CompletionSource, pickedCompletion } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import type { CompletionItem } from '../../../language/service/completion.js';
import { accept, suggest } from '../../../language/service/suggestions.js';
import type { Profile } from '../../../profile/profile.js';
import { contextOf } from './context.js';
import { lineChange } from './text-changes.js';

function optionFor(profile: Profile, item: CompletionItem): Completion {
  return {
    label: item.label,
    detail: item.detail,
    info: item.help,
    apply(view, option, from, to) {
      const line = view.state.doc.lineAt(from);
      const accepted = accept(profile, line.text, from - line.from, to - line.from, item);
      view.dispatch({
        changes: lineChange(line, accepted.line),
        selection: { anchor: line.from + accepted.offset },
        annotations: pickedCompletion.of(option),
        userEvent: 'input.complete',
        scrollIntoView: true,
      });
    },
  };
}

export function tmclCompletion(file: string): Extension {
  const source: CompletionSource = ({ state, pos, explicit }) => {
    const line = state.doc.lineAt(pos);
    const { profile, assembly } = contextOf(file);
    const found = suggest(profile, assembly, line.text, pos - line.from);
    if (!found || (!explicit && line.from + found.start === pos)) return null;
    const typed = line.text.slice(found.start, pos - line.from).toUpperCase();
    // After a number or a finished word, Enter means a new line and not the first offer.
    const finished = /^[\d$%-]/.test(typed) || found.items.some(({ insert }) => insert.toUpperCase() === typed);
    if (finished && !explicit) return null;
    const options = found.items.map((item) => optionFor(profile, item));
    return { from: line.from + found.start, options, filter: !found.ranked };
  };
  return autocompletion({ icons: false, override: [source] });
}
