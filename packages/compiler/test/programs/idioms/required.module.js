const FACTOR = 2;
export const double = (value) => value * FACTOR;
