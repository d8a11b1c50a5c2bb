import type { ColumnSchema, ColumnXml, SetCore } from '../../data/contract.js'
import { type Place, type Warnings, XmlError } from '../problems.js'
import { decodeName } from '../syntax/names.js'
import { parse } from '../syntax/parse.js'
import { type ColumnDraft, SetDraft, TableDraft, tidy } from './draft.js'
import type { TypeGuess } from './infer-type.js'
import { type Outline, OutlineBuilder } from './outline.js'
import { KeyReader } from './read-keys.js'
import { clash } from './read-schema.js'

/** Adds the tables and columns that a document's elements imply, by ADO.NET's rules. */
export function inferSchema(set: SetCore, source: string, typed: boolean, warnings: Warnings): void {
  const builder = new OutlineBuilder(typed)
  parse(source, builder)
  const { root } = builder
  if (!root) return
  const draft = new SetDraft(set, root.first)
  const rootIsTable = root.attributes.size > 0 || root.children.some((child) => !child.isTable)
  if (draft.tables.size === 0) {
    const { name, namespace, prefix } = root.first
    draft.settings = {
      ...draft.settings,
      ...tidy({
        name: rootIsTable ? undefined : decodeName(name),
        xml: tidy({
          namespace: namespace || undefined,
          prefix: prefix || undefined,
          rootIsTable: rootIsTable || undefined,
        }),
      }),
    }
  }
  const inference = new Inference(draft, new KeyReader(draft, warnings))
  const topLevel = (rootIsTable ? [root] : root.children).map((outline) => inference.table(outline))
  draft.putChildrenAfterParents(topLevel)
  draft.apply()
}

const mappings = ({ columns }: TableDraft): Set<string> =>
  new Set(columns.map(({ definition }) => definition.xml?.mapping ?? 'element'))

class Inference {
  /** Where each table's hidden key goes: after the columns that came before its first nested table. */
  private readonly keyOrdinals = new Map<TableDraft, number>()
  private readonly inferred = new Set<ColumnDraft>()

  constructor(
    private readonly draft: SetDraft,
    private readonly keys: KeyReader,
  ) {}

  table(outline: Outline): TableDraft {
    const at = outline.first
    const isNew = !this.draft.tables.has(decodeName(at.name))
    const table = this.tableFor(outline)
    const children = new Set<TableDraft>()
    for (const child of outline.children) {
      const { name, namespace, prefix } = child.first
      // To ADO.NET an element named like its parent is another row, even if it holds only text.
      const isSelf = name === at.name && namespace === at.namespace
      if (child.isTable || isSelf) {
        children.add(child.isTable ? this.table(child) : table)
        const elements = table.columns.filter(({ definition }) => !definition.xml?.mapping)
        if (!this.keyOrdinals.has(table)) this.keyOrdinals.set(table, elements.length)
      } else {
        const xml = {
          namespace: namespace === table.namespace ? undefined : namespace,
          prefix: prefix || undefined,
        }
        this.column(table, decodeName(name), child.guess, xml, child.first)
      }
    }
    for (const { name, namespace, prefix, guess } of outline.attributes.values()) {
      const xml = {
        mapping: 'attribute',
        namespace: namespace || undefined,
        prefix: prefix || undefined,
      } as const
      this.column(table, decodeName(name), guess, xml, at)
    }
    const hasText = outline.children.length === 0 && (outline.hasText || outline.nillable)
    // Bare text gets a column only from the first element of its name.
    if (hasText && (isNew || outline.attributes.size > 0) && !mappings(table).has('simpleContent')) {
      this.column(
        table,
        table.freeName(`${table.name}_Text`),
        outline.guess,
        { mapping: 'simpleContent' },
        at,
      )
    }
    if (mappings(table).has('simpleContent') && (mappings(table).has('element') || children.size > 0)) {
      const message = `<${at.name}> holds text in one place and elements in another, which one table cannot. Rename one, or give a schema.`
      throw new XmlError('Argument', message, at)
    }
    for (const child of children) this.keys.nest(table, child, at, this.keyOrdinals.get(table))
    return table
  }

  private tableFor({ first }: Outline): TableDraft {
    const { draft } = this
    const { namespace, prefix } = first
    const name = decodeName(first.name)
    const existing = draft.tables.get(name)
    if (existing) return existing.namespace === namespace ? existing : clash(name, first)
    const xml = tidy({
      namespace: namespace === draft.namespace ? undefined : namespace,
      prefix: prefix || undefined,
    })
    return draft.add(new TableDraft(name, namespace, tidy({ xml }), first))
  }

  private column(table: TableDraft, name: string, { type }: TypeGuess, xml: ColumnXml, at: Place): void {
    const existing = table.column(name)
    if (!existing)
      return void this.inferred.add(
        table.add({ name, at, definition: tidy({ type, xml: tidy(xml) }) as ColumnSchema }),
      )
    if ((existing.definition.xml?.mapping ?? 'element') === (xml.mapping ?? 'element')) {
      // Elements of one name under different parents share a table, and may not agree.
      if (existing.definition.type !== type && this.inferred.has(existing))
        existing.definition = { ...existing.definition, type: 'string' } as ColumnSchema
      return
    }
    throw new XmlError(
      'Data',
      `${table.name} has both an element and an attribute named '${name}'. Rename one.`,
      at,
    )
  }
}
