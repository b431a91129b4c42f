// The notice in the corner, and the dialog that asks a question.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useCell } from '../state/cell.js';
import { notice, question } from '../state/notices.js';
import { Button } from './button.js';
import { Icon } from './icon.js';

const NOTICE_ICONS = { pending: 'note', done: 'check', failure: 'error' } as const;

export function NoticeView(): JSX.Element {
  const shown = useCell(notice);
  const dismiss = (): void => {
    notice.value = undefined;
  };
  return (
    <div class="notices" role="status">
      {shown && (
        <div class={`notice ${shown.kind}`}>
          <Icon name={NOTICE_ICONS[shown.kind]} />
          <p>{shown.text}</p>
          {shown.kind === 'failure' && <Button label="Dismiss" icon="close" iconOnly kind="quiet" action={dismiss} />}
        </div>
      )}
    </div>
  );
}

/** Not a modal `<dialog>`, which would put the Stop button out of reach. */
export function QuestionView(): JSX.Element | null {
  const asked = useCell(question);
  const form = useRef<HTMLFormElement>(null);
  useLayoutEffect(() => {
    if (!asked) return undefined;
    const before = document.activeElement as HTMLElement | null;
    const first = form.current?.querySelector<HTMLElement>('input, button');
    first?.focus();
    if (first instanceof HTMLInputElement) first.setSelectionRange(0, first.value.indexOf('.'));
    return () => queueMicrotask(() => before?.focus());
  }, [asked]);
  if (!asked) return null;
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const choice = (event.submitter as HTMLButtonElement).value;
    asked.respond({ choice, text: form.current?.querySelector('input')?.value ?? '' });
  };
  return (
    <div class="backdrop">
      <div class="dialog" role="dialog" aria-labelledby="question-title" aria-describedby="question-text">
        <form ref={form} onSubmit={submit}>
          <h2 id="question-title">{asked.title}</h2>
          <p id="question-text">{asked.text}</p>
          {asked.field && <input aria-label={asked.field.label} defaultValue={asked.field.initial} required />}
          {asked.details && (
            <textarea
              aria-label="Details"
              readOnly
              rows={Math.min(12, asked.details.length)}
              value={asked.details.join('\n')}
            />
          )}
          <div class="row end">
            <Button label="Cancel" action={() => asked.respond()} />
            {asked.choices.map((choice, index) => (
              <button
                key={choice}
                type="submit"
                value={choice}
                class={`button${index === asked.choices.length - 1 ? ' primary' : ''}`}
              >
                {choice}
              </button>
            ))}
          </div>
        </form>
      </div>
    </div>
  );
}
