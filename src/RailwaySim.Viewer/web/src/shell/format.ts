const two = (value: number) => String(Math.floor(value)).padStart(2, "0");

/** As the program's files write it: 07h05, 07h05:30, 01h15+1. */
export function timeOfDay(seconds: number, withSeconds = false): string {
  const day = Math.floor(seconds / 86_400);
  return `${two((seconds / 3600) % 24)}h${two((seconds / 60) % 60)}${withSeconds ? `:${two(seconds % 60)}` : ""}${day > 0 ? `+${day}` : ""}`;
}

export function brief(seconds: number): string {
  const size = Math.round(Math.abs(seconds));
  return size < 60
    ? `${size} s`
    : size < 3600
      ? `${Math.round(size / 60)} min`
      : `${Math.floor(size / 3600)} h ${two((size / 60) % 60)}`;
}

/** A name as a command needs it. */
export const quoted = (name: string) => `"${name.replaceAll('"', "'")}"`;

/** An item that the program's own numbering says is there. */
export function at<T>(items: ArrayLike<T>, index: number): T {
  const item = items[index];
  if (item === undefined) throw new RangeError(`No item ${index}`);
  return item;
}
