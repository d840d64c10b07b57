// How state of an earlier format is brought up to this one. docs/state-format.md says how to add a step.

/** What `toJSON` returned in some release. Nothing but its `format` has been checked. */
export type SavedFile = Readonly<Record<string, unknown>> & { readonly format: number };

/** Rewrites a file for the next format. It leaves its input as it is, and need not set `format`. */
export type Migration = (saved: SavedFile) => Readonly<Record<string, unknown>>;

/** By the format that each one reads. An entry never changes once it is released. */
export const MIGRATIONS: ReadonlyMap<number, Migration> = new Map();

export function migrate(saved: SavedFile, migrations = MIGRATIONS): SavedFile {
  const next = migrations.get(saved.format);
  return next ? migrate({ ...next(saved), format: saved.format + 1 }, migrations) : saved;
}
