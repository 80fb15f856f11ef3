import type { JSX } from 'preact';
import { Button } from '../ui/controls.tsx';
import { Icon } from '../ui/icon.tsx';
import { dismiss, notices } from '../ui/notices.ts';

export function NoticeStack(): JSX.Element {
  return (
    <div class="notices">
      {notices.value.map((notice) => (
        <div
          key={notice.key ?? notice.text}
          class={`notice ${notice.kind}`}
          role={notice.kind === 'info' ? 'status' : 'alert'}
        >
          <Icon name={notice.kind === 'info' ? 'check' : 'warning'} />
          <span>{notice.text}</span>
          {notice.actions?.map(({ label, action }) => (
            <Button
              key={label}
              onClick={() => {
                dismiss(notice);
                return action();
              }}
            >
              {label}
            </Button>
          ))}
          <Button kind="quiet" icon="close" title="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
