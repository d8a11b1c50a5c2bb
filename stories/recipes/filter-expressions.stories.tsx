import { Teas } from './filter-expressions.js'
import source from './filter-expressions.tsx?raw'

/**
 * Filters are in ADO.NET's expression language. Type one or pick one: a fault is an `ExpressionError` with its
 * `position`, and the last good filter stays.
 */
export default {
  title: 'Recipes/Filter expressions',
  parameters: { files: { 'filter-expressions.tsx': source } },
}

export const Recipe = () => <Teas />
Recipe.tags = ['!dev']
