'use client'
import { useEffect, useState } from 'react'
import {
  type BindingSource,
  type BindingSourceOptions,
  type CheckedMember,
  type DataMember,
  type DataSource,
  type SourceShape,
  sourcesOn,
} from '../binding/contract.js'
import { RowbindError } from '../values/contract.js'
import { hasOwnEdit } from './own-edit.js'
import { useErrorReporter, useSettings } from './settings.js'
import { FollowingSource } from './source-arguments.js'
import { useAttempt } from './use-attempt.js'
import { useLayoutEffect } from './versions.js'

/** No save would find the edit of a source that nothing shows any more. In explicit mode only Update may commit. */
function commitIfAbandoned(source: BindingSource, reportError: (error: unknown) => void): void {
  if (sourcesOn(source.table.core).includes(source) || source.explicitEdit || !hasOwnEdit(source.tracker))
    return
  try {
    source.endEdit()
  } catch (error) {
    reportError(error)
  }
}

/** Keeps a source following its data while the component is mounted, and reports what goes wrong meanwhile. */
function useRetained(source: BindingSource): void {
  const reportError = useErrorReporter()
  useLayoutEffect(() => {
    const { tracker } = source
    const sink = (error: unknown): void => reportError(error)
    tracker.errorSinks.add(sink)
    const release = tracker.retain()
    return () => {
      tracker.errorSinks.delete(sink)
      release()
    }
  }, [source, reportError])
  // By then the controls have let go of it too, or StrictMode has mounted it again.
  useEffect(() => () => queueMicrotask(() => commitIfAbandoned(source, reportError)), [source, reportError])
}

/**
 * One binding source for the life of the component, which follows these arguments. The component does not
 * render when the source changes: read it with `useSourceState`, `useCurrentRow` or `useField`.
 */
export function useBindingSource<
  Source extends DataSource,
  const Member extends DataMember | undefined = undefined,
>(
  dataSource: Source,
  dataMember?: CheckedMember<Source, Member>,
  options?: NoInfer<BindingSourceOptions<SourceShape<Source, Member>>>,
): BindingSource<SourceShape<Source, Member>>
export function useBindingSource(
  dataSource: DataSource,
  dataMember?: DataMember,
  options?: BindingSourceOptions,
): BindingSource {
  const wanted = { ...options, dataSource, dataMember }
  const [following] = useState(() => new FollowingSource(wanted))
  const attempt = useAttempt()
  useRetained(following.source)
  useLayoutEffect(() => following.follow(wanted, attempt))
  useLayoutEffect(() => () => following.stop(), [following])
  return following.source
}

/** The binding source that every component under one provider gets for this data source and path. */
export function useBindingContext<
  Source extends NonNullable<DataSource>,
  const Member extends DataMember | undefined = undefined,
>(dataSource: Source, dataMember?: CheckedMember<Source, Member>): BindingSource<SourceShape<Source, Member>>
export function useBindingContext(
  dataSource: NonNullable<DataSource>,
  dataMember?: DataMember,
): BindingSource {
  const { bindingContext } = useSettings()
  if (!bindingContext) {
    throw new RowbindError(
      'InvalidOperation',
      'useBindingContext needs a <RowbindProvider> above the components that are to share a position.',
    )
  }
  const source = bindingContext.dormant(dataSource, dataMember)
  useRetained(source)
  return source
}
