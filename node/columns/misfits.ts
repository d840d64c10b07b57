const MOST_NAMED = 3;

/** A cell to show in a message. */
export interface Spot {
  readonly text: string;
  readonly line: number;
}

/** The cells that do not fit one form of time: their count, and the first few. */
export class Misfits {
  count = 0;
  readonly first: Spot[] = [];

  get isFull(): boolean {
    return this.first.length === MOST_NAMED;
  }

  add(spot: Spot): void {
    this.count++;
    if (!this.isFull) this.first.push(spot);
  }
}
