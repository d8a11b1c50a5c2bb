import { windowOf } from '../../../react/contract.js'
import type { TextRuler } from '../columns/column-needs.js'

/** A border, and what rounding takes. */
const SPARE = 2
const USUAL_FONT_SIZE = 14

/** Gives a function that gives a ruler for a grid's text: the same one until its fonts change. */
export function textRulerOf(grid: HTMLElement): () => TextRuler | undefined {
  const { OffscreenCanvas: Canvas } = windowOf(grid)
  const canvas = Canvas ? new Canvas(1, 1).getContext('2d') : null
  let kept: { key: string; ruler: TextRuler } | undefined
  return () => {
    const header = grid.querySelector('.rb-grid-cell')
    if (!canvas || !header) return undefined
    const styles = [getComputedStyle(header), getComputedStyle(grid)]
    const fonts = styles.map(
      ({ fontWeight, fontSize, fontFamily }) => `${fontWeight} ${fontSize} ${fontFamily}`,
    )
    const padding = 2 * parseFloat(styles[0]!.paddingLeft) + SPARE
    const key = String([fonts, padding])
    const inFont = (font: string) => (text: string) => {
      canvas.font = font
      // Cells have digits of one width.
      const { width } = canvas.measureText(text.replace(/\d/g, '0'))
      return width + padding
    }
    const scale = Math.max(1, parseFloat(styles[1]!.fontSize) / USUAL_FONT_SIZE)
    if (kept?.key !== key)
      kept = { key, ruler: { header: inFont(fonts[0]!), cell: inFont(fonts[1]!), scale } }
    return kept.ruler
  }
}
