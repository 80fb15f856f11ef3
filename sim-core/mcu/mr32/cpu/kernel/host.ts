// Accesses to cells that trap. `at` counts bus cycles from the start of the loop.

export declare function trappedRead(address: i32, at: i32): i32;
export declare function trappedWrite(address: i32, value: i32, at: i32): void;

/** An RTS has pulled an address that no call pushed there. */
export declare function strayReturn(target: i32, at: i32): void;
