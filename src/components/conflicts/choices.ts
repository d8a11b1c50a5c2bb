import type { Conflict, ConflictField, Resolution } from '../../adapters/contract.js'
import type { DataRow } from '../../data/contract.js'
import { sameValue } from '../../values/contract.js'

export type Side = 'mine' | 'theirs'

/** What there is to decide: a field, or where one side has no row, the conflict as a whole. */
export type Question = ConflictField | undefined

interface Answer {
  readonly side: Side
  readonly conflict: Conflict
  readonly field: Question
}

function sameFields(a: readonly ConflictField[], b: readonly ConflictField[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ mine, theirs }, i) => sameValue(mine, b[i]!.mine) && sameValue(theirs, b[i]!.theirs))
  )
}

/** The questions that have no answer until a person gives one. */
export function disputesOf({ isByField, fields }: Conflict): Question[] {
  return isByField ? fields.filter(({ state }) => state === 'conflict') : [undefined]
}

/** The sides picked so far. It is immutable. A pick outlasts another save, but not a change to what it was between. */
export class Choices {
  constructor(private readonly answers: ReadonlyMap<DataRow, readonly Answer[]> = new Map()) {}

  sideOf(conflict: Conflict, field: Question): Side | undefined {
    const answer = this.answers.get(conflict.row)?.find((each) => each.field?.column === field?.column)
    const holds =
      answer?.conflict.kind === conflict.kind &&
      (field ? sameFields([field], [answer.field!]) : sameFields(conflict.fields, answer.conflict.fields))
    if (holds) return answer.side
    return field?.state === 'mine' || field?.state === 'theirs' ? field.state : undefined
  }

  with(side: Side, questions: readonly (readonly [Conflict, Question])[]): Choices {
    const answers = new Map(this.answers)
    for (const [conflict, field] of questions) {
      const others = answers.get(conflict.row)?.filter((each) => each.field?.column !== field?.column) ?? []
      answers.set(conflict.row, [...others, { side, conflict, field }])
    }
    return new Choices(answers)
  }

  undecidedIn(conflict: Conflict): number {
    return disputesOf(conflict).filter((field) => !this.sideOf(conflict, field)).length
  }

  resolutionOf(conflict: Conflict): Resolution {
    if (!conflict.isByField) return this.sideOf(conflict, undefined)!
    return Object.fromEntries(
      conflict.fields.flatMap((field) => {
        const side = this.sideOf(conflict, field)
        return side ? [[field.column.name, side]] : []
      }),
    )
  }
}
