// The dialog that asks a question. It is not a modal `<dialog>`, which would put the Stop button out of reach.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useCell } from '../state/cell.js';
import { messageOf, question } from '../state/notices.js';
import { Button } from './button.js';

function Dialog({ asked }: { asked: NonNullable<typeof question.value> }): JSX.Element {
  const { title, text, Fields, details = [], choices, act } = asked;
  const form = useRef<HTMLFormElement>(null);
  const [{ isBusy, failure }, setProgress] = useState<{ isBusy?: boolean; failure?: string }>({});
  useLayoutEffect(() => {
    const before = document.activeElement as HTMLElement | null;
    const first = form.current?.querySelector<HTMLElement>('input, select, button');
    first?.focus();
    if (first instanceof HTMLInputElement && first.type === 'text') {
      first.setSelectionRange(0, first.value.search(/(\.[a-z]+)*$/i));
    }
    return () => queueMicrotask(() => document.activeElement === document.body && before?.focus());
  }, []);
  const submit = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    if (isBusy) return;
    const entries = [...new FormData(form.current ?? undefined)].map(([name, value]) => [name, String(value).trim()]);
    const choice = (event.submitter as HTMLButtonElement | null)?.value ?? '';
    const response = { choice, values: Object.fromEntries(entries) };
    setProgress({ isBusy: true });
    try {
      await act?.(response);
      asked.respond(response);
    } catch (error) {
      setProgress({ failure: messageOf(error) });
    }
  };
  return (
    <div class="dialog" role="dialog" aria-labelledby="question-title" aria-describedby="question-text">
      <form ref={form} onSubmit={submit}>
        <h2 id="question-title">{title}</h2>
        <p id="question-text">{text}</p>
        {Fields && <Fields />}
        {details.length > 0 && (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
          <pre class="listing" tabIndex={0}>
            {details.join('\n')}
          </pre>
        )}
        {failure && (
          <p class="bad" role="alert">
            {failure}
          </p>
        )}
        <div class="row end wraps">
          <Button label={choices.length > 0 ? 'Cancel' : 'Close'} action={() => asked.respond()} />
          {choices.map((choice, index) => (
            <button
              key={choice}
              type="submit"
              value={choice}
              aria-disabled={isBusy}
              class={`button${index === choices.length - 1 ? ' primary' : ''}`}
            >
              {choice}
            </button>
          ))}
        </div>
      </form>
    </div>
  );
}

export function QuestionView(): JSX.Element | null {
  const asked = useCell(question);
  if (!asked) return null;
  return (
    <div class="backdrop">
      <Dialog key={asked} asked={asked} />
    </div>
  );
}
