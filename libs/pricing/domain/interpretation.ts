export const INTERPRETATIONS = ['TOTAL', 'UNIT', 'MARGINAL'] as const;
export type Interpretation = (typeof INTERPRETATIONS)[number];
