// `build/locations.ts` writes this module from `WORKER_FILES`, since a bundler finds a file only
// where its name is a literal.
import type { WorkerFile } from './worker-files.js';

export interface FileLocation {
  /** Where the file is, if the user's bundler has copied it and kept its URL. This may throw. */
  url(): URL;
  /** A module that holds the file's text, which any bundler can follow. The CDN's files need none. */
  text?(): Promise<{ default: string }>;
}

export const LOCATIONS: Record<WorkerFile, FileLocation>;
