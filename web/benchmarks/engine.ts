/** Each browser's user agent also names some of those after it. */
const BROWSERS: [name: string, pattern: RegExp][] = [
  ["Firefox", /Firefox\/(\d+)/],
  ["Edge", /Edg\/(\d+)/],
  ["Chromium", /Chrome\/(\d+)/],
  ["Safari", /Version\/([\d.]+).* Safari\//],
];

export function engineOf(userAgent: string): string {
  for (const [name, pattern] of BROWSERS) {
    const version = pattern.exec(userAgent)?.[1];
    if (version) return `${name} ${version}`;
  }
  return userAgent;
}
