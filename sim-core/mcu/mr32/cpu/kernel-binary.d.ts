/** WebAssembly. The build compiles it from ./kernel. */
export const KERNEL_BINARY: Uint8Array<ArrayBuffer>;
