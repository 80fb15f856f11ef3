import { signal } from '@preact/signals';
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
