/** Rounded to this many significant digits. */
export const significant = (value: number, digits: number): number => Number(value.toPrecision(digits));
