import type { ComponentChildren, JSX, Ref } from 'preact';
import { useContext, useLayoutEffect, useRef } from 'preact/hooks';
import { CommandsContext, describeShortcut, isEnabled, runCommand } from '../commands/commands.ts';
import { Icon, type IconName } from './icon.tsx';
import { perform } from './notices.ts';

interface ButtonLook {
  icon?: IconName;
  kind?: 'primary' | 'danger' | 'quiet';
  children?: ComponentChildren;
}

export interface ButtonProps extends ButtonLook {
  /** The tooltip. For a button without text it is also the name that a screen reader speaks. */
  title?: string;
  /** That name, where it is not the tooltip. */
  label?: string;
  pressed?: boolean;
  disabled?: boolean;
  submit?: boolean;
  /** A failure is shown to the user. */
  onClick?(): unknown;
}

export function Button(props: ButtonProps): JSX.Element {
  const { icon, kind, children, title, label = title, pressed, disabled, submit, onClick } = props;
  return (
    <button
      type={submit ? 'submit' : 'button'}
      class={`button ${kind ?? ''} ${children ? '' : 'icon-only'}`}
      title={title}
      aria-label={children ? undefined : label}
      aria-pressed={pressed}
      disabled={disabled}
      onClick={(event) => {
        // After a click with the pointer, Space must run and pause rather than press this again.
        if (event.detail > 0) event.currentTarget.blur();
        if (onClick) void perform(onClick);
      }}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

/** A button that takes its tooltip, state and action from a command. */
export function CommandButton({ id, ...look }: ButtonLook & { id: string }): JSX.Element | null {
  const command = useContext(CommandsContext).find((each) => each.id === id);
  if (!command) return null;
  return (
    <Button
      {...look}
      title={command.shortcut ? `${command.label} (${describeShortcut(command.shortcut)})` : command.label}
      label={command.label}
      pressed={command.checked?.()}
      disabled={!isEnabled(command)}
      onClick={() => runCommand(command)}
    />
  );
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section class="section" aria-label={title}>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

/** What a view says while it has nothing to show. */
export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}

export interface DialogProps {
  title: string;
  /** Also called for Escape and for a click outside. */
  onClose(): void;
  children: ComponentChildren;
}

/** Modal for as long as it is rendered. */
export function Dialog({ title, onClose, children }: DialogProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const opener = document.activeElement;
    const element = dialog.current;
    element?.showModal();
    return () => {
      element?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  const closeIfOutside = ({ target, clientX: x, clientY: y }: MouseEvent): void => {
    const box = target === dialog.current && dialog.current?.getBoundingClientRect();
    if (box && (x < box.left || x > box.right || y < box.top || y > box.bottom)) onClose();
  };
  return (
    <dialog
      ref={dialog}
      class="dialog"
      aria-label={title}
      onMouseDown={closeIfOutside}
      onCancel={(event) => {
        event.preventDefault();
        onClose();
      }}
    >
      <h2>{title}</h2>
      {children}
    </dialog>
  );
}

/** Says that the past is being simulated again, if that takes long enough to be noticed. */
export function Progress({ share }: { share: number | undefined }): JSX.Element | null {
  return share === undefined ? null : (
    <label class="progress">
      Simulating again <progress value={share} />
    </label>
  );
}

/** Submitting stays on the page, and a failure is shown to the user. */
export function Form(props: {
  class?: string;
  onSubmit(): unknown;
  children: ComponentChildren;
}): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    void perform(props.onSubmit);
  };
  return <form {...props} onSubmit={submit} />;
}

/** Keeps a box scrolled to its end when `keys` change, unless the user has scrolled back. Spread it on the box. */
export function useFollowEnd<Box extends HTMLElement>(keys: unknown[]): { ref: Ref<Box>; onScroll(): void } {
  const ref = useRef<Box>(null);
  const atEnd = useRef(true);
  useLayoutEffect(() => {
    if (atEnd.current) ref.current?.scrollTo(0, ref.current.scrollHeight);
  }, keys);
  const onScroll = (): void => {
    const box = ref.current;
    if (box) atEnd.current = box.scrollTop + box.clientHeight > box.scrollHeight - 20;
  };
  return { ref, onScroll };
}

export const numberHeadings = (titles: string[]): JSX.Element[] =>
  titles.map((title) => (
    <th key={title} class="number">
      {title}
    </th>
  ));

/** Calls `moved` until the pointer that went down is let go. */
export function drag(down: PointerEvent, moved: (event: PointerEvent) => void, ended?: () => void): void {
  const element = down.currentTarget as HTMLElement;
  element.setPointerCapture(down.pointerId);
  element.addEventListener('pointermove', moved);
  const end = (): void => {
    element.removeEventListener('pointermove', moved);
    ended?.();
  };
  element.addEventListener('lostpointercapture', end, { once: true });
}
