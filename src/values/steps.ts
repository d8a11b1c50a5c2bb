/** Long work that pauses often, giving the share of it that is done. It can run at once or in slices. */
export type Steps<Result> = Generator<number, Result, void>

export function runNow<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next()
    if (step.done) return step.value
  }
}

/** Makes some steps a part of larger work, in which they run from one share to another. */
export function* within<Result>(from: number, to: number, steps: Steps<Result>): Steps<Result> {
  for (;;) {
    const step = steps.next()
    if (step.done) return step.value
    yield from + (to - from) * step.value
  }
}
