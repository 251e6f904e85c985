/** Calculators in one composite, each counted as often as a range leads to it. */
export const MAX_NESTED_CALCULATORS = 10_000;

/** Different parameters that one composite and its calculators may read. */
export const MAX_PARAMETERS_READ = 64;

/** Comparisons, children, mappings and dependencies in one tree, each counted as often as it appears. */
export const MAX_TREE_SIZE = 100_000;

/** Of one period. */
export const MAX_PIECES = 10_000;
