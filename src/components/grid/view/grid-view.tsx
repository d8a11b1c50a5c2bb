'use client'
import {
  type ComponentProps,
  type CSSProperties,
  type ReactElement,
  type ReactNode,
  type RefObject,
  useEffect,
  useRef,
  useContext,
} from 'react'
import { useStore } from 'zustand'
import { errorText, useLayoutEffect, useSettings, withRef } from '../../../react/contract.js'
import { classNames } from '../../parts/class-names.js'
import { Button } from '../../parts/button.js'
import { Icon } from '../../parts/icon.js'
import { SteadyBox } from '../../parts/steady-box.js'
import { useMergedRef } from '../../parts/use-merged-ref.js'
import { withHandlers } from '../../parts/with-handlers.js'
import { NoticeBar } from '../../status/notice-bar.js'
import { watchClipboard } from '../dom/clipboard-events.js'
import { focusHandlers, FocusKeeper } from '../dom/focus.js'
import { keyHandlers } from '../dom/key-events.js'
import { applyScroll, watchPrinting, watchViewport, watchWheel } from '../dom/measure.js'
import { pointerHandlers } from '../dom/pointer-events.js'
import { watchTouch } from '../dom/touch.js'
import { TypeAhead } from '../dom/type-ahead.js'
import { watchWork } from '../dom/work-events.js'
import type { GridParts } from '../grid-parts.js'
import { Body } from './body.js'
import { GridClassesContext } from './grid-classes.js'
import { GridMenu } from './grid-menu.js'
import { Header } from './header.js'
import { Footer } from './summary-rows.js'
import { WorkNotice } from './work-notice.js'

interface GridViewProps extends Omit<ComponentProps<'div'>, 'children'> {
  readonly model: GridParts
  readonly height?: number | string
  readonly loading?: boolean
  readonly error?: unknown
  readonly empty?: ReactNode
}

const pixels = (size: number | undefined): string | undefined =>
  size === undefined ? undefined : `${size}px`

/** Scrolls and focuses as the model says, once the rows before it have been drawn. It alone renders at every change. */
function Follower({ model, element }: { model: GridParts; element: RefObject<HTMLElement | null> }): null {
  const state = useStore(model.store)
  const keeper = useRef<FocusKeeper>(null)
  useLayoutEffect(() => {
    const created = (keeper.current = new FocusKeeper(element.current!, model))
    return () => created.stop()
  }, [element, model])
  useLayoutEffect(() => applyScroll(element.current!, model.table), [element, model, state.scrollRequests])
  useLayoutEffect(() => keeper.current!.follow(), [state])
  return null
}

