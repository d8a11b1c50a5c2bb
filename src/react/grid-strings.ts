/** The strings that the grid shows. */
export type GridStrings = Record<never, never>

export const defaultGridStrings: Readonly<GridStrings> = {}
