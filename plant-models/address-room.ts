/** The process may not reserve what a kernel needs. It is no mistake in a scenario, and no fault of ours. */
export class NoAddressRoom extends Error {
  override readonly name = 'NoAddressRoom';

  constructor(cause: unknown) {
    super(
      'There is no address space left for WebAssembly, which reserves about 10 GB for each simulation and uses ' +
        'a few MB. Lift the limit (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler.',
      { cause },
    );
  }
}

/** Runs `reserve`, which makes a WebAssembly memory. */
export function inAddressRoom<T>(reserve: () => T): T {
  try {
    return reserve();
  } catch (error) {
    throw error instanceof RangeError ? new NoAddressRoom(error) : error;
  }
}
