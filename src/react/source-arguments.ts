import { shallow } from 'zustand/vanilla/shallow'
import { BindingSourceClass, type BindingSourceOptions, type DataMember } from '../binding/contract.js'
import { switchList } from './switch-list.js'

export interface SourceArguments extends BindingSourceOptions {
  readonly dataSource: unknown
  readonly dataMember: DataMember | undefined
}

type Attempt = (action: () => void) => void

const SWITCHES = ['allowNew', 'allowEdit', 'allowRemove', 'explicitEdit'] as const

/** An array that is made anew by each render, such as `items ?? []`, is still the same list. */
export function isSameList(a: unknown, b: unknown): boolean {
  return a === b || (Array.isArray(a) && Array.isArray(b) && shallow(a, b))
}

function isCopy(a: unknown, b: unknown): boolean {
  return (
    Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, i) => shallow(item, b[i]))
  )
}

function showsSameList(a: SourceArguments, b: SourceArguments): boolean {
  return isSameList(a.dataSource, b.dataSource) && shallow(a.dataMember, b.dataMember)
}

/** A source that follows a hook's arguments. Only what changes is applied, so a sort set by a grid stays. */
export class FollowingSource {
  readonly source: BindingSourceClass
  private applied: SourceArguments
  private wanted: SourceArguments
  private given: unknown
  private hasJustSwitched = false
  private isMadeByRender = false
  private stopWaiting: (() => void) | undefined

  constructor(first: SourceArguments) {
    const { dataSource, dataMember, ...options } = first
    this.source = new BindingSourceClass(dataSource, dataMember, options, {})
    this.applied = this.wanted = first
    this.given = dataSource
  }

  /** A list or filter that a refused edit holds up is applied once that edit has ended. */
  follow(latest: SourceArguments, attempt: Attempt): void {
    const before = this.wanted
    const wanted = (this.wanted = { ...latest, dataSource: this.steady(latest.dataSource) })
    const isNewFilter = wanted.filter !== before.filter && typeof wanted.filter !== 'function'
    if (!this.stopWaiting || isNewFilter || !showsSameList(wanted, before)) this.applyQuery(attempt)
    for (const name of SWITCHES.filter((name) => wanted[name] !== before[name]))
      attempt(() => this.source.configure({ [name]: wanted[name] }))
  }

  stop(): void {
    this.stopWaiting?.()
    this.stopWaiting = undefined
  }

  /**
   * Switching lists can render the component again. If that render makes copies of the items, switching to
   * those would never end, so from then on only a change in their values counts.
   */
  private steady(dataSource: unknown): unknown {
    const previous = this.given
    this.given = dataSource
    const isRemade = (this.hasJustSwitched || this.isMadeByRender) && isCopy(dataSource, previous)
    if (isRemade && dataSource !== previous) this.isMadeByRender = true
    return isRemade ? this.wanted.dataSource : dataSource
  }

  private applyQuery(attempt: Attempt): void {
    const { source, applied, wanted } = this
    const { dataSource, dataMember, filter, sort, columns } = wanted
    const step = (changes: Partial<SourceArguments>, action: () => void): void =>
      attempt(() => {
        const before = this.applied
        this.applied = { ...before, ...changes }
        try {
          action()
        } catch (error) {
          if (source.tracker.hasEdit) {
            this.applied = before
            this.stopWaiting ??= source.subscribe(() => source.tracker.hasEdit || this.applyQuery(attempt))
          }
          throw error
        }
      })
    this.stop()
    if (!showsSameList(wanted, applied)) {
      this.hasJustSwitched = true
      queueMicrotask(() => (this.hasJustSwitched = false))
      step({ dataSource, dataMember }, () => {
        source.configure({ columns })
        switchList(source, dataSource, dataMember)
      })
      // The new filter and sort may name columns that only the new list has.
      if (this.stopWaiting) return
    }
    if (filter !== applied.filter) step({ filter }, () => source.setFilter(filter ?? ''))
    if (sort !== applied.sort) step({ sort }, () => source.setSort(sort ?? ''))
  }
}
