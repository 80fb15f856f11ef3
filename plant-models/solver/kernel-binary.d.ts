/** WebAssembly, in base 64. The build compiles it from ../kernel. */
export const KERNEL_BINARY: string;
