import {
  addScaled,
  negateScaled,
  numberToDecimal,
  type Scaled,
  scaledToText,
  toScaled,
} from '../../../values/contract.js'

const SCALE = 6
const UNIT = 10 ** SCALE
/** Below this a count of millionths is exact, and so is the sum of a few. */
const SAFE = 2 ** 49

/** A sum that values can join and leave in any order. Those with few decimals, as money has, allocate nothing. */
export class ExactSum {
  private units = 0
  private rest: Scaled = { units: 0n, scale: 0 }
  /** Floats with many digits, summed with Neumaier's correction. */
  private float = 0
  private correction = 0
  private floats = 0
  private readonly infinite = { above: 0, below: 0 }

  /** A decimal's text, a bigint, or a number that stands for its shortest text. */
  addExact(value: number | bigint | string, by: 1 | -1): void {
    if (typeof value === 'number' && this.addShort(value, by)) return
    const scaled = toScaled(typeof value === 'number' ? numberToDecimal(value) : String(value))
    this.rest = addScaled(this.rest, by === 1 ? scaled : negateScaled(scaled))
  }

  addFloat(value: number, by: 1 | -1): void {
    if (this.addShort(value, by)) return
    if (!Number.isFinite(value)) {
      // NaN counts on both sides, since they add up to it.
      if (value !== -Infinity) this.infinite.above += by
      if (value !== Infinity) this.infinite.below += by
      return
    }
    const [before, term] = [this.float, by * value]
    const sum = (this.float = before + term)
    this.correction += Math.abs(before) >= Math.abs(term) ? before - sum + term : term - sum + before
    if ((this.floats += by) === 0) this.float = this.correction = 0
  }

  toText(): string {
    return scaledToText(addScaled(this.rest, { units: BigInt(this.units), scale: SCALE }))
  }

  toNumber(): number {
    const { above, below } = this.infinite
    if (above + below > 0) return (above && Infinity) - (below && Infinity)
    return Number(this.toText()) + this.float + this.correction
  }

  private addShort(value: number, by: 1 | -1): boolean {
    const units = Math.round(value * UNIT)
    if (!(Math.abs(units) < SAFE) || units / UNIT !== value) return false
    this.units += by * units
    if (Math.abs(this.units) > 8 * SAFE) {
      this.rest = addScaled(this.rest, { units: BigInt(this.units), scale: SCALE })
      this.units = 0
    }
    return true
  }
}
