import { isItem, type JsonObject, type Reply } from '../http/reply.js'

export interface Fault {
  readonly message: string
  readonly column?: string
}

/** The members under which frameworks list faults. */
const LISTS = [
  'errors',
  'detail',
  'details',
  'violations',
  'invalid-params',
  'invalid_params',
  'fieldErrors',
  'ModelState',
]
const LONGEST_PLAIN_TEXT = 300

function textIn(...values: unknown[]): string | undefined {
  return values.find((value): value is string => typeof value === 'string' && value !== '')
}

/** The last name in a place such as `['body', 'title']`, `/data/attributes/title`, `#/title` or `$.title`. */
function fieldAt(place: unknown): string | undefined {
  const last: unknown = Array.isArray(place) ? place.findLast((part) => typeof part === 'string') : place
  return typeof last === 'string' ? last.replace(/^(?:#?\/(?:.*\/)?|\$\.)/, '') : undefined
}

function faultsOf(list: unknown, field?: string): Fault[] {
  return [list].flat().flatMap((error) => {
    if (!isItem(error)) return textIn(error) ? [{ message: error as string, column: field }] : []
    const message = textIn(
      error.message,
      error.detail,
      error.msg,
      error.reason,
      error.defaultMessage,
      error.title,
    )
    const pointer = isItem(error.source) ? error.source.pointer : error.pointer
    const places = [
      error.field,
      error.column,
      error.path,
      error.loc,
      error.propertyPath,
      error.param,
      pointer,
      error.name,
    ]
    return message ? [{ message, column: field ?? textIn(...places.map(fieldAt)) }] : []
  })
}

function byField(fields: JsonObject): Fault[] {
  return Object.entries(fields).flatMap(([field, list]) => faultsOf(list, fieldAt(field)))
}

/** Reads the error bodies that the common frameworks write. */
export function errorsIn({ json, text }: Pick<Reply, 'json' | 'text'>): Fault[] {
  if (json === undefined)
    return /^\s*</.test(text) || text.length > LONGEST_PLAIN_TEXT ? [] : faultsOf(text.trim())
  if (!isItem(json)) return faultsOf(json)
  const listed = LISTS.flatMap((name) => {
    const list = json[name]
    return isItem(list) ? byField(list) : Array.isArray(list) || name === 'errors' ? faultsOf(list) : []
  })
  if (listed.length > 0) return listed
  // Django REST framework and Rails put a list of messages under each field's own name.
  if (Object.values(json).every(Array.isArray)) return byField(json)
  if (isItem(json.error)) return errorsIn({ json: json.error, text })
  if (Array.isArray(json.message)) return faultsOf(json.message)
  return faultsOf(textIn(json.detail, json.message, json.error, json.title, json.Message))
}
