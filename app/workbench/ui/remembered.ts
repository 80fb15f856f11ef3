import { signal, type Signal } from '@preact/signals';
import { host } from '../../host/page-host.ts';

const shapeOf = (value: unknown): string =>
  Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value;

/** Dragging a splitter changes a setting at every frame; only where it comes to rest is stored. */
const SETTLE_MS = 150;

/** A setting that is still there at the next start. What is stored is dropped unless `valid` accepts it. */
export function remembered<T>(
  key: string,
  initial: T,
  valid: (stored: T) => boolean = () => true,
): Signal<T> {
  const stored = host.preference(key) as T;
  let saved = shapeOf(stored) === shapeOf(initial) && valid(stored) ? stored : initial;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const setting = signal(saved);
  const store = (): void => {
    if (setting.peek() !== saved) host.setPreference(key, (saved = setting.peek()));
  };
  setting.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(store, SETTLE_MS);
  });
  addEventListener('beforeunload', store);
  return setting;
}
