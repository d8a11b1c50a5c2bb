import { countUnsavedRows } from '../../binding/contract.js'
import { DataSet } from '../../data/contract.js'
import type { StudioSession } from '../../protocol/contract.js'
import { UndoHistory } from '../../undo/contract.js'
import type { Sampler } from '../designer/dialogs/screen-preview.js'
import { DesignerModel } from '../designer/model/designer-model.js'
import { hasKey, namingRelations } from '../explorer/table-look.js'
import type { Workspace } from '../explorer/table-screen.js'
import type { FileTarget } from '../parts/save-dialog.js'
import type { Client } from './client.js'
import { FileSaver } from './file-saver.js'

const SAMPLE_ROWS = 25

/** All that the page has open. It outlasts the explorer and the designer, so that going from one to the other loses nothing. */
export class Project {
  readonly dataSet: DataSet
  readonly workspace: Workspace
  readonly fileSaver: FileSaver | undefined
  readonly target: FileTarget | undefined
  private model: DesignerModel | undefined

  constructor(
    readonly session: StudioSession,
    readonly client: Client,
  ) {
    const { kind, readOnly, folder } = session
    const dataSet = (this.dataSet = DataSet.fromJSON(session.dataSet))
    const server = kind === 'database' ? client.adapterFor(dataSet) : undefined
    this.fileSaver = server ? undefined : new FileSaver(dataSet)
    this.workspace = { saver: server ?? this.fileSaver!, server, history: new UndoHistory(dataSet), readOnly }
    this.target = readOnly ? undefined : { place: folder, write: client.write }
  }

  /** Laying out a large schema takes a moment, so it waits until the designer is opened. */
  get designer(): DesignerModel {
    const { declared } = this.session
    return (this.model ??= new DesignerModel(declared ? DataSet.fromJSON(declared) : this.dataSet))
  }

  get hasUnsavedWork(): boolean {
    return countUnsavedRows(this.dataSet.core) > 0 || this.model?.isSaved === false
  }

  readonly sample: Sampler = async (name, relations) => {
    if (this.fileSaver) return this.dataSet
    const rows = this.dataSet.clone()
    const table = rows.core.tables.exactly(name)?.face
    if (!table) return rows
    const parentsOf = (of: typeof table): { relation: string; to: 'parent' }[] =>
      namingRelations(of).map((parent) => ({ relation: parent.name, to: 'parent' }))
    const children = table.childRelations
      .filter((each) => relations.includes(each.name) && hasKey(each.childTable))
      .map((each) => ({ relation: each.name, include: parentsOf(each.childTable) }))
    const adapter = this.client.adapterFor(rows)
    // The children of even a few rows may be more than a server sends.
    await adapter.fill(name, { limit: SAMPLE_ROWS, include: parentsOf(table) })
    await adapter.fill(name, { limit: SAMPLE_ROWS, include: children }).catch(() => {})
    return rows
  }
}
