import { fail } from "../model/diagnostic.js";

const CAUSES = new Map(
  Object.entries({
    ENOENT: "there is no such file or folder",
    ENOTDIR: "a part of that path is not a folder",
    EISDIR: "it is a folder",
    EACCES: "permission is denied",
    EPERM: "permission is denied",
    EROFS: "the file system is read-only",
    ENOSPC: "the disk is full",
    EDQUOT: "the disk quota is used up",
    EFBIG: "the file would be larger than the system allows",
    EPIPE: "the pipe was closed",
    ENAMETOOLONG: "the name is too long",
  }),
);

/** Turns an error of the operating system into one clear line, and lets any other through. */
export function systemFailure(action: string, error: unknown): never {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) throw error;
  return fail(`cannot ${action}: ${CAUSES.get(code) ?? code}`);
}
