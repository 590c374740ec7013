// Numbers as people read them, the same in the report and on the command line.

/** The power of ten of the first digit, once the value is rounded to so many digits. */
export function decade(value: number, digits = 15): number {
  return Number(value.toExponential(digits - 1).split("e")[1]);
}

/** Whether numbers of this decade read well without an exponent. */
export function isPlain(power: number): boolean {
  return power >= -3 && power < 6;
}

/** value × 10^power, by moving the decimal point, so that nothing overflows on the way. */
export function timesPowerOfTen(value: number, power: number): number {
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + power}`);
}

export function withExponent(value: number, digits = 15): string {
  return value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
}

/** Rounded to so many significant digits, without trailing zeros. What is not known is "-". */
export function formatNumber(value: number | null | undefined, digits = 5): string {
  if (typeof value !== "number") return "-";
  if (!Number.isFinite(value)) return String(value);
  return isPlain(decade(value, digits)) ? String(Number(value.toPrecision(digits))) : withExponent(value, digits);
}

export function formatCount(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function formatDuration(seconds: number): string {
  const [scale, unit] = seconds >= 1 ? [1, "s"] : seconds >= 1e-3 ? [1e3, "ms"] : [1e6, "µs"];
  return `${formatNumber(seconds * scale, 3)} ${unit}`;
}

function isErrorBar(error: number | null): error is number {
  return error !== null && error > 0 && error < Infinity;
}

/** Digits enough to show the value down to the second digit of the error, and 5 at least. */
export function digitsToResolve(value: number, error: number | null): number {
  if (!Number.isFinite(value) || !isErrorBar(error)) return 5;
  return Math.min(15, Math.max(5, decade(value) - decade(error, 2) + 2));
}

/** The error to two digits and the value to the same place: 1.2346 ± 0.0021, or (4.142 ± 0.013)e-21. */
export function formatMeasurement(value: number, error: number | null): string {
  if (error === null || !Number.isFinite(value)) return formatNumber(value);
  if (!isErrorBar(error) || error < 1e-9 * Math.abs(value))
    return `${formatNumber(value, 12)} ± ${formatNumber(error, 2)}`;
  const lastPlace = decade(error, 2) - 1;
  const power = Math.max(decade(Math.max(Math.abs(value), error)), lastPlace + 1);
  const exponent = isPlain(power) && lastPlace <= 0 ? 0 : power;
  const [mean, spread] = [value, error].map((number) =>
    timesPowerOfTen(number, -exponent).toFixed(exponent - lastPlace),
  );
  const pair = `${mean.replace(/^-(?=[0.]*$)/, "")} ± ${spread}`;
  return exponent === 0 ? pair : `(${pair})e${exponent}`;
}

/** (value − theory) / error, in standard errors. */
export function formatDeviation(value: number, error: number | null, theory: number | undefined): string {
  if (typeof theory !== "number" || !Number.isFinite(value) || !isErrorBar(error)) return "-";
  const deviation = (value - theory) / error;
  const size = Math.abs(deviation) < 100 ? Math.abs(deviation).toFixed(1) : formatNumber(Math.abs(deviation), 3);
  return `${size === "0.0" ? "" : deviation < 0 ? "-" : "+"}${size} σ`;
}
