/** Hears of whatever could not be written as it is. */
export type Warn = (message: string) => void
