import { useEffect, useState } from 'preact/hooks';
import { reportError } from '../ui/notices.ts';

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
