/** What one expression may ask for, each far above real use. docs/measures.md lists them. */
export const EXPRESSION_LIMITS = {
  characters: 2000,
  /** Brackets, operators and named measures within one another. */
  depth: 64,
  /** Counted with every named measure written out. */
  terms: 10_000,
} as const;
