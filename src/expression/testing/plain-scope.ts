import { createCollation } from '../../values/collation.js'
import { RowbindError } from '../../values/errors.js'
import { compileFilter, compileTyped } from '../compile.js'

function unknown() {
  throw new RowbindError('Evaluate', 'No such name.')
}

/** A scope over plain objects. `columns` gives each name a type, or part of an operand. */
export function plainScope(columns, collation = createCollation('en-US', false)) {
  return {
    collation,
    column(name) {
      if (!Object.hasOwn(columns, name)) unknown()
      const column = typeof columns[name] === 'string' ? { type: columns[name] } : columns[name]
      return { read: (row) => row[name], ...column }
    },
    parent: unknown,
    childAggregate: unknown,
    tableAggregate: unknown,
    exists: unknown,
  }
}

/** The values that pass a filter on the one column `X`. */
export function passing(filter, column, values, collation?) {
  const test = compileFilter(filter, plainScope({ X: column }, collation))
  return values.filter((X) => test({ X }))
}

export const evaluate = (text) => compileTyped(text, plainScope({}))({})

export function errorOf(action) {
  try {
    action()
  } catch (error) {
    return error
  }
  throw new Error('Nothing was thrown.')
}
