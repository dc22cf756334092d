/** Bounds on input, far above what real trees need. docs/editing.md lists them for users. */
export const LIMITS = {
  fileBytes: 8 * 1024 * 1024,
  expandedCharacters: 16 * 1024 * 1024,
  /** Nodes, properties, labels, cells and the other parts of values. */
  elements: 600_000,
  macroCalls: 400_000,
  /** The same as cpp's. */
  includeDepth: 200,
  includes: 100_000,
  macroDepth: 200,
  macroTokens: 2_000_000,
  nesting: 256,
} as const;

/** Ends the reading of a board. Whoever knows the place turns it into a finding. */
export class LimitExceeded extends Error {}
