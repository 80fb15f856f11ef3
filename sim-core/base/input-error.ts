/** Where something stands in the user's input. Lines and columns count from 1. */
export interface Place {
  /** A path, or the command-line option that the text came from. */
  file: string;
  line?: number;
  column?: number;
}

export function describePlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** A mistake in what the user gave us. It is shown without a stack trace, and the exit status is 2. */
export class InputError extends Error {
  override readonly name = 'InputError';

  constructor(
    readonly reason: string,
    readonly place?: Place,
  ) {
    super(place ? `${describePlace(place)}: ${reason}` : reason);
  }
}

/** Runs `read`, and gives `place` to an input error that does not know its own. */
export function atPlace<T>(place: Place | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError && !error.place) throw new InputError(error.reason, place);
    throw error;
  }
}

/** What `read` gives, or the input error that it throws. */
export function orError<T>(read: () => T): T | InputError {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export function orUndefined<T>(read: () => T): T | undefined {
  const result = orError(read);
  return result instanceof InputError ? undefined : result;
}
