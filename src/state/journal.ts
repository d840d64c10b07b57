export type Undo = () => void;

/** The changes that one call has made, so that a failure or a preview can take them back. */
export class Journal {
  private readonly undos: Undo[] = [];
  private readonly cleanUps: (() => void)[] = [];

  record(undo: Undo): void {
    this.undos.push(undo);
  }

  /** For releasing what only a rollback would have needed. */
  onCommit(cleanUp: () => void): void {
    this.cleanUps.push(cleanUp);
  }

  commit(): void {
    for (const cleanUp of this.cleanUps) cleanUp();
    this.cleanUps.length = this.undos.length = 0;
  }

  rollBack(): void {
    for (let undo = this.undos.pop(); undo; undo = this.undos.pop()) undo();
    this.cleanUps.length = 0;
  }
}