function PlainGridView({
  model,
  height,
  loading: isLoading,
  error,
  empty,
  ref,
  ...rest
}: GridViewProps): ReactElement {
  const { strings, locale, reportError } = useSettings()
  const classes = useContext(GridClassesContext)
  const outer = useStore(model.store, (state) => state.outer)
  const frame = useStore(model.store, (state) => state.frame)
  const element = useRef<HTMLDivElement>(null)
  const mergedRef = useMergedRef(ref, element)
  const { isScaled, fault, alternatingRows, notice: news } = outer
  useLayoutEffect(() => watchWork(element.current!, model), [model])
  useLayoutEffect(() => watchViewport(element.current!, model), [model])
  useLayoutEffect(
    () => (frame.isNested ? undefined : model.host.stray.watch(element.current!)),
    [model, frame.isNested],
  )
  useEffect(() => new TypeAhead(element.current!, model).watch(), [model])
  useEffect(() => watchPrinting(element.current!, model), [model])
  useEffect(() => watchTouch(element.current!, model), [model])
  useEffect(() => watchClipboard(element.current!, model), [model])
  useEffect(() => (isScaled ? watchWheel(element.current!, model) : undefined), [model, isScaled])
  useEffect(
    () => void (fault && fault === model.table.fault && reportError(fault)),
    [model, fault, reportError],
  )

  const loading = Boolean(isLoading) || outer.loading
  const failure = error === undefined || error === null ? outer.loadError : errorText(error, strings)
  const messages = [
    ...(failure === undefined ? [] : [strings.gridLoadFailed(failure)]),
    ...outer.strayTexts,
    ...outer.messages,
  ]
  const nothing = outer.lacksRows
    ? strings.notLoaded
    : outer.isFiltered
      ? strings.gridNoMatches
      : (empty ?? strings.gridEmpty)
  const notice = loading ? strings.gridLoading : failure === undefined && nothing
  const dismiss = (): void =>
    model.update(() => {
      model.host.stray.dismiss()
      model.focus.request()
    })
  // The grid takes the focus from the button, without scrolling back to the active cell.
  const retry = (): void =>
    model.run(() => {
      model.table.rows.retry?.()
      model.host.stray.dismiss()
      model.focus.setWithin(true)
      model.focus.request()
    })
  const below = Number(outer.hasFooter)
  const rowsAround = { '--rb-grid-above': outer.rowCount - below, '--rb-grid-below': below }
  const widths = frame.rowHeaderWidth > 0 ? [frame.rowHeaderWidth, ...outer.widths] : outer.widths
  const variables = {
    '--rb-grid-row-height': pixels(outer.rowHeight),
    '--rb-grid-header-height': pixels(outer.headerHeight),
    '--rb-grid-alternate': typeof alternatingRows === 'string' ? alternatingRows : undefined,
    '--rb-grid-columns': widths.map(pixels).join(' '),
    '--rb-grid-shares': [
      ...(frame.rowHeaderWidth > 0 ? ['0'] : []),
      ...outer.widths.map((width) => `minmax(0, ${width}fr)`),
    ].join(' '),
    '--rb-grid-width': pixels(widths.reduce((sum, width) => sum + width, 0)),
  }
  return (
    <>
      <div className="rb-grid-stage" style={variables as CSSProperties}>
        <div
          {...withHandlers(rest, {
            ...keyHandlers(model),
            ...pointerHandlers(model),
            ...focusHandlers(model),
          })}
          ref={mergedRef}
          role={frame.isTree ? 'treegrid' : 'grid'}
          className={classNames('rb-grid', classes.grid)}
          style={{ height: typeof height === 'number' ? height : undefined }}
          aria-rowcount={outer.rowCount}
          aria-colcount={widths.length}
          aria-multiselectable
          aria-readonly={outer.readOnly || undefined}
          aria-busy={loading || undefined}
          data-grows={height === undefined || undefined}
          data-fits={outer.fits || undefined}
          data-empty={outer.isEmpty || undefined}
          data-alternating={Boolean(alternatingRows) || undefined}
        >
          <Header model={model} />
          <Body model={model} />
          <Footer model={model} />
        </div>
        <div className="rb-grid-ruler" />
        {outer.isEmpty && notice && (
          <div className="rb-grid-notice" aria-live="polite" style={rowsAround as CSSProperties}>
            {loading && <Icon name="busy" />}
            {typeof notice === 'string' ? <span>{notice}</span> : notice}
          </div>
        )}
        {loading && <div className="rb-grid-progress" />}
        <WorkNotice model={model} />
      </div>
      {outer.unprinted && (
        <p className="rb-grid-unprinted">
          {strings.gridPrintedInPart(
            outer.unprinted.printed.toLocaleString(locale),
            outer.unprinted.count.toLocaleString(locale),
          )}
        </p>
      )}
      <SteadyBox>
        {messages.length > 0 && (
          <div role="alert" className="rb-grid-messages">
            <Icon name="error" />
            <div>
              {messages.map((text, i) => (
                <p key={i}>{text}</p>
              ))}
            </div>
            {outer.strayTexts.length > 0 && (
              <Button variant="quiet" icon="close" iconOnly onClick={dismiss}>
                {strings.dismiss}
              </Button>
            )}
            {outer.canRetry && outer.loadError !== undefined && (
              <Button onClick={retry}>{strings.gridRetry}</Button>
            )}
          </div>
        )}
      </SteadyBox>
      <NoticeBar
        notice={
          news && {
            ...news,
            action: news.action && { ...news.action, run: () => model.run(news.action!.run) },
          }
        }
        onDismiss={() => model.update(() => model.refusals.say(undefined))}
      />
      <GridMenu model={model} gridRef={element} />
      <Follower model={model} element={element} />
    </>
  )
}

/** One table: the element that scrolls, with whatever it has to say. */
export const GridView = /* @__PURE__ */ withRef(PlainGridView)
