// Reading and writing, with the system's errors put into words.
import { closeSync, fstatSync, fsyncSync, openSync, readSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { formatBytes } from "../runtime/checks.js";
import { InputError, RunError } from "../runtime/errors.js";

/** The most that one archive can hold. */
export const LARGEST_FILE = 2 ** 32 - 2;
const READ_BYTES = 2 ** 24;

const REASONS: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the size limit",
};

export function reasonFor(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return REASONS[code ?? ""] ?? message;
}

function withFile<T>(path: string, flags: string, use: (file: number) => T): T {
  const file = openSync(path, flags);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

/** Reads a file or a pipe, and gives up as soon as it passes `limit` bytes. */
export function readInput(path: string, limit = LARGEST_FILE): Buffer {
  const tooLarge = new InputError(`${path} is larger than the limit of ${formatBytes(limit)}.`);
  try {
    return withFile(path, "r", (file) => {
      const { size } = fstatSync(file);
      if (size > limit) throw tooLarge;
      let [bytes, length] = [Buffer.allocUnsafe(size + 1), 0];
      for (let read = 1; read > 0; length += read) {
        if (length > limit) throw tooLarge;
        if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * length + 4096, limit + 1));
        read = readSync(file, bytes, length, Math.min(bytes.length - length, READ_BYTES), null);
      }
      return bytes.subarray(0, length);
    });
  } catch (error) {
    throw error === tooLarge ? tooLarge : new InputError(`Cannot read ${path}: ${reasonFor(error)}.`);
  }
}

/** A file of any size, in pieces that each hold until the next is taken. */
export function* readPieces(path: string): Iterable<Buffer> {
  const [file, piece] = [openSync(path, "r"), Buffer.allocUnsafe(READ_BYTES)];
  try {
    for (let read; (read = readSync(file, piece)) > 0;) yield piece.subarray(0, read);
  } finally {
    closeSync(file);
  }
}

/** Does something to an output file, and turns a failure into one message. */
export function writing<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const fromSystem = error instanceof Error && "syscall" in error;
    throw fromSystem ? new RunError(`Cannot write ${path}: ${reasonFor(error)}.`) : error;
  }
}

/** Replaces a file at once, and only when the new content is safely on the disk. */
export function writeAtomically(path: string, content: string | Iterable<Uint8Array>): void {
  const partial = `${path}.partial`;
  writing(path, () => {
    try {
      withFile(partial, "w", (file) => {
        for (const chunk of typeof content === "string" ? [content] : content) writeFileSync(file, chunk);
        fsyncSync(file);
      });
      renameSync(partial, path);
    } finally {
      rmSync(partial, { force: true });
    }
  });
}

export function appendDurably(path: string, text: string): void {
  writing(path, () =>
    withFile(path, "a", (file) => {
      writeFileSync(file, text);
      fsyncSync(file);
    }),
  );
}
