// The CPU08's instruction loop, in AssemblyScript. ../kernel-interface.ts has the types of these exports.

export { interrupt, pull, push, read, readWord, unstack, write } from './access.ts';
export { execute } from './execute.ts';
export { opAt, setAction, setAddressing, setOp, setTiming } from './instruction.ts';
