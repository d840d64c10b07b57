/** Ties make some batches a little longer than others. */
const SLACK = 1.125;

/** Memory for one batch of numbers after another, since fresh memory costs more than the copy into it. */
export class NumberRoom {
  private readonly columns = new Map<string | symbol, Float64Array>();

  /** It overwrites the last that was taken for this column. */
  take(column: string | symbol, length: number): Float64Array {
    let room = this.columns.get(column);
    if (!room || room.length < length) {
      room = new Float64Array(Math.ceil(SLACK * length));
      this.columns.set(column, room);
    }
    return room.subarray(0, length);
  }
}
