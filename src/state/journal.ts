export type Undo = () => void;

/** The changes that one call has made, so that a failure or a preview can take them back. */
export class Journal {
  private readonly undos: Undo[] = [];

  record(undo: Undo): void {
    this.undos.push(undo);
  }

  rollBack(): void {
    for (let undo = this.undos.pop(); undo; undo = this.undos.pop()) undo();
  }
}
