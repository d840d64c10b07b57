import { labelKey } from "../frame/labels.js";
import { show } from "../wording.js";
import type { Warn } from "./warnings.js";

/** Among very many keys, such as random ids, two that differ in case alone are no mistake. */
const MOST_WATCHED_LABELS = 5000;
const WHOLE_WITH_ZEROS = /^(-?(?:0|[1-9]\d*))\.0+$/;

/** Notices labels that differ only in letter case, spaces, Unicode form or the zeros of `7.00`. */
export class SimilarLabels {
  private readonly byFoldedForm = new Map<string, string>();

  constructor(
    private readonly column: string,
    private readonly warn: Warn,
  ) {}

  /** Warns if the label is like one that was added before. */
  check(label: string): void {
    this.compare(label, this.byFoldedForm.get(fold(label)));
  }

  /** `check`, and later labels are compared with this one too. */
  add(label: string): void {
    if (this.byFoldedForm.size >= MOST_WATCHED_LABELS) return;
    const folded = fold(label);
    const other = this.byFoldedForm.get(folded);
    if (other === undefined) this.byFoldedForm.set(folded, label);
    else this.compare(label, other);
  }

  /** `add`, without a warning. */
  remember(label: string): void {
    if (this.byFoldedForm.size < MOST_WATCHED_LABELS) this.byFoldedForm.set(fold(label), label);
  }

  delete(label: string): void {
    const folded = fold(label);
    if (this.byFoldedForm.get(folded) === label) this.byFoldedForm.delete(folded);
  }

  clear(): void {
    this.byFoldedForm.clear();
  }

  private compare(label: string, other: string | undefined): void {
    if (other === undefined || labelKey(other) === labelKey(label)) return;
    const difference =
      WHOLE_WITH_ZEROS.test(labelKey(label)) || WHOLE_WITH_ZEROS.test(labelKey(other))
        ? "zeros after the point"
        : "letter case, spaces or Unicode form";
    const reason = `${show(other)} and ${show(label)} differ only in ${difference}, and are kept apart. If they mean the same, spell them alike.`;
    this.warn({ code: "SIMILAR_LABELS", reason, column: this.column });
  }
}

function fold(label: string): string {
  const plain = /[^!-~]/.test(label) ? label.normalize("NFKC").replace(/\s/g, "") : label;
  return plain.replace(WHOLE_WITH_ZEROS, "$1").toLowerCase();
}
