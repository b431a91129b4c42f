// One line of a form: a name, its field, and a word of help.
import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface Props {
  label: string;
  hint?: string;
  /** Gets the attributes that tie the field to its name and its help. */
  children(ties: { id: string; 'aria-describedby': string }): ComponentChildren;
}

export function FormRow({ label, hint, children }: Props): JSX.Element {
  const id = useId();
  return (
    <div class="form-row">
      <label for={id}>{label}</label>
      <div class="row">{children({ id, 'aria-describedby': `${id}-hint` })}</div>
      <span id={`${id}-hint`} class="faint">
        {hint}
      </span>
    </div>
  );
}

interface TextRowProps extends Omit<Props, 'children'> {
  name: string;
  initial?: string;
  placeholder?: string;
  required?: boolean;
}

/** For a dialog, which reads the value by its name. */
export function TextRow({ label, hint, initial, ...input }: TextRowProps): JSX.Element {
  return (
    <FormRow label={label} hint={hint}>
      {(ties) => <input {...ties} {...input} defaultValue={initial} autocomplete="off" spellcheck={false} />}
    </FormRow>
  );
}
