'use client'
import { type ReactElement, useState } from 'react'
import { detailTitle, screenModule, type ScreenPlan } from '../../../codegen/contract.js'
import { Button, Modal } from '../../../components/contract.js'
import { type FileTarget, SaveDialog } from '../../parts/save-dialog.js'
import { Tabs } from '../../parts/tabs.js'
import { dataSetOf } from '../model/design.js'
import type { DesignerModel } from '../model/designer-model.js'
import { Check, Section, Select } from '../panel/settings.js'
import { CodeView } from './code-view.js'
import { type Sampler, ScreenPreview } from './screen-preview.js'

const LAYOUTS = [
  ['both', 'A grid and a form'],
  ['grid', 'A grid'],
  ['form', 'A form'],
] as const

interface ScreenDialogProps {
  readonly model: DesignerModel
  readonly target: FileTarget | undefined
  readonly sample: Sampler | undefined
  onClose(): void
}

/** Makes a screen for a table, runs it, and gives its code. */
export function ScreenDialog({ model, target, sample, onClose }: ScreenDialogProps): ReactElement {
  const { design, selection, saved } = model.store.getState()
  const [dataSet] = useState(() => dataSetOf(design))
  const [name, setName] = useState(() => {
    const tables = dataSet.core.tables.items
    return tables[
      selection.table ??
        Math.max(
          0,
          tables.findIndex(({ childRelations }) => childRelations.length > 0),
        )
    ]!.name
  })
  const [layout, setLayout] = useState<ScreenPlan['layout']>('both')
  const [leftOut, setLeftOut] = useState<readonly string[]>([])
  const [imports, setImports] = useState(true)
  const [tab, setTab] = useState(0)
  const [isSaving, setSaving] = useState(false)
  const [written, setWritten] = useState<string>()

  const table = dataSet.getTable(name)
  const relations = table.childRelations.filter(({ childTable }) => childTable !== table)
  const plan = { table, layout, details: relations.filter((relation) => !leftOut.includes(relation.name)) }
  const [, folder = '', schemaFile] =
    (saved.design === design && /^(.*[/\\])?(.+)\.ts$/i.exec(saved.file ?? '')) || []
  const code = (): string =>
    screenModule(plan, schemaFile !== undefined && imports ? `./${schemaFile}.js` : undefined)
  const fileName = name.replace(/(?<=\p{Ll})(?=\p{Lu})|[^\p{L}\p{N}]+/gu, '-').toLowerCase()
  return (
    <Modal
      title="Make a screen"
      className="rb-design-screen"
      // Enter belongs to the screen that is running.
      onAccept={() => {}}
      onDismiss={onClose}
      actions={
        <>
          <span className="rb-dialog-status" role="status">
            {written
              ? `Saved ${written}`
              : 'The screen runs on a copy in memory. Nothing that you type in it is saved.'}
          </span>
          <Button onClick={onClose}>Close</Button>
          <Button variant="primary" icon="save" onClick={() => setSaving(true)}>
            Save the .tsx
          </Button>
        </>
      }
    >
      <div>
        <Select label="Table" value={name} options={design.tables.map(([each]) => each)} onChange={setName} />
        <Select
          label="Show it as"
          value={layout}
          options={LAYOUTS}
          onChange={(value) => setLayout(value as ScreenPlan['layout'])}
        />
        {relations.length > 0 && (
          <Section title="Details">
            {relations.map((relation) => (
              <Check
                key={relation.name}
                label={detailTitle(relation, relations)}
                checked={!leftOut.includes(relation.name)}
                onChange={(on) =>
                  setLeftOut(
                    on ? leftOut.filter((each) => each !== relation.name) : [...leftOut, relation.name],
                  )
                }
              />
            ))}
          </Section>
        )}
        {schemaFile !== undefined && (
          <Section title="Schema">
            <Check label={`Import it from ${schemaFile}.ts`} checked={imports} onChange={setImports} />
          </Section>
        )}
      </div>
      <Tabs label="The screen" tabs={['Running', 'Code']} selected={tab} onSelect={setTab}>
        {tab === 0 ? (
          <ScreenPreview key={name} {...{ plan, sample }} />
        ) : (
          <CodeView label="Code" code={code()} />
        )}
      </Tabs>
      {isSaving && (
        <SaveDialog
          title="Save the screen"
          name={`${folder}${fileName}-form.tsx`}
          formats={{ tsx: 'TypeScript' }}
          target={target}
          contentFor={code}
          onClose={(file) => {
            setSaving(false)
            setWritten(file)
          }}
        />
      )}
    </Modal>
  )
}
