/** Options that size an array of weights or seasons stop here, so that a typing error cannot exhaust the memory. */
export const LONGEST_ARRAY = 1_000_000;
