import { signal } from '@preact/signals';
import { useEffect, useState } from 'preact/hooks';
import { reportError } from './notices.ts';

/** Code that the first trace does not wait for. The function starts loading it, and reads as a signal does. */
export function lazy<Module>(load: () => Promise<Module>): () => Module | undefined {
  const loaded = signal<Module | undefined>(undefined);
  let asked = false;
  return () => {
    if (!asked) load().then((module) => (loaded.value = module), reportError);
    asked = true;
    return loaded.value;
  };
}

/** The latest answer to `ask`, which is asked again whenever `keys` change. Late answers are dropped. */
export function useLoaded<T>(ask: () => Promise<T> | undefined, keys: unknown[]): T | undefined {
  const [answer, setAnswer] = useState<T>();
  useEffect(() => {
    let wanted = true;
    ask()?.then(
      (value) => wanted && setAnswer(() => value),
      (error: unknown) => wanted && reportError(error),
    );
    return () => void (wanted = false);
  }, keys);
  return answer;
}
