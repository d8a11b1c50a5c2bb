import { shallow } from 'zustand/vanilla/shallow'
import { BindingSourceClass, type BindingSourceOptions } from '../binding/binding-source.js'
import type { DataMember } from '../binding/source-types.js'

export interface SourceArguments extends BindingSourceOptions {
  readonly dataSource: unknown
  readonly dataMember: DataMember | undefined
}

const SWITCHES = ['allowNew', 'allowEdit', 'allowRemove', 'explicitEdit'] as const

/** An array that is made anew by each render, such as `items ?? []`, is still the same list. */
export function isSameList(a: unknown, b: unknown): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && shallow(a, b))
}

/** A source that follows a hook's arguments. Only what changes is applied, so a sort set by a grid stays. */
export class FollowingSource {
  readonly source: BindingSourceClass
  private stopWaiting: (() => void) | undefined

  constructor(private applied: SourceArguments) {
    const { dataSource, dataMember, ...options } = applied
    this.source = new BindingSourceClass(dataSource, dataMember, options, {})
  }

  /** What an edit that cannot be committed holds up is applied once that edit has ended. */
  apply(wanted: SourceArguments, attempt: (action: () => void) => void): void {
    const { source } = this
    const step = (changes: Partial<SourceArguments>, action: () => void): void =>
      attempt(() => {
        const before = this.applied
        this.applied = { ...before, ...changes }
        try {
          action()
        } catch (error) {
          if (source.tracker.hasEdit) {
            this.applied = before
            this.afterEdit(() => this.apply(wanted, attempt))
          }
          throw error
        }
      })
    if (this.stopWaiting && source.tracker.hasEdit) return this.afterEdit(() => this.apply(wanted, attempt))
    this.stop()
    const { applied } = this
    const { dataSource, dataMember, filter, sort, columns } = wanted
    if (!isSameList(dataSource, applied.dataSource) || !shallow(dataMember, applied.dataMember)) {
      step({ dataSource, dataMember }, () => {
        source.configure({ columns })
        source.setDataSource(dataSource, dataMember)
      })
      // The new filter and sort may name columns that only the new list has.
      if (this.stopWaiting) return
    }
    if (filter !== applied.filter) step({ filter }, () => source.setFilter(filter ?? ''))
    if (sort !== applied.sort) step({ sort }, () => source.setSort(sort ?? ''))
    for (const name of SWITCHES.filter((name) => wanted[name] !== applied[name])) {
      step({ [name]: wanted[name] }, () => source.configure({ [name]: wanted[name] }))
    }
  }

  stop(): void {
    this.stopWaiting?.()
    this.stopWaiting = undefined
  }

  private afterEdit(action: () => void): void {
    this.stop()
    this.stopWaiting = this.source.subscribe(() => this.source.tracker.hasEdit || action())
  }
}
