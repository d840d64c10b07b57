/** After this many numbers have been asked for, one string of the whole piece is the cheaper way. */
const FEW_NUMBERS = 32;

/** How the numbers of a piece are written, which matters only where they are ids or times, and in messages. */
export class Spellings {
  private latin1: string | undefined;
  private asked = 0;

  /** `bounds` has a start and an end for each cell. */
  constructor(
    private readonly bytes: Buffer,
    private readonly bounds: Int32Array,
  ) {}

  of(cell: number): string {
    const start = this.bounds[2 * cell];
    const end = this.bounds[2 * cell + 1];
    if (this.asked++ < FEW_NUMBERS) return this.bytes.toString("latin1", start, end);
    this.latin1 ??= this.bytes.toString("latin1");
    return this.latin1.slice(start, end);
  }
}
