/** In bytes, or in characters for text. */
export const MAX_SIZE = 256 * 1024 * 1024
export const MAX_DEPTH = 500
export const MAX_TABLES = 2000
export const MAX_COLUMNS = 5000
/** Groups that use each other can make a short schema stand for an enormous one. */
export const MAX_DECLARATIONS = 200_000
