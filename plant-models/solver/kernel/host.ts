// What the kernel asks of the plant. See ../kernel-interface.ts.

export declare function sampleLoads(): void;
export declare function react(): void;
