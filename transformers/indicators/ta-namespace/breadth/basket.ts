// A basket has a column of each kind for every asset. The family's rule for a missing bar holds for each asset
// by itself, so that one halted or newly listed share does not blank a whole market.
import { type Block, type Option, option, subtract } from "../../../../src/authoring.js";

export function columnsOption(kind: string): Option<readonly string[], object> {
  return option.list(option.text(`The ${kind} of each asset, in the same order in every list.`));
}

export function numberInputs(...lists: (readonly string[])[]): { name: string; kind: "number" }[] {
  return lists.flat().map((name) => ({ name, kind: "number" }));
}

/** Says so if two options, given by their names, list different numbers of assets. */
export function checkSameAssets(lists: Record<string, readonly string[]>): string | undefined {
  const [[firstName, first], ...others] = Object.entries(lists);
  const odd = others.find(([, columns]) => columns.length !== first.length);
  if (!odd) return undefined;
  return `"${firstName}" has ${first.length} columns, but "${odd[0]}" has ${odd[1].length}. Give one for each asset.`;
}

/** `a / b`, or a alone where b is 0. */
function ratioOrDividend(block: Block, a: Float64Array, b: Float64Array, out: Float64Array): Float64Array {
  for (let row = 0; row < block.length; row++) out[row] = b[row] === 0 ? a[row] : a[row] / b[row];
  return out;
}

/** For each row of a block, the assets that went up and down, and their volumes. NaN until an asset takes part. */
export class Tally {
  private readonly ups: Float64Array;
  private readonly downs: Float64Array;
  private readonly upVolume: Float64Array;
  private readonly downVolume: Float64Array;

  constructor(private readonly block: Block) {
    this.ups = block.scratch().fill(Number.NaN, 0, block.length);
    this.downs = block.scratch().fill(0, 0, block.length);
    this.upVolume = block.scratch().fill(Number.NaN, 0, block.length);
    this.downVolume = block.scratch().fill(0, 0, block.length);
  }

  add(row: number, isUp: boolean, isDown: boolean, volume: number): void {
    const { ups, upVolume } = this;
    if (Number.isNaN(ups[row])) {
      ups[row] = 0;
      upVolume[row] = 0;
    }
    ups[row] += +isUp;
    upVolume[row] += +isUp * volume;
    this.downs[row] += +isDown;
    this.downVolume[row] += +isDown * volume;
  }

  difference(out?: Float64Array): Float64Array {
    return subtract(this.block, this.ups, this.downs, out);
  }

  ratio(out: Float64Array): Float64Array {
    return ratioOrDividend(this.block, this.ups, this.downs, out);
  }

  volumeRatio(out: Float64Array): Float64Array {
    return ratioOrDividend(this.block, this.upVolume, this.downVolume, out);
  }
}

/**
 * Compares each close with the asset's last one, which `lastCloses` carries. The block's inputs are the closes,
 * and then any volumes.
 */
export function tallyAdvances(block: Block, lastCloses: Float64Array): Tally {
  const tally = new Tally(block);
  const assets = lastCloses.length;
  for (let asset = 0; asset < assets; asset++) {
    const closes = block.inputs[asset];
    const volumes = block.inputs.at(assets + asset);
    let last = lastCloses[asset];
    for (let row = 0; row < block.length; row++) {
      const close = closes[row];
      const volume = volumes ? volumes[row] : 0;
      if (Number.isNaN(close) || Number.isNaN(volume)) continue;
      if (!Number.isNaN(last)) tally.add(row, close > last, close < last, volume);
      last = close;
    }
    lastCloses[asset] = last;
  }
  return tally;
}

export function noCloses(columns: readonly string[]): Float64Array {
  return new Float64Array(columns.length).fill(Number.NaN);
}
