// The completion list in a rig or a test file.
import { autocompletion, type CompletionSource, pickedCompletion, startCompletion } from '@codemirror/autocomplete';
import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import rigSchema from '../../../../schemas/rig.schema.json' with { type: 'json' };
import testSchema from '../../../../schemas/test.schema.json' with { type: 'json' };
import { completeYaml, type Schema } from '../../../language/service/yaml-completion.js';
import { fileKind } from '../../../text/file-kind.js';

export function yamlCompletion(file: string): Extension {
  const schema = (fileKind(file) === 'rig' ? rigSchema : testSchema) as Schema;
  const source: CompletionSource = ({ state, pos, explicit }) => {
    const { start, items } = completeYaml(schema, state.doc.toString(), pos);
    const typed = state.sliceDoc(start, pos);
    const isFinished = items.some(({ label, kind }) => kind === 'value' && label === typed);
    // A number is a value of its own, though some names hold digits.
    if (!explicit && (isFinished || /^(\d|$)/.test(typed))) return null;
    const colon = state.sliceDoc(pos, pos + 1) === ':' ? '' : ': ';
    const options = items.map(({ label, kind, help }) => ({
      label,
      type: kind,
      info: help,
      apply: kind === 'key' ? label + colon : label,
    }));
    return { from: start, options };
  };
  // The list opens again after a key, with the values that the key can have.
  const showValues = EditorView.updateListener.of(({ view, transactions }) => {
    if (transactions.some((change) => change.annotation(pickedCompletion)?.type === 'key')) startCompletion(view);
  });
  return [autocompletion({ icons: false, override: [source] }), showValues];
}
