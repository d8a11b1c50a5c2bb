import { type BindingSource, BindingSourceClass } from './binding-source.js'
import { CurrencyManager } from './currency-manager.js'
import type { CheckedMember, DataMember, DataSource, SourceShape } from './source-types.js'

/** Gives everyone who asks for the same data source and path the same binding source, and so one position. */
export class BindingContext {
  private readonly sources = new WeakMap<object, Map<string, BindingSource>>()
  private readonly releases = new Map<BindingSource, () => void>()

  /** The shared source. Each step of a path follows the shared source for the steps before it. */
  get<Source extends NonNullable<DataSource>, const Member extends DataMember | undefined = undefined>(
    dataSource: Source,
    dataMember?: CheckedMember<Source, Member>,
  ): BindingSource<SourceShape<Source, Member>> {
    const source = this.dormant(dataSource, dataMember)
    if (!this.releases.has(source)) this.releases.set(source, source.tracker.retain())
    return source as unknown as BindingSource<SourceShape<Source, Member>>
  }

  /** Stops every source from following its data. */
  dispose(): void {
    for (const release of this.releases.values()) release()
    this.releases.clear()
  }

  /** @internal The shared source, which listens only while it is retained. */
  readonly dormant = (dataSource: unknown, dataMember?: DataMember): BindingSource => {
    if (dataSource instanceof CurrencyManager && !dataMember) return dataSource as BindingSource
    const owner = (dataSource ?? this) as object
    const byMember = this.sources.get(owner) ?? new Map<string, BindingSource>()
    const key = JSON.stringify(dataMember ?? '')
    if (!byMember.has(key)) {
      byMember.set(key, new BindingSourceClass(dataSource, dataMember, {}, { masterFor: this.dormant }))
      this.sources.set(owner, byMember)
    }
    return byMember.get(key)!
  }
}
