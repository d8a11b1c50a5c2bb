'use client'
import { type ComponentProps, type ReactElement, useEffect, useState } from 'react'
import { useStore } from 'zustand'
import { schemaModule } from '../../codegen/contract.js'
import { Button, classNames, Icon } from '../../components/contract.js'
import type { DataSet } from '../../data/contract.js'
import { isElement, shortcutOf, useStableCallback, withRef } from '../../react/contract.js'
import { writeXmlSchema } from '../../xml/contract.js'
import { type FileTarget, SaveDialog } from '../parts/save-dialog.js'
import { SearchBox } from '../parts/search-box.js'
import { Diagram } from './diagram/diagram.js'
import { PickDialog } from './dialogs/pick-dialog.js'
import { type Ends, endsBetween, endsFor, RelationDialog } from './dialogs/relation-dialog.js'
import { ScreenDialog } from './dialogs/screen-dialog.js'
import type { Sampler } from './dialogs/screen-preview.js'
import { SqlDialog } from './dialogs/sql-dialog.js'
import { dataSetOf, freeName } from './model/design.js'
import type { DesignerModel } from './model/designer-model.js'
import { addTable } from './model/edits.js'
import { findParts, PropertyPanel } from './panel/property-panel.js'

const FORMATS = { ts: 'TypeScript schema', xsd: 'XML schema (.xsd)' }

export interface DesignerProps extends Omit<ComponentProps<'div'>, 'children'> {
  readonly model: DesignerModel
  readonly fileName: string
  /** Without one, files are downloaded. */
  readonly target?: FileTarget | undefined
  readonly sample?: Sampler | undefined
  readonly sqlFor?: ((dataSet: DataSet) => Promise<string>) | undefined
}

/** Undo, redo and save, while the focus is in the designer or nowhere. Text that is being typed has an undo of its own. */
function useKeys(toolbar: HTMLElement | null, model: DesignerModel, save: () => void): void {
  const onKeyDown = useStableCallback((event: KeyboardEvent): void => {
    const { target } = event
    const root = toolbar!.parentElement!
    const key = shortcutOf(event)
    if (
      event.defaultPrevented ||
      !isElement(target) ||
      !(root.contains(target) || target === root.ownerDocument.body)
    )
      return
    if (key === 's') save()
    else if ((key === 'z' || key === 'y') && !target.matches('[data-draft], [type=search]'))
      model.travel(key === 'y' || event.shiftKey ? 'redo' : 'undo')
    else return
    event.preventDefault()
  })
  useEffect(() => {
    const view = toolbar?.ownerDocument.defaultView
    view?.addEventListener('keydown', onKeyDown)
    return () => view?.removeEventListener('keydown', onKeyDown)
  }, [toolbar, onKeyDown])
}

function PlainDesigner({
  model,
  fileName,
  target,
  sample,
  sqlFor,
  className,
  ...rest
}: DesignerProps): ReactElement {
  const { design, past, future, saved } = useStore(model.store)
  const [search, setSearch] = useState('')
  const [dialog, setDialog] = useState<'pick' | 'sql' | 'screen' | 'save' | Ends>()
  const [toolbar, setToolbar] = useState<HTMLElement | null>(null)
  const close = (): void => setDialog(undefined)
  // Text that the panel has refused would be missing from the file, so that comes first.
  const save = (): void =>
    queueMicrotask(() => {
      const refused = toolbar!.parentElement!.querySelector<HTMLElement>('.rb-design-panel [aria-invalid]')
      if (refused) refused.focus()
      else setDialog('save')
    })
  useKeys(toolbar, model, save)
  const isEmpty = design.tables.length === 0
  const add = (): void =>
    void model.apply((now) => addTable(now, freeName('Table', now.tables)), {
      table: design.tables.length,
      isNew: true,
    })
  return (
    <div {...rest} className={classNames('rb-studio rb-designer', className)}>
      <div ref={setToolbar} className="rb-design-toolbar">
        <SearchBox
          label="Find a table or column"
          value={search}
          onChange={(event) => {
            setSearch(event.target.value)
            model.select({})
          }}
          onKeyDown={({ key }) => key === 'Enter' && model.select(findParts(design, search)[0]?.to ?? {})}
        />
        <Button icon="add" onClick={add}>
          Add table
        </Button>
        {model.source.tables.length > 0 && <Button onClick={() => setDialog('pick')}>Pick tables</Button>}
        <span>
          <Button
            variant="quiet"
            icon="undo"
            iconOnly
            aria-keyshortcuts="Control+Z"
            disabled={past.length === 0}
            onClick={() => model.travel('undo')}
          >
            Undo
          </Button>
          <Button
            variant="quiet"
            icon="redo"
            iconOnly
            aria-keyshortcuts="Control+Shift+Z Control+Y"
            disabled={future.length === 0}
            onClick={() => model.travel('redo')}
          >
            Redo
          </Button>
        </span>
        <span role="status" className="rb-design-status">
          {design !== saved.design ? (
            <span className="rb-unsaved">Not saved</span>
          ) : (
            saved.file && (
              <>
                <Icon name="check" /> Saved {saved.file}
              </>
            )
          )}
        </span>
        {sqlFor && (
          <Button disabled={isEmpty} onClick={() => setDialog('sql')}>
            Show SQL
          </Button>
        )}
        <Button disabled={isEmpty} onClick={() => setDialog('screen')}>
          Make a screen
        </Button>
        <Button variant="primary" icon="save" aria-keyshortcuts="Control+S" onClick={save}>
          Save
        </Button>
      </div>
      <div className="rb-design-body">
        <Diagram {...{ model, search }} onConnect={(from, to) => setDialog(endsBetween(design, from, to))} />
        <PropertyPanel {...{ model, search }} onRelate={(table) => setDialog(endsFor(design, table))} />
      </div>
      {typeof dialog === 'object' && <RelationDialog model={model} ends={dialog} onClose={close} />}
      {dialog === 'pick' && <PickDialog model={model} onClose={close} />}
      {dialog === 'sql' && <SqlDialog design={design} sqlFor={sqlFor!} onClose={close} />}
      {dialog === 'screen' && <ScreenDialog {...{ model, target, sample }} onClose={close} />}
      {dialog === 'save' && (
        <SaveDialog
          title="Save the schema"
          name={saved.file ?? fileName}
          formats={FORMATS}
          target={target}
          contentFor={(extension) => (extension === 'xsd' ? writeXmlSchema : schemaModule)(dataSetOf(design))}
          onClose={(file) => {
            if (file !== undefined) model.noteSaved(design, file)
            close()
          }}
        />
      )}
    </div>
  )
}

/** The toolbar, the diagram and the property panel of one design. */
export const Designer = /* @__PURE__ */ withRef(PlainDesigner)
