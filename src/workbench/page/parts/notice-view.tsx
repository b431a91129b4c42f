// The corner of the window: long work with its progress, and the latest notice.
import type { JSX } from 'preact';
import { useCell } from '../state/cell.js';
import { activity } from '../state/module.js';
import { notice } from '../state/notices.js';
import { Button } from './button.js';
import { Icon } from './icon.js';

const NOTICE_ICONS = { pending: 'note', done: 'check', failure: 'error' } as const;

function ActivityView(): JSX.Element | null {
  const now = useCell(activity);
  if (!now) return null;
  return (
    <div class="activity">
      <p>{now.text}</p>
      <progress aria-label="Progress" value={now.fraction} key={now.fraction === undefined} />
      <p class="faint">{now.mustFinish ? 'Keep the supply on, and this page open.' : 'Stop ends it.'}</p>
    </div>
  );
}

export function NoticeView(): JSX.Element {
  const shown = useCell(notice);
  const dismiss = (): void => {
    notice.value = undefined;
  };
  return (
    <div class="corner">
      <ActivityView />
      <div class="notices" role="status">
        {shown && (
          <div class={`notice ${shown.kind}`}>
            <Icon name={NOTICE_ICONS[shown.kind]} />
            <p>{shown.text}</p>
            {shown.kind === 'failure' && <Button label="Dismiss" icon="close" iconOnly kind="quiet" action={dismiss} />}
          </div>
        )}
      </div>
    </div>
  );
}
