// ADO.NET has no place for these rules, so they travel as JSON in one extended property, which it keeps.
import {
  checkOptions,
  choicesToJson,
  type DataColumn,
  type ExtendedProperties,
  type SetCore,
  type TableCore,
} from '../../data/contract.js'
import { RowbindError } from '../../values/contract.js'
import { atPlace, type Place } from '../problems.js'

const PROPERTY = 'rowbind_rules'

const RULES = {
  column: ['generated', 'lazy', 'choices', 'lockedWhen'],
  table: ['displayMember', 'lockedWhen'],
  set: ['queries', 'commands'],
}

function noting(notes: ExtendedProperties | undefined, rules: object): ExtendedProperties {
  const json = JSON.stringify(rules)
  return json === '{}' ? { ...notes } : { ...notes, [PROPERTY]: json }
}

export function columnNotes({
  extendedProperties,
  type,
  generated,
  lazy,
  choices,
  lockedWhen,
}: DataColumn): ExtendedProperties {
  return noting(extendedProperties, {
    generated: generated || undefined,
    lazy: lazy || undefined,
    choices: choices && choicesToJson(type, choices),
    lockedWhen,
  })
}

export function tableNotes({
  settings: { extendedProperties, displayMember, lockedWhen },
}: TableCore): ExtendedProperties {
  return noting(extendedProperties, { displayMember, lockedWhen })
}

export function setNotes({
  settings: { extendedProperties, queries, commands },
}: SetCore): ExtendedProperties {
  return noting(extendedProperties, { queries, commands })
}

/** A definition's extended properties, and beside them the rules that were among them. */
export function withRules(
  kind: keyof typeof RULES,
  notes: ExtendedProperties,
  at: Place,
): { extendedProperties: ExtendedProperties } {
  const { [PROPERTY]: json, ...extendedProperties } = notes
  if (typeof json !== 'string') return { extendedProperties }
  return atPlace(at, () => {
    let rules: unknown
    try {
      rules = JSON.parse(json)
    } catch (cause) {
      throw new RowbindError('Format', `The attribute ${PROPERTY} is not JSON.`, { cause })
    }
    checkOptions(rules, RULES[kind], `The attribute ${PROPERTY}`)
    return { ...(rules as object), extendedProperties }
  })
}
