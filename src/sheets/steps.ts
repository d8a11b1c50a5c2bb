import { nextTask, type Steps } from '../values/contract.js'

export { runNow, type Steps, within } from '../values/contract.js'

/** How to follow and stop long work. */
export interface ProgressOptions {
  /** Hears the share that is done, from 0 to 1. */
  readonly onProgress?: ((done: number) => void) | undefined
  /** Stops the work, which then rejects with the signal's reason and has changed nothing. */
  readonly signal?: AbortSignal | undefined
}

/** About how many cells to handle between two pauses. */
const CELLS_PER_STEP = 4096
/** A browser may run two or three slices between frames. */
const SLICE_MILLISECONDS = 10

/** Gives a function that counts cells and tells when it is time to pause. */
export function pacer(): (cells: number) => boolean {
  let count = 0
  return (cells) => {
    count += cells
    if (count < CELLS_PER_STEP) return false
    count = 0
    return true
  }
}

/** Lets the page paint and take input between slices. */
export async function runInSlices<Result>(
  steps: Steps<Result>,
  { onProgress, signal }: ProgressOptions,
): Promise<Result> {
  let sliceEnd = performance.now() + SLICE_MILLISECONDS
  for (;;) {
    signal?.throwIfAborted()
    const step = steps.next()
    if (step.done) return step.value
    if (performance.now() < sliceEnd) continue
    onProgress?.(step.value)
    await nextTask()
    sliceEnd = performance.now() + SLICE_MILLISECONDS
  }
}
